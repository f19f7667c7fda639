package io.relattice.internal.combine;

import io.relattice.internal.align.Letters;
import io.relattice.internal.votes.Ballot;
import io.relattice.internal.votes.Choice;
import io.relattice.internal.votes.PlainVotes;
import io.relattice.internal.votes.Slot;
import java.util.Arrays;
import java.util.List;

/**
 * The features of the choices of one ballot. A feature is named by a 64-bit hash of its kind and
 * its parts. Learned systems store those hashes, so no feature may ever change its meaning.
 */
public final class VoteFeatures {
  /** Takes the features of one outcome. */
  public interface Sink {
    void add(long feature, float value);
  }

  /**
   * The logarithm of a choice's share of the plain votes. Its weight starts at 1, and all others at
   * 0.
   */
  public static final long PLAIN_VOTE = 1;

  // What a recognizer does with regard to a choice.
  private static final int ABSENT = 0;
  private static final int FOR = 1;
  private static final int SILENT = 2;
  private static final int AGAINST = 3;

  private static final int NEAR_SLOTS = 4;
  private static final int MOST_RIVALS = 6;
  private static final float LEAST_SHARE = 1e-3f;

  private final Ballot ballot;
  private final List<Slot> slots;
  private final double[][] plain;
  private final long[][] words;
  private final int[] leaders;
  private final float disputedShare;

  public VoteFeatures(Ballot ballot) {
    this.ballot = ballot;
    slots = ballot.slots();
    plain = new PlainVotes().probabilities(ballot);
    leaders = slots.stream().mapToInt(Slot::leader).toArray();
    disputedShare =
        (float) slots.stream().filter(slot -> slot.choices().size() > 1).count()
            / Math.max(1, slots.size());
    words = new long[slots.size()][];
    Arrays.setAll(
        words,
        at -> slots.get(at).choices().stream().mapToLong(choice -> hash(choice.key())).toArray());
  }

  /** The features of a choice, or with the index after the last, those of none being right. */
  public void of(int at, int outcome, Sink sink) {
    sink.add(PLAIN_VOTE, (float) Math.log(plain[at][outcome] + LEAST_SHARE));
    if (outcome == words[at].length) {
      ofNone(at, sink);
    } else if (words[at].length > 1) {
      ofVoters(at, outcome, sink);
      ofRivals(at, outcome, sink);
      ofNeighbours(at, outcome, sink);
    }
  }

  private void ofNone(int at, Sink sink) {
    Slot slot = slots.get(at);
    Choice leader = slot.choices().get(leaders[at]);
    long word = words[at][leaders[at]];
    long count = Math.min(MOST_RIVALS, words[at].length);
    long contested = Math.min(2, count);
    sink.add(name(2, count, votes(slot, leaders[at])), 1);
    sink.add(name(3, stances(slot, leaders[at]), leader.isSilence() ? 1 : 0), 1);
    sink.add(name(4, contested, word), 1);
    sink.add(name(5, contested, shapeOf(leader)), 1);
    sink.add(name(6, contested, bucket(leader.support())), 1);
    sink.add(name(7, contested, rivalsAt(at - 1), rivalsAt(at + 1)), 1);
    sink.add(name(8, contested, word, leadingWord(at, -1)), 1);
    sink.add(name(9, contested, word, leadingWord(at, 1)), 1);
    sink.add(name(10, contested, slotWords(at)), 1);
    int disputes = 0;
    for (int near = at - NEAR_SLOTS; near <= at + NEAR_SLOTS; near++) {
      disputes += rivalsAt(near) > 1 ? 1 : 0;
    }
    sink.add(name(11, contested, disputes), 1);
    sink.add(name(15, contested), 4 * disputedShare - 1);
    sink.add(
        name(16, contested, leader.isSilence() ? 1 : 0, shapeOf(leader), bucket(leader.support())),
        1);
    for (int voter = 0; voter < slot.voterCount(); voter++) {
      if (slot.favourites()[voter] != Slot.ABSENT) {
        sink.add(name(12, contested, voter, slot.traits()[voter]), 1);
        if (!Float.isNaN(slot.confidences()[voter])) {
          sink.add(name(13, contested, voter), logOdds(slot.confidences()[voter]));
        }
        float share = slot.choices().get(slot.favourites()[voter]).shares()[voter];
        if (share < 1) {
          sink.add(name(14, voter), 1 - share);
        }
      }
    }
  }

