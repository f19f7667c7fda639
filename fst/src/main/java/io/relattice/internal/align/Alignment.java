package io.relattice.internal.align;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A hypothesis aligned with its reference, step by step. */
public final class Alignment {
  /** In a step, the missing side of an insertion or deletion. */
  public static final int NO_WORD = -1;

  static final byte ALIGNED = 0;
  static final byte DELETED = 1;
  static final byte INSERTED = 2;

  /** Beyond this many pairs of words, {@link LongAlignment} is quicker than a table. */
  static final long TABLE_CELLS = 1 << 16;

  /** A reference word and the hypothesis word that stands for it. */
  public record Step(int reference, int hypothesis) {
    public boolean isCorrect() {
      return reference == hypothesis;
    }

    public boolean isInsertion() {
      return reference == NO_WORD;
    }

    public boolean isDeletion() {
      return hypothesis == NO_WORD;
    }
  }

  private Alignment() {}

  /** An alignment with the fewest errors. */
  public static List<Step> of(int[] reference, int[] hypothesis) {
    return align(reference, hypothesis, false);
  }

  /** The alignment of NIST's sclite, whose weights favour matches and so may count more errors. */
  public static List<Step> asSclite(int[] reference, int[] hypothesis) {
    return align(reference, hypothesis, true);
  }

  /** For each word of {@code before} its place in {@code after}, or -1 if it is not kept there. */
  public static int[] keptPlaces(int[] before, int[] after) {
    int[] places = new int[before.length];
    int position = 0;
    int place = 0;
    for (Step step : of(before, after)) {
      if (!step.isInsertion()) {
        places[position++] = step.isCorrect() ? place : -1;
      }
      place += step.isDeletion() ? 0 : 1;
    }
    return places;
  }

  private static List<Step> align(int[] reference, int[] hypothesis, boolean asSclite) {
    int[] moves =
        (long) reference.length * hypothesis.length > TABLE_CELLS
            ? LongAlignment.moves(reference, hypothesis, asSclite, ALIGNED, INSERTED, DELETED)
            : moves(reference, hypothesis, asSclite ? 4 : 1, asSclite ? 3 : 1);
    List<Step> steps = new ArrayList<>(moves.length);
    int row = 0;
    int column = 0;
    for (int move : moves) {
      steps.add(
          new Step(
              move == INSERTED ? NO_WORD : reference[row++],
              move == DELETED ? NO_WORD : hypothesis[column++]));
    }
    return steps;
  }

  static int[] moves(int[] reference, int[] hypothesis, int substitutionCost, int gapCost) {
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
    IntArrayList path = new IntArrayList();
    for (int row = reference.length, column = hypothesis.length; row + column > 0; ) {
      byte move = moves[row][column];
      path.add(move);
      row -= move == INSERTED ? 0 : 1;
      column -= move == DELETED ? 0 : 1;
    }
    return IntArrays.reverse(path.toIntArray());
  }
}
