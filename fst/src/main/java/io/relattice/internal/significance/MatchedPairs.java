package io.relattice.internal.significance;

import io.relattice.internal.align.Alignment;
import io.relattice.internal.parallel.Parallel;
import io.relattice.internal.references.SystemScore;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;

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
  public static MatchedPairs of(SystemScore first, SystemScore second, int threads) {
    IntArrayList differences = new IntArrayList();
    List<String> ids = List.copyOf(first.references().marked().keySet());
    int[][] errors = new int[2 * ids.size()][];
    Parallel.forEach(
        errors.length,
        threads,
        i -> {
          SystemScore system = i % 2 == 0 ? first : second;
          String id = ids.get(i / 2);
          errors[i] =
              moved(
                  errorsBySlot(system.reference(id), system.hypothesis(id)),
                  system.reference(id),
                  first.reference(id));
        });
    for (int i = 0; i < errors.length; i += 2) {
      addSegments(errors[i], errors[i + 1], differences);
    }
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

  /**
   * Whether all segments differ by the same number of errors, which leaves the mean no variance.
   */
  public boolean isUniform() {
    return standardDeviation == 0 && meanDifference != 0;
  }

  /** Positive if the second system is better. Of uniform segments, that of their signs. */
  public double z() {
    double perSegment =
        standardDeviation == 0 ? Math.signum(meanDifference) : meanDifference / standardDeviation;
    return perSegment * Math.sqrt((double) segments);
  }

  /** The two-sided probability of so large a difference between equally good systems. */
  public double p() {
    if (isUniform()) {
      // The sign test: each segment falls to either side by chance.
      return Math.pow(0.5, (double) segments - 1);
    }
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

  /** Moves errors to the slots of another reading of the same reference. */
  private static int[] moved(int[] errors, int[] reading, int[] other) {
    if (Arrays.equals(reading, other)) {
      return errors;
    }
    int[] moved = new int[2 * other.length + 1];
    int from = 0;
    int to = 0;
    for (Alignment.Step step : Alignment.of(other, reading)) {
      if (step.hypothesis() != Alignment.NO_WORD) {
        moved[to] += errors[from++];
        moved[step.isInsertion() ? to : to + 1] += errors[from++];
      }
      to += step.isInsertion() ? 0 : 2;
    }
    moved[to] += errors[from];
    return moved;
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
