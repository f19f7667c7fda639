package io.relattice.internal.segments;

import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.Segment;
import io.relattice.internal.recording.SourceSegment;
import io.relattice.internal.search.BestPath;
import io.relattice.internal.search.Cuts;
import io.relattice.internal.utterance.NbestList;
import io.relattice.internal.utterance.Utterance;
import io.relattice.internal.words.Punctuation;
import io.relattice.internal.words.Spaces;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a recording into the segments that the second pass works on. It always cuts between two
 * speakers. A long recording is also cut about every sentence, where that breaks least: at its
 * source's own boundaries, at the ends of sentences and in pauses. Only the hypotheses decide, so
 * that training and decoding cut alike. Time is linear in the length.
 */
public final class Segmenter {
  /** Whether two neighbouring words must stay in one segment. */
  public interface Bond {
    boolean joins(String left, String right);
  }

  /** Knows of no words that must stay together. */
  public static final Segmenter ANYWHERE = new Segmenter((left, right) -> false);

  /** A recording of up to this many words is one utterance. */
  private static final int SHORT_WORDS = 100;

  private static final int MOST_SEGMENT_STEPS = 120;
  private static final double PAUSE_SECONDS = 0.25;

  // What a cut costs, where a segment of 30 words costs 1.
  private static final double AFTER_SENTENCE = 0.1;
  private static final double AT_BOUNDARY = 0.25;
  private static final double AFTER_CLAUSE = 0.5;
  private static final double WITHIN_CLAUSE = 1;
  private static final double WITHIN_BOND = 1e4;

  /** What cannot be cut: a word without alternatives, or a list with them. */
  private record Step(SourceSegment source, int sourceIndex, int word) {
    List<NbestList.Row> rows() {
      return source.hypotheses().rows();
    }

    int wordCount(Vocabulary words) {
      return source.isLone()
          ? lengthOf(source.firstWordIds()[word], words)
          : lengthOf(source, words);
    }

    /** The words that it may start or end with. */
    IntStream edge(boolean last) {
      return source.isLone()
          ? IntStream.of(source.firstWordIds()[word])
          : rows().stream()
              .map(NbestList.Row::wordIds)
              .filter(wordIds -> wordIds.length > 0)
              .mapToInt(wordIds -> wordIds[last ? wordIds.length - 1 : 0]);
    }

    /** NaN without times. */
    double time(boolean end) {
      float[] times = rows().get(0).times();
      return !source.isLone()
          ? (end ? source.place().end() : source.place().start())
          : times.length == 0 ? Double.NaN : times[2 * word + (end ? 1 : 0)];
    }
  }

  private final Bond bond;
  private final @Nullable Tidier tidier;

  public Segmenter(Bond bond) {
    this(bond, null);
  }

  private Segmenter(Bond bond, @Nullable Tidier tidier) {
    this.bond = bond;
    this.tidier = tidier;
  }

  /** The same, but that the words are tidied first. That leaves lattices as they are. */
  public Segmenter after(Tidying tidying, Vocabulary words) {
    return new Segmenter(bond, tidying.isNone() ? null : new Tidier(tidying, words));
  }

  /** At least one segment. A recording that came as a lattice stays whole. */
  public List<Segment> cut(Recording recording) {
    if (recording.isLattice()) {
      return List.of(Segment.whole(recording));
    }
    Tidier.Tidied tidied =
        tidier == null ? Tidier.untouched(recording.segments()) : tidier.tidy(recording.segments());
    List<List<Step>> parts = partsOf(tidied.segments(), recording.words());
    if (parts.size() < 2 && tidier == null) {
      return List.of(Segment.whole(recording));
    }
    int[] wordsBefore = new int[recording.segments().size() + 1];
    for (int i = 1; i < wordsBefore.length; i++) {
      wordsBefore[i] =
          wordsBefore[i - 1]
              + recording.segments().get(i - 1).bestWordIds(recording.acousticScale()).length;
    }
    BitSet loops = new BitSet();
    for (int i = 0; i < tidied.loops().size(); i++) {
      int start = wordsBefore[i];
      tidied.loops().get(i).stream().forEach(place -> loops.set(start + place));
    }
    int[] heard = recording.heardWordIds();
    int count = Math.max(1, parts.size());
    List<Segment> segments = new ArrayList<>();
    for (int i = 0, from = 0; i < count; i++) {
      Step next = i + 1 < count ? parts.get(i + 1).get(0) : null;
      int to =
          next == null
              ? heard.length
              : wordsBefore[next.sourceIndex] + tidied.placeOf(next.sourceIndex, next.word);
      List<NbestList> lists =
          count == 1
              ? tidied.segments().stream().map(SourceSegment::hypotheses).toList()
              : listsOf(parts.get(i));
      int[] own = Arrays.copyOfRange(heard, from, to);
      boolean isTidied =
          tidier != null && !Arrays.equals(own, bestWordIds(lists, recording.acousticScale()));
      segments.add(
          new Segment(
              recording,
              i,
              count,
              recording.utteranceOf(idOf(recording, i, count), lists),
              own,
              isTidied,
              !loops.get(from, to).isEmpty()));
      from = to;
    }
    return segments;
  }

