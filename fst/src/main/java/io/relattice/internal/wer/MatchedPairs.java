package io.relattice.internal.wer;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * The matched-pair sentence-segment test (Gillick and Cox, 1989) as NIST's sc_stats runs it.
 * Utterances are cut wherever both systems have two words in a row right; the differences in errors
 * over the segments are taken as independent, and their mean as normal.
 *
 * @param meanDifference errors of the first system less those of the second, per segment
 */
public record MatchedPairs(long segments, double meanDifference, double standardDeviation) {
  private static final int BOUNDARY_WORDS = 2;

  /** Both must be scored against the same references. */
  public static MatchedPairs of(SystemScore first, SystemScore second) {
    IntArrayList differences = new IntArrayList();
    first
        .references()
        .byUtterance()
        .forEach(
            (id, reference) ->
                addSegments(
                    errorsBySlot(reference, first.hypothesis(id)),
                    errorsBySlot(reference, second.hypothesis(id)),
                    differences));
    double mean = differences.intStream().average().orElse(0);
    double squares =
        differences
            .intStream()
            .mapToDouble(difference -> (difference - mean) * (difference - mean))
            .sum();
    return new MatchedPairs(
        differences.size(),
        mean,
        differences.size() < 2 ? 0 : Math.sqrt(squares / (differences.size() - 1)));
  }

  /** Positive if the second system is better. Zero, as in sc_stats, if the segments do not vary. */
  public double z() {
    return standardDeviation == 0
        ? 0
        : meanDifference * Math.sqrt((double) segments) / standardDeviation;
  }

  /** The two-sided probability of so large a difference between equally good systems. */
  public double p() {
    // Simpson's rule over the normal tail, which keeps its relative precision far out.
    int steps = 2000;
    double width = 10.0 / steps;
    double sum = 0;
    for (int i = 0; i <= steps; i++) {
      double x = Math.abs(z()) + i * width;
      sum += (i == 0 || i == steps ? 1 : i % 2 == 1 ? 4 : 2) * Math.exp(-x * x / 2);
    }
    return Math.min(1, 2 * sum * width / 3 / Math.sqrt(2 * Math.PI));
  }

  /** Even slots hold the insertions before a reference word or the end, odd ones a word's error. */
  private static int[] errorsBySlot(int[] reference, int[] hypothesis) {
    int[] errors = new int[2 * reference.length + 1];
    int position = 0;
    for (Alignment.Step step : Alignment.asSclite(reference, hypothesis)) {
      errors[step.isInsertion() ? 2 * position : 2 * position++ + 1] += step.isCorrect() ? 0 : 1;
    }
    return errors;
  }

  private static void addSegments(int[] first, int[] second, IntArrayList differences) {

    boolean open = false;
    int difference = 0;
    int rightInARow = 0;
    for (int slot = 0; slot < first.length; slot++) {
      if (first[slot] + second[slot] > 0) {
        open = true;
        difference += first[slot] - second[slot];
        rightInARow = 0;
      } else if (slot % 2 == 1 && ++rightInARow == BOUNDARY_WORDS && open) {
        differences.add(difference);
        open = false;
        difference = 0;
      }
    }
    if (open) {
      differences.add(difference);
    }
  }
}
