package io.relattice.internal.confusion;

import io.relattice.internal.search.BestPath;
import io.relattice.internal.search.LatticePath;
import io.relattice.internal.search.ShortestDistance;
import io.relattice.internal.utterance.CostScales;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Transcripts with times and confidences. An empty lattice has an empty one. */
public final class Consensus {
  // Each round lowers the expected errors, and real lattices take two or three.
  private static final int MOST_ROUNDS = 100;
  // A table of this many doubles takes 128 MB, on each thread.
  private static final long MOST_CELLS = 1 << 24;
  private static final int[] UNBANDED = {};

  /** What a warning says of the lattices that are {@linkplain #isBanded banded}. */
  public static final String BANDED =
      "too long to align in full, so confidences and --mbr compare a word only with those within "
          + AlignToPivot.BAND / 4
          + " places";

  private Consensus() {}

  /** Whether results for this lattice may be approximate, as its full tables would be too large. */
  public static boolean isBanded(Lattice lattice, CostScales scales) {
    long states = lattice.stateCount();
    // A path has fewer words than the lattice has states.
    if (2 * states * states <= MOST_CELLS) {
      return false;
    }
    int cells = 2 * BestPath.of(lattice, scales).orElseThrow().wordIds().length + 2;
    return cells > AlignToPivot.BAND && states * cells > MOST_CELLS;
  }

  /**
   * The words with the fewest expected errors: starting from the best path, each slot takes its
   * likeliest word until none changes. They need not be a path. Times are means over the paths.
   */
  public static List<TimedWord> minimumRisk(
      Lattice lattice, CostScales scales, double frameSeconds) {
    if (lattice.isEmpty()) {
      return List.of();
    }
    ConfusionNetwork network = converged(lattice, scales, frameSeconds);
    return withoutOverlaps(network, network.consensus());
  }

  /**
   * The confusion network around the words of minimum risk: the words of each slot, with their
   * posteriors as confidences, the likeliest first. Those below {@code least} are left out.
   */
  public static List<List<TimedWord>> slots(
      Lattice lattice, CostScales scales, double frameSeconds, double least) {
    if (lattice.isEmpty()) {
      return List.of();
    }
    ConfusionNetwork network = converged(lattice, scales, frameSeconds);
    return IntStream.range(0, network.pivot().length)
        .mapToObj(slot -> network.words(slot, least))
        .filter(words -> !words.isEmpty())
        .toList();
  }

  private static ConfusionNetwork converged(
      Lattice lattice, CostScales scales, double frameSeconds) {
    double[] times = StateTimes.of(lattice, frameSeconds);
    int[] wordIds = BestPath.of(lattice, scales).orElseThrow().wordIds();
    int[] wordsBefore = wordsBefore(lattice, scales);
    AlignToPivot alignment = new AlignToPivot(lattice, scales, times);
    for (int round = 1; ; round++) {
      ConfusionNetwork network = alignment.align(wordIds, wordsBefore);
      int[] slots = network.consensus();
      if (round == MOST_ROUNDS || Arrays.equals(slots, network.pivot())) {
        return network;
      }
      wordIds = nextPivot(slots, wordsBefore);
    }
  }

  /** The best path's words, at its own times. */
  public static List<TimedWord> bestPath(Lattice lattice, CostScales scales, double frameSeconds) {
    return BestPath.of(lattice, scales)
        .map(path -> along(path, scales, frameSeconds))
        .orElse(List.of());
  }

  /** Any path's words, at its own times. */
  public static List<TimedWord> along(LatticePath path, CostScales scales, double frameSeconds) {
    Lattice lattice = path.lattice();
    double[] times = StateTimes.of(lattice, frameSeconds);
    ConfusionNetwork network =
        new AlignToPivot(lattice, scales, times)
            .align(path.wordIds(), wordsBefore(lattice, scales));
    List<TimedWord> words = new ArrayList<>();
    int state = 0;
    for (int arc : path.arcIndexes()) {
      int wordId = lattice.wordId(arc);
      if (wordId != Vocabulary.EPSILON) {
        words.add(
            new TimedWord(
                wordId,
                times[state],
                times[lattice.target(arc)],
                network.posterior(2 * words.size() + 1, wordId)));
      }
      state = lattice.target(arc);
    }
    return words;
  }

  /**
   * The mean confidence of the best path's words. If it has none, the posterior of saying nothing;
   * 0 for an empty lattice.
   */
  public static double confidence(Lattice lattice, CostScales scales) {
    if (lattice.isEmpty()) {
      return 0;
    }
    return bestPath(lattice, scales, 0).stream()
        .mapToDouble(TimedWord::confidence)
        .average()
        .orElseGet(
            () ->
                new AlignToPivot(lattice, scales, new double[lattice.stateCount()])
                    .align(new int[0], UNBANDED)
                    .posterior(0, Vocabulary.EPSILON));
  }

  /** Where the bands lie, if there are any: the number of words on the best way to each state. */
  private static int[] wordsBefore(Lattice lattice, CostScales scales) {
    if (!isBanded(lattice, scales)) {
      return UNBANDED;
    }
    double[] costs = ShortestDistance.fromStart(lattice, scales);
    int[] counts = new int[costs.length];
    for (int state = 0; state < costs.length; state++) {
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        if (costs[state] + scales.arcCost(lattice, arc) == costs[lattice.target(arc)]) {
          counts[lattice.target(arc)] =
              counts[state] + (lattice.wordId(arc) == Vocabulary.EPSILON ? 0 : 1);
        }
      }
    }
    return counts;
  }

  /** The words of the slots. The bands move with the words, so that they never drift off. */
  private static int[] nextPivot(int[] slots, int[] wordsBefore) {
    int[] wordIds = new int[slots.length];
    int[] newCounts = new int[slots.length / 2 + 1];
    int count = 0;
    for (int slot = 0; slot < slots.length; slot++) {
      newCounts[(slot + 1) / 2] = count;
      wordIds[count] = slots[slot];
      count += slots[slot] == Vocabulary.EPSILON ? 0 : 1;
    }
    for (int state = 0; state < wordsBefore.length; state++) {
      wordsBefore[state] = newCounts[Math.min(wordsBefore[state], newCounts.length - 1)];
    }
    return Arrays.copyOf(wordIds, count);
  }

  /** Means over different paths can overlap: neighbours then meet in the middle. */
  private static List<TimedWord> withoutOverlaps(ConfusionNetwork network, int[] slots) {
    List<TimedWord> words = new ArrayList<>();
    for (int slot = 0; slot < slots.length; slot++) {
      if (slots[slot] == Vocabulary.EPSILON) {
        continue;
      }
      TimedWord last = words.isEmpty() ? null : words.get(words.size() - 1);
      TimedWord word = network.timed(slot, slots[slot], last == null ? 0 : last.end());
      if (last != null && word.start() < last.end()) {
        double border = Math.max(last.start(), (word.start() + last.end()) / 2);
        words.set(
            words.size() - 1,
            new TimedWord(last.wordId(), last.start(), border, last.confidence()));
        word =
            new TimedWord(word.wordId(), border, Math.max(border, word.end()), word.confidence());
      }
      words.add(word);
    }
    return words;
  }
}
