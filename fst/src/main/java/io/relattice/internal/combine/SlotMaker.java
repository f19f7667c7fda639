package io.relattice.internal.combine;

import io.relattice.internal.votes.Choice;
import io.relattice.internal.votes.Electorate;
import io.relattice.internal.votes.Slot;
import io.relattice.internal.words.Labels;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Makes the {@link Slot}s of a recording from its columns. */
final class SlotMaker {
  /** A recognizer that is silent for so many words of most others has dropped a passage. */
  private static final int DROPPED_WORDS = 8;

  /** After a loop it has lost its place sooner. */
  private static final int DROPPED_IN_LOOP = 2;

  private static final int CHANCE_MATCHES = 2;

  /** The index of a segment of the layout, and a slot in it. */
  record Placed(int segment, Slot slot) {}

  private final List<Column> columns;
  private final List<Electorate.Presence> presence;
  private final int layout;
  private final WordForms forms;
  private final Vocabulary words;
  private final List<BitSet> absences = new ArrayList<>();
  private final Object2IntOpenHashMap<String> agreed = new Object2IntOpenHashMap<>();
  private float now;

  /** {@code layout} is the recognizer whose segments and way of writing count. */
  SlotMaker(
      List<Column> columns,
      List<Electorate.Presence> presence,
      int layout,
      WordForms forms,
      Vocabulary words) {
    this.columns = columns;
    this.presence = presence;
    this.layout = layout;
    this.forms = forms;
    this.words = words;
    for (int voter = 0; voter < presence.size(); voter++) {
      absences.add(absenceOf(voter));
    }
    for (int at = 0; at < columns.size(); at++) {
      String key = columns.get(at).commonestKey();
      boolean isAgreed = true;
      for (int voter = 0; voter < presence.size(); voter++) {
        isAgreed &= absences.get(voter).get(at) || columns.get(at).keyOf(voter).equals(key);
      }
      agreed.addTo(key, isAgreed ? 1 : 0);
    }
    now = columns.stream().allMatch(column -> Float.isNaN(column.time())) ? Float.NaN : 0;
  }

  List<Placed> slots() {
    BitSet joined = PieceFinder.in(columns, presence.size());
    int[] segments = segments();
    float[] limits = limits();
    List<Placed> slots = new ArrayList<>();
    for (int from = 0, to; from < columns.size(); from = to) {
      to = from + 1;
      while (joined.get(to) && segments[to] == segments[from]) {
        to++;
      }
      slots.add(new Placed(segments[from], slotOf(from, to, limits[to])));
    }
    return slots;
  }

  private BitSet absenceOf(int voter) {
    BitSet absent = new BitSet();
    if (!speaks(voter)) {
      absent.set(0, columns.size());
      return absent;
    }
    int least = presence.get(voter) == Electorate.Presence.LOOPED ? DROPPED_IN_LOOP : DROPPED_WORDS;
    for (int from = 0, to = 0; from < columns.size(); from = ++to) {
      int missed = 0;
      for (; to < columns.size() && columns.get(to).of(voter) == null; to++) {
        int votes = 0;
        for (int other = 0; other < presence.size(); other++) {
          votes +=
              other == voter || !speaks(other)
                  ? 0
                  : columns.get(to).keyOf(other).isEmpty() ? -1 : 1;
        }
        missed += votes > 0 ? 1 : 0;
      }
      absent.set(from, to, missed >= least);
    }
    widen(absent, voter, 0, 1);
    widen(absent, voter, columns.size() - 1, -1);
    return absent;
  }

  /**
   * Words beside a dropped passage match by chance inside it, and leave short silences between
   * them.
   */
  private void widen(BitSet absent, int voter, int first, int step) {
    int wordsSince = CHANCE_MATCHES + 1;
    for (int at = first; at >= 0 && at < columns.size(); at += step) {
      boolean isSilent = columns.get(at).of(voter) == null;
      absent.set(at, absent.get(at) || (isSilent && wordsSince <= CHANCE_MATCHES));
      wordsSince = absent.get(at) ? 0 : isSilent ? wordsSince : wordsSince + 1;
    }
  }

  private boolean speaks(int voter) {
    return presence.get(voter) == Electorate.Presence.WHOLE
        || presence.get(voter) == Electorate.Presence.LOOPED;
  }

