package io.relattice.internal.ctc;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.List;
import java.util.Locale;

/**
 * The frames of one recording, each with only its likelier columns, so that memory does not depend
 * on the number of tokens. A frame's best column comes first.
 */
final class Frames {
  /** What the numbers of a matrix are. */
  enum Kind {
    PROBABILITIES,
    LOG_PROBABILITIES,
    LOGITS;

    /** Half precision leaves a sum this far from one. */
    private static final double ROUNDING = 0.02;

    static Kind of(List<float[]> rows) {
      boolean areProbabilities = true;
      boolean areLogarithms = true;
      for (float[] row : rows) {
        double sum = 0;
        double powers = 0;
        for (float value : row) {
          areProbabilities &= value >= 0;
          sum += value;
          powers += value > -20 ? Math.exp(value) : 0;
        }
        areProbabilities &= Math.abs(sum - 1) < ROUNDING;
        areLogarithms &= Math.abs(powers - 1) < ROUNDING;
      }
      return areProbabilities ? PROBABILITIES : areLogarithms ? LOG_PROBABILITIES : LOGITS;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  private static final int MOST_COLUMNS = 32;

  /** A logit this far below the best adds nothing to a sum. */
  private static final float NEGLIGIBLE = 20;

  final String id;
  final Kind kind;
  private final int width;
  private final float beam;

  // By frame: its first cell, and the cost of its best column.
  final IntArrayList firstCells = IntArrayList.of(0);
  final FloatArrayList bestCosts = new FloatArrayList();

  // By cell: the column, and its probability over that of the frame's best.
  final IntArrayList columns = new IntArrayList();
  final FloatArrayList shares = new FloatArrayList();

  /** Columns that cost {@code beam} more than a frame's best are left out. */
  Frames(String id, int width, Kind kind, double beam) {
    this.id = id;
    this.width = width;
    this.kind = kind;
    this.beam = (float) beam;
  }

  int count() {
    return bestCosts.size();
  }

  int width() {
    return width;
  }

  /** For each column, the frames in which it is best. */
  int[] wins() {
    int[] wins = new int[width];
    for (int frame = 0; frame < count(); frame++) {
      wins[columns.getInt(firstCells.getInt(frame))]++;
    }
    return wins;
  }

  /** Changes the row. Returns false if it has a NaN, or no finite best value. */
  boolean add(float[] row) {
    if (kind == Kind.PROBABILITIES) {
      for (int column = 0; column < width; column++) {
        row[column] = (float) Math.log(row[column]);
      }
    }
    int best = 0;
    float top = Float.NEGATIVE_INFINITY;
    float second = Float.NEGATIVE_INFINITY;
    for (int column = 0; column < width; column++) {
      float value = row[column];
      if (!(value <= second)) {
        if (Float.isNaN(value)) {
          return false;
        }
        second = value > top ? top : value;
        best = value > top ? column : best;
        top = value > top ? value : top;
      }
    }
    if (Float.isInfinite(top)) {
      return false;
    }
    columns.add(best);
    shares.add(1);
    if (second > top - beam) {
      addOthers(row, best, top - beam);
    }
    firstCells.add(columns.size());
    bestCosts.add(kind == Kind.LOGITS ? logOfSum(row, top) : -top);
    return true;
  }

  private void addOthers(float[] row, int best, float least) {
    int first = columns.size();
    for (int column = 0; column < width; column++) {
      if (row[column] > least && column != best) {
        columns.add(column);
      }
    }
    if (columns.size() - first >= MOST_COLUMNS) {
      IntArrays.mergeSort(
          columns.elements(),
          first,
          columns.size(),
          (one, other) -> Float.compare(row[other], row[one]));
      columns.size(first + MOST_COLUMNS - 1);
    }
    for (int cell = first; cell < columns.size(); cell++) {
      shares.add((float) Math.exp(row[columns.getInt(cell)] - row[best]));
    }
  }

  private static float logOfSum(float[] row, float top) {
    double sum = 0;
    for (float value : row) {
      sum += value > top - NEGLIGIBLE ? Math.exp(value - top) : 0;
    }
    return (float) Math.log(sum);
  }
}
