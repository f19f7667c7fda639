package io.relattice.internal.wer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** A hypothesis aligned with its reference, step by step. */
public final class Alignment {
  /** In a step, the missing side of an insertion or deletion. */
  public static final int NO_WORD = -1;

  private static final byte ALIGNED = 0;
  private static final byte DELETED = 1;
  private static final byte INSERTED = 2;

  /** A reference word and the hypothesis word that stands for it. */
  public record Step(int reference, int hypothesis) {
    public boolean isCorrect() {
      return reference == hypothesis;
    }

    public boolean isInsertion() {
      return reference == NO_WORD;
    }
  }

  private Alignment() {}

  /** An alignment with the fewest errors. */
  public static List<Step> of(int[] reference, int[] hypothesis) {
    return align(reference, hypothesis, 1, 1);
  }

  /** The alignment of NIST's sclite, whose weights favour matches and so may count more errors. */
  public static List<Step> asSclite(int[] reference, int[] hypothesis) {
    return align(reference, hypothesis, 4, 3);
  }

  private static List<Step> align(
      int[] reference, int[] hypothesis, int substitutionCost, int gapCost) {
    byte[][] moves = new byte[reference.length + 1][hypothesis.length + 1];
    int[] costs = new int[hypothesis.length + 1];
    Arrays.setAll(costs, column -> column * gapCost);
    Arrays.fill(moves[0], INSERTED);
    for (int row = 1; row <= reference.length; row++) {
      int diagonal = costs[0];
      costs[0] += gapCost;
      moves[row][0] = DELETED;
      for (int column = 1; column <= hypothesis.length; column++) {
        int aligned =
            diagonal + (reference[row - 1] == hypothesis[column - 1] ? 0 : substitutionCost);
        int deleted = costs[column] + gapCost;
        int inserted = costs[column - 1] + gapCost;
        diagonal = costs[column];
        costs[column] = Math.min(aligned, Math.min(deleted, inserted));
        moves[row][column] =
            aligned == costs[column] ? ALIGNED : inserted == costs[column] ? INSERTED : DELETED;
      }
    }
    List<Step> steps = new ArrayList<>();
    for (int row = reference.length, column = hypothesis.length; row + column > 0; ) {
      byte move = moves[row][column];
      steps.add(
          new Step(
              move == INSERTED ? NO_WORD : reference[--row],
              move == DELETED ? NO_WORD : hypothesis[--column]));
    }
    Collections.reverse(steps);
    return steps;
  }
}