  /**
   * Words between two of the layout's segments go to the nearer one. Without times they go to the
   * later one, but for those up to a punctuation mark.
   */
  private int[] segments() {
    int[] segments = new int[columns.size()];
    Position before = null;
    for (int from = 0, to = 0; from < columns.size(); from = ++to) {
      while (to < columns.size() && columns.get(to).of(layout) == null) {
        to++;
      }
      Position after = to < columns.size() ? columns.get(to).of(layout) : null;
      int later = after != null ? after.segment() : before != null ? before.segment() : 0;
      Arrays.fill(segments, from, Math.min(to + 1, segments.length), later);
      for (int at = to - 1; before != null && after != null && at >= from; at--) {
        float time = columns.get(at).time();
        boolean isEarlier =
            Float.isNaN(time + before.end() + after.start())
                ? endsSentence(columns.get(at), before)
                : time - before.end() < after.start() - time;
        if (isEarlier) {
          Arrays.fill(segments, from, at + 1, before.segment());
          break;
        }
      }
      before = after;
    }
    return segments;
  }

  private boolean endsSentence(Column column, Position before) {
    return (before.traits() & Slot.MARK) == 0
        && IntStream.range(0, presence.size())
            .mapToObj(column::of)
            .anyMatch(position -> position != null && (position.traits() & Slot.MARK) != 0);
  }

  /** For each column, when the layout's next word starts. No other word may push that back. */
  private float[] limits() {
    float[] limits = new float[columns.size() + 1];
    limits[columns.size()] = Float.POSITIVE_INFINITY;
    for (int at = columns.size() - 1; at >= 0; at--) {
      Position own = columns.get(at).of(layout);
      limits[at] = own == null || Float.isNaN(own.start()) ? limits[at + 1] : own.start();
    }
    return limits;
  }

  private Slot slotOf(int from, int to, float limit) {
    int voters = presence.size();
    List<Choice> choices = new ArrayList<>(2);
    int[] favourites = new int[voters];
    float[] confidences = new float[voters];
    int[] traits = new int[voters];
    float start = Float.NaN;
    float end = Float.NaN;
    for (int turn = 0; turn < voters; turn++) {
      int voter = (layout + turn) % voters;
      List<Position> own = new ArrayList<>(1);
      confidences[voter] = Float.NaN;
      for (Column column : columns.subList(from, to)) {
        Position position = column.of(voter);
        if (position != null && (to == from + 1 || position.isSpoken())) {
          own.add(position);
          traits[voter] |= position.traits();
          confidences[voter] =
              confidences[voter] < position.confidence()
                  ? confidences[voter]
                  : position.confidence();
        }
      }
      if (Float.isNaN(start) && !own.isEmpty()) {
        start = own.get(0).start();
        end = own.get(own.size() - 1).end();
      }
      favourites[voter] =
          own.isEmpty() && absences.get(voter).get(from) ? Slot.ABSENT : vote(voter, own, choices);
    }
    start = start > now ? Math.max(now, Math.min(start, limit)) : now;
    now = end > start ? Math.max(start, Math.min(end, limit)) : start;
    return new Slot(choices, favourites, confidences, traits, start, now);
  }

  /** Returns the recognizer's favourite. */
  private int vote(int voter, List<Position> own, List<Choice> choices) {
    if (own.size() != 1) {
      return add(
          voter, own.stream().map(position -> position.options().get(0)).toList(), 1, choices);
    }
    Position position = own.get(0);
    int favourite =
        add(voter, position.options().subList(0, 1), position.options().get(0).share(), choices);
    for (Position.Option option : position.options().subList(1, position.options().size())) {
      add(voter, List.of(option), option.share(), choices);
    }
    int silence =
        position.mass() < 1 ? add(voter, List.of(), 1 - position.mass(), choices) : favourite;
    return position.isSpoken() ? favourite : silence;
  }

  private int add(int voter, List<Position.Option> phrase, float share, List<Choice> choices) {
    String key =
        phrase.size() == 1
            ? phrase.get(0).key()
            : phrase.stream().map(Position.Option::key).collect(Collectors.joining(" "));
    int index = 0;
    while (index < choices.size() && !choices.get(index).key().equals(key)) {
      index++;
    }
    if (index == choices.size()) {
      int[] wordIds = new int[phrase.size()];
      int support = phrase.isEmpty() ? 0 : Integer.MAX_VALUE;
      for (int i = 0; i < wordIds.length; i++) {
        Position.Option word = phrase.get(i);
        wordIds[i] =
            words.add(
                voter == layout || Labels.isListed(word.form(), words)
                    ? word.form()
                    : forms.of(word));
        support = Math.min(support, agreed.getInt(word.key()));
      }
      choices.add(new Choice(wordIds, key, support, new float[presence.size()]));
    }
    choices.get(index).shares()[voter] += share;
    return index;
  }
}
