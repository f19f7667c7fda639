package io.relattice.internal.combine;

import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.Segment;
import io.relattice.internal.segments.NumberStyle;
import io.relattice.internal.segments.Segmenter;
import io.relattice.internal.segments.Tidying;
import io.relattice.internal.votes.Ballot;
import io.relattice.internal.votes.Count;
import io.relattice.internal.votes.Electorate;
import io.relattice.internal.votes.Slot;
import io.relattice.internal.votes.VoteModel;
import io.relattice.internal.words.Punctuation;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * Cuts a recording that several recognizers heard into segments whose lattices hold their votes.
 * The first recognizer that has words decides where the cuts lie. Thread-safe.
 */
public final class Combiner {
  /** Fewer slots do not tell how well a recognizer does on a recording. */
  private static final int TELLING_SLOTS = 200;

  private final Vocabulary words;
  private final Segmenter cutter;
  private final List<Tidying> tidyings;
  private final VoteModel model;
  private final WordSplitter splitter;
  private final Positions positions;
  private final Map<Tidying, Segmenter> segmenters = new ConcurrentHashMap<>();

  /**
   * @param cutter cuts without tidying
   * @param tidyings for the first recognizers. The others write numbers as the first one does.
   * @param acousticScale for lattices, in place of their own
   */
  public Combiner(
      Vocabulary words,
      Segmenter cutter,
      List<Tidying> tidyings,
      VoteModel model,
      OptionalDouble acousticScale) {
    this.words = words;
    this.cutter = cutter;
    this.tidyings = tidyings;
    this.model = model;
    splitter = new WordSplitter(words);
    positions = new Positions(words, splitter, acousticScale);
  }

  /** At least one segment. The recording must have {@linkplain Recording#voters voters}. */
  public List<Segment> cut(Recording recording) {
    List<List<Segment>> versions = versionsOf(recording, true);
    // What every recognizer repeats was said.
    if (versions.stream().allMatch(own -> own.isEmpty() || hasLoop(own))) {
      versions = versionsOf(recording, false);
    }
    List<Electorate.Presence> presence = new ArrayList<>();
    ColumnAligner aligner = new ColumnAligner(versions.size());
    WordForms forms = new WordForms();
    int layout = -1;
    for (int voter = 0; voter < versions.size(); voter++) {
      List<Segment> own = versions.get(voter);
      List<Position> heard = positions.of(own);
      boolean isEmpty = heard.stream().noneMatch(Position::isSpoken);
      presence.add(
          own.isEmpty()
              ? Electorate.Presence.MISSING
              : isEmpty
                  ? Electorate.Presence.EMPTY
                  : hasLoop(own) ? Electorate.Presence.LOOPED : Electorate.Presence.WHOLE);
      if (!isEmpty) {
        layout = layout < 0 ? voter : layout;
        forms.add(tokensOf(own), splitter);
        aligner.add(voter, heard);
      }
    }
    int own =
        IntStream.range(0, presence.size())
            .filter(voter -> presence.get(voter) != Electorate.Presence.MISSING)
            .findFirst()
            .orElseThrow();
    layout = Math.max(own, layout);
    List<SlotMaker.Placed> slots =
        new SlotMaker(aligner.columns(), presence, layout, forms, words).slots();
    Electorate electorate =
        new Electorate(
            presence,
            recording.voters().stream().mapToDouble(Recording.Voter::weight).toArray(),
            agreement(slots, presence.size()),
            forms.byKey());
    return segments(recording, versions.get(layout), layout == own, slots, electorate);
  }

  /** Each recognizer's segments; none if it lacks the recording. */
  private List<List<Segment>> versionsOf(Recording recording, boolean endsLoops) {
    List<List<Segment>> versions = new ArrayList<>();
    Tidying likeFirst = Tidying.NONE;
    for (Recording.Voter voter : recording.voters()) {
      Recording own = voter.recording();
      Tidying tidying =
          versions.size() < tidyings.size() ? tidyings.get(versions.size()) : likeFirst;
      versions.add(
          own == null
              ? List.of()
              : segmenters
                  .computeIfAbsent(
                      tidying.withLoopsEnded(endsLoops), chosen -> cutter.after(chosen, words))
                  .cut(own));
      if (versions.size() == 1 && tidyings.size() < recording.voters().size()) {
        likeFirst = likeFirst.with(numberStyleOf(tokensOf(versions.get(0))));
      }
    }
    return versions;
  }

  private static NumberStyle numberStyleOf(List<String> tokens) {
    List<String> numbers =
        tokens.stream().filter(token -> token.chars().anyMatch(Character::isDigit)).toList();
    return numbers.isEmpty()
        ? NumberStyle.WORDS
        : numbers.stream().anyMatch(token -> token.contains("%") || token.contains("$"))
            ? NumberStyle.SYMBOLS
            : NumberStyle.DIGITS;
  }

  private static boolean hasLoop(List<Segment> segments) {
    return segments.stream().anyMatch(Segment::endedLoop);
  }

  private List<String> tokensOf(List<Segment> segments) {
    return segments.stream()
        .flatMap(segment -> words.words(positions.bestWordIds(segment)).stream())
        .toList();
  }

  private static double[] agreement(List<SlotMaker.Placed> slots, int voters) {
    double[] agreed = new double[voters];
    int[] voted = new int[voters];
    for (SlotMaker.Placed placed : slots) {
      int leader = placed.slot().leader();
      for (int voter = 0; voter < voters; voter++) {
        agreed[voter] += placed.slot().favourites()[voter] == leader ? 1 : 0;
        voted[voter] += placed.slot().favourites()[voter] == Slot.ABSENT ? 0 : 1;
      }
    }
    Arrays.setAll(
        agreed, voter -> voted[voter] < TELLING_SLOTS ? Double.NaN : agreed[voter] / voted[voter]);
    return agreed;
  }

  /** Unless the layout {@code isOwn}, the recording's own file has no words. */
  private List<Segment> segments(
      Recording recording,
      List<Segment> layout,
      boolean isOwn,
      List<SlotMaker.Placed> slots,
      Electorate electorate) {
    List<Segment> segments = new ArrayList<>();
    boolean startsSentence = true;
    int next = 0;
    for (Segment segment : layout) {
      List<Slot> own = new ArrayList<>();
      for (; next < slots.size() && slots.get(next).segment() == segment.index(); next++) {
        own.add(slots.get(next).slot());
      }
      boolean isLattice = segment.recording().isLattice();
      int[] tokens = positions.bestWordIds(segment);
      int[] heard =
          !isOwn
              ? new int[0]
              : segment.heardWordIds() != null
                  ? segment.heardWordIds()
                  : isLattice ? tokens : recording.heardWordIds();
      Ballot ballot = new Ballot(own, electorate, isLattice ? null : tokens, startsSentence);
      segments.add(
          new Segment(
                  recording,
                  segment.index(),
                  segment.count(),
                  segment.utterance(),
                  heard,
                  isOwn && segment.isTidied(),
                  isOwn && segment.endedLoop())
              .with(Count.of(ballot, model)));
      startsSentence =
          tokens.length == 0
              ? startsSentence
              : Punctuation.endsSentence(words.word(tokens[tokens.length - 1]));
    }
    return segments;
  }
}