  private void ofVoters(int at, int index, Sink sink) {
    Slot slot = slots.get(at);
    Choice choice = slot.choices().get(index);
    long word = words[at][index];
    long silence = choice.isSilence() ? 1 : 0;
    long shape = shapeOf(choice);
    long stances = stances(slot, index);
    long votes = votes(slot, index);
    sink.add(name(20, silence, stances), 1);
    sink.add(name(21, silence, supporters(slot, index)), 1);
    sink.add(name(22, word), 1);
    sink.add(name(23, word, votes), 1);
    sink.add(name(24, word, supporters(slot, index)), 1);
    sink.add(name(25, shape, votes), 1);
    sink.add(name(26, silence, bucket(choice.support())), 1);
    sink.add(name(27, votes, bucket(choice.support())), 1);
    for (int voter = 0; voter < slot.voterCount(); voter++) {
      int stance = stance(slot, voter, index);
      if (stance == ABSENT) {
        continue;
      }
      long own = 4L * voter + stance;
      sink.add(name(28, own, shape), 1);
      sink.add(name(29, own, word), 1);
      sink.add(name(30, own, silence, slot.traits()[voter]), 1);
      if (stance == AGAINST) {
        sink.add(name(31, voter, word, words[at][slot.favourites()[voter]]), 1);
        Choice other = slot.choices().get(slot.favourites()[voter]);
        sink.add(name(32, voter, shape, shapeOf(other)), 1);
        if (!choice.isSilence()) {
          sink.add(
              name(
                  34,
                  voter,
                  likeness(choice.key(), other.key()),
                  choice.wordIds().length - other.wordIds().length),
              1);
          sink.add(name(35, voter, difference(choice.key(), other.key())), 1);
        }
      } else if (stance == FOR) {
        ofSupporter(at, index, voter, sink);
      }
      if (choice.shares()[voter] != (stance == FOR ? 1 : 0)) {
        sink.add(name(33, own, silence), choice.shares()[voter]);
      }
    }
  }

  private void ofSupporter(int at, int index, int voter, Sink sink) {
    Slot slot = slots.get(at);
    long silence = slot.choices().get(index).isSilence() ? 1 : 0;
    sink.add(name(40, voter, silence, conduct(at - 1, voter), conduct(at + 1, voter)), 1);
    int dissents = 0;
    for (int near = at - NEAR_SLOTS; near <= at + NEAR_SLOTS; near++) {
      dissents += near != at && conduct(near, voter) > FOR ? 1 : 0;
    }
    sink.add(name(41, voter, silence), dissents / (float) NEAR_SLOTS);
    double[] agreement = ballot.electorate().agreement();
    if (!Double.isNaN(agreement[voter])) {
      sink.add(name(42, silence), logOdds((float) agreement[voter]) - 2);
    }
    if (!Float.isNaN(slot.confidences()[voter])) {
      sink.add(name(43, voter), logOdds(slot.confidences()[voter]));
    }
    for (int other = 0; other < voter; other++) {
      if (slot.favourites()[other] == index) {
        sink.add(name(44, voter, other, silence), 1);
      }
    }
  }

  private void ofRivals(int at, int index, Sink sink) {
    Slot slot = slots.get(at);
    Choice choice = slot.choices().get(index);
    sink.add(name(50, words[at][index], slotWords(at)), 1);
    for (int rival = 0; rival < words[at].length; rival++) {
      if (rival != index && votes(slot, rival) > 0) {
        Choice other = slot.choices().get(rival);
        sink.add(name(51, words[at][index], words[at][rival]), 1);
        sink.add(name(52, shapeOf(choice), shapeOf(other)), 1);
        sink.add(name(53, difference(choice.key(), other.key())), 1);
        if (choice.isSilence()) {
          long repeats = repeats(at, rival);
          sink.add(name(54, repeats, supporters(slot, rival)), 1);
          sink.add(name(55, words[at][rival], supporters(slot, rival)), 1);
        }
      }
    }
  }

  private void ofNeighbours(int at, int index, Sink sink) {
    Slot slot = slots.get(at);
    long word = words[at][index];
    long silence = slot.choices().get(index).isSilence() ? 1 : 0;
    sink.add(name(60, repeats(at, index), votes(slot, index)), 1);
    sink.add(name(61, repeats(at, index), word), 1);
    for (int side = -1; side <= 1; side += 2) {
      sink.add(name(62, side, word, leadingWord(at, side)), 1);
      Slot near = at + side >= 0 && at + side < slots.size() ? slots.get(at + side) : null;
      if (near == null) {
        sink.add(name(63, side, word), 1);
        continue;
      }
      sink.add(name(64, side, silence + 2 * supporters(slot, index), silentVoters(near)), 1);
      for (int voter = 0; voter < slot.voterCount(); voter++) {
        if (slot.favourites()[voter] == index && near.favourites()[voter] != Slot.ABSENT) {
          sink.add(name(65, side, word, words[at + side][near.favourites()[voter]]), 1);
          sink.add(name(66, side, 2L * voter + silence, near.traits()[voter]), 1);
        }
      }
    }
  }

  /** What a recognizer does with regard to the leader of a slot. */
  private int conduct(int at, int voter) {
    return at < 0 || at >= slots.size() ? ABSENT : stance(slots.get(at), voter, leaders[at]);
  }

  private int rivalsAt(int at) {
    return at < 0 || at >= slots.size() ? 0 : Math.min(3, words[at].length);
  }