  /** Fewer than two if the recording stays whole. */
  private List<List<Step>> partsOf(List<SourceSegment> sources, Vocabulary words) {
    boolean isLong =
        sources.stream().mapToInt(source -> lengthOf(source, words)).sum() > SHORT_WORDS;
    if (sources.size() == 1 && !(isLong && sources.get(0).isLone())) {
      return List.of();
    } else if (!isLong) {
      return turns(sources);
    }
    List<List<Step>> parts = new ArrayList<>();
    turns(sources).forEach(turn -> addParts(turn, words, parts));
    return parts;
  }

  private static int[] bestWordIds(List<NbestList> lists, double acousticScale) {
    return lists.stream()
        .flatMapToInt(
            list ->
                Arrays.stream(
                    new SourceSegment(list, SourceSegment.Place.UNKNOWN)
                        .bestWordIds(acousticScale)))
        .toArray();
  }

  private static String idOf(Recording recording, int index, int count) {
    return count == 1 ? recording.id() : recording.id() + "#" + (index + 1);
  }

  private static int lengthOf(SourceSegment source, Vocabulary words) {
    int length = 0;
    for (int wordId : source.firstWordIds()) {
      length += lengthOf(wordId, words);
    }
    return length;
  }

  /** In text without spaces, a token is several words. */
  private static int lengthOf(int wordId, Vocabulary words) {
    return Math.max(1, (int) (2 * Spaces.unspacedWords(words.word(wordId))));
  }

  /**
   * The same, but that a long lattice is cut too, where its paths meet or nearly meet. Paths that
   * go past a cut are lost, so this serves training and tuning, and not decoding.
   */
  public List<Segment> cutForTraining(Recording recording) {
    if (!recording.isLattice()) {
      return cut(recording);
    }
    Utterance whole = recording.utterance();
    List<Lattice> parts =
        whole.lattice().stateCount() <= SHORT_WORDS
            ? List.of()
            : BestPath.of(whole.lattice(), whole.ownScales())
                .filter(best -> best.wordIds().length > SHORT_WORDS)
                .map(best -> new Cuts(best, whole.ownScales()))
                .filter(Cuts::keepsMost)
                .map(Cuts::lattices)
                .orElse(List.of());
    int count = parts.size();
    return count < 2
        ? List.of(Segment.whole(recording))
        : IntStream.range(0, count)
            .mapToObj(
                i ->
                    new Segment(
                        recording,
                        i,
                        count,
                        recording.utteranceOf(idOf(recording, i, count), parts.get(i)),
                        null,
                        false,
                        false))
            .toList();
  }

  /**
   * What each speaker says before the next one. A segment that names none goes on with the last.
   */
  private static List<List<Step>> turns(List<SourceSegment> sources) {
    List<List<Step>> turns = new ArrayList<>();
    String speaker = "";
    for (int index = 0; index < sources.size(); index++) {
      SourceSegment source = sources.get(index);
      if (!source.hypotheses().hasWords()) {
        continue;
      }
      String own = source.place().speaker();
      if (turns.isEmpty() || (!own.isEmpty() && !own.equals(speaker))) {
        turns.add(new ArrayList<>());
        speaker = own;
      }
      for (int word = 0; word < (source.isLone() ? source.firstWordIds().length : 1); word++) {
        turns.get(turns.size() - 1).add(new Step(source, index, word));
      }
    }
    return turns;
  }

  private void addParts(List<Step> turn, Vocabulary words, List<List<Step>> parts) {
    int[] wordsBefore = new int[turn.size() + 1];
    double[] costs = new double[turn.size() + 1];
    for (int place = 1; place <= turn.size(); place++) {
      wordsBefore[place] = wordsBefore[place - 1] + turn.get(place - 1).wordCount(words);
      costs[place] = place == turn.size() ? 0 : cost(turn.get(place - 1), turn.get(place), words);
    }
    int from = 0;
    for (int place : Cuts.cheapest(wordsBefore, costs, MOST_SEGMENT_STEPS)) {
      parts.add(turn.subList(from, place));
      from = place;
    }
    parts.add(turn.subList(from, turn.size()));
  }

  private double cost(Step before, Step after, Vocabulary words) {
    int[] lefts = before.edge(true).toArray();
    for (int right : after.edge(false).toArray()) {
      for (int left : lefts) {
        if (bond.joins(words.word(left), words.word(right))) {
          return WITHIN_BOND;
        }
      }
    }
    // Where every word is a segment of its own, as in ctm, that says nothing.
    boolean isBoundary =
        before.sourceIndex != after.sourceIndex
            && before.source.firstWordIds().length + after.source.firstWordIds().length > 2;
    String last = words.word(lefts[0]);
    if (Punctuation.endsSentence(last) || (isBoundary && !before.source.isLone())) {
      return isBoundary ? 0 : AFTER_SENTENCE;
    } else if (isBoundary || after.time(false) - before.time(true) >= PAUSE_SECONDS) {
      return AT_BOUNDARY;
    }
    return Punctuation.endsInMark(last) ? AFTER_CLAUSE : WITHIN_CLAUSE;
  }

  private static List<NbestList> listsOf(List<Step> steps) {
    List<NbestList> lists = new ArrayList<>();
    for (int from = 0, to; from < steps.size(); from = to) {
      Step first = steps.get(from);
      to = from + 1;
      while (to < steps.size() && steps.get(to).sourceIndex == first.sourceIndex) {
        to++;
      }
      NbestList all = first.source.hypotheses();
      lists.add(
          first.source.isLone()
              ? all.with(List.of(all.rows().get(0).slice(first.word, first.word + to - from)))
              : all);
    }
    return lists;
  }
}