  /** The next word on one side that has the most votes in its slot; 0 if there is none. */
  private long leadingWord(int at, int side) {
    for (int near = at + side;
        near >= 0 && near < slots.size() && Math.abs(near - at) <= NEAR_SLOTS;
        near += side) {
      if (!slots.get(near).choices().get(leaders[near]).isSilence()) {
        return words[near][leaders[near]];
      }
    }
    return 0;
  }

  /** A bit for each side on which the same word stands, and for the same two slots away. */
  private long repeats(int at, int index) {
    long word = words[at][index];
    boolean inPair =
        (at > 1 && word == words[at - 2][leaders[at - 2]])
            || (at + 2 < slots.size() && word == words[at + 2][leaders[at + 2]]);
    return slots.get(at).choices().get(index).isSilence()
        ? -1
        : (word == leadingWord(at, -1) ? 1 : 0)
            + (word == leadingWord(at, 1) ? 2 : 0)
            + (inPair ? 4 : 0);
  }

  /** The same for any order of the recognizers' favourites. */
  private long slotWords(int at) {
    long sum = 0;
    for (int index = 0; index < words[at].length; index++) {
      sum += votes(slots.get(at), index) > 0 ? words[at][index] : 0;
    }
    return sum;
  }

  private static int stance(Slot slot, int voter, int index) {
    int favourite = slot.favourites()[voter];
    return favourite == Slot.ABSENT
        ? ABSENT
        : favourite == index ? FOR : slot.choices().get(favourite).isSilence() ? SILENT : AGAINST;
  }

  private static long stances(Slot slot, int index) {
    long stances = 0;
    for (int voter = 0; voter < slot.voterCount(); voter++) {
      stances = 5 * stances + stance(slot, voter, index);
    }
    return stances;
  }

  private static long supporters(Slot slot, int index) {
    long bits = 0;
    for (int voter = 0; voter < slot.voterCount(); voter++) {
      bits |= slot.favourites()[voter] == index ? 1L << voter : 0;
    }
    return bits;
  }

  private static long silentVoters(Slot slot) {
    for (int index = 0; index < slot.choices().size(); index++) {
      if (slot.choices().get(index).isSilence()) {
        return supporters(slot, index);
      }
    }
    return 0;
  }

  private static long votes(Slot slot, int index) {
    return Long.bitCount(supporters(slot, index));
  }

  /** The number of words, roughly how long they are, and what kinds of characters they have. */
  private static long shapeOf(Choice choice) {
    String key = choice.key();
    long kinds = 0;
    for (int i = 0; i < key.length(); i++) {
      char letter = key.charAt(i);
      kinds |=
          letter >= 0x80
              ? 1L << (8 + Character.UnicodeScript.of(letter).name().hashCode() % 23 + 23)
              : Character.isDigit(letter)
                  ? 1
                  : letter == '\''
                      ? 2
                      : letter == '%'
                          ? 4
                          : letter == '$'
                              ? 8
                              : Character.isLetter(letter) || letter == ' ' ? 16 : 32;
    }
    return name(Math.min(3, choice.wordIds().length), Math.min(3, bucket(key.length())), kinds);
  }

  /** The letters that two spellings differ in, if they are few, and whether they are at an end. */
  private static long difference(String one, String other) {
    int start = 0;
    int end = 0;
    int shorter = Math.min(one.length(), other.length());
    while (start < shorter && one.charAt(start) == other.charAt(start)) {
      start++;
    }
    while (start + end < shorter
        && one.charAt(one.length() - 1 - end) == other.charAt(other.length() - 1 - end)) {
      end++;
    }
    return start + end < 2
        ? 0
        : name(
            end == 0 ? 1 : start == 0 ? 2 : 3,
            hash(one.substring(start, one.length() - end)),
            hash(other.substring(start, other.length() - end)));
  }

  /** 0 for the same letters in other words, and up to 5 for spellings with nothing in common. */
  private static long likeness(String one, String other) {
    String first = one.replace(" ", "").replace("'", "");
    String second = other.replace(" ", "").replace("'", "");
    return (long)
        Math.ceil(
            5.0
                * Letters.distance(first, second)
                / Math.max(1, Math.max(first.length(), second.length())));
  }

  private static long bucket(int count) {
    return Math.min(6, Integer.SIZE - Integer.numberOfLeadingZeros(count));
  }

  private static float logOdds(float probability) {
    return (float) Math.log((probability + 0.02) / (1.02 - probability)) / 2;
  }

  private static long hash(String text) {
    long hash = 1;
    for (int i = 0; i < text.length(); i++) {
      hash = name(hash, text.charAt(i));
    }
    return hash;
  }

  private static long name(long kind, long part) {
    long mixed = (kind * 0x9e3779b97f4a7c15L + part) * 0xbf58476d1ce4e5b9L;
    return mixed ^ (mixed >>> 31);
  }

  private static long name(long kind, long first, long second) {
    return name(name(kind, first), second);
  }

  private static long name(long kind, long first, long second, long third) {
    return name(name(kind, first, second), third);
  }

  private static long name(long kind, long first, long second, long third, long fourth) {
    return name(name(kind, first, second, third), fourth);
  }
}
