package io.relattice.internal.tune;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The exact word errors along a line through the weights (Och, 2003). On it each hypothesis's cost
 * is linear, so an utterance's errors change only at the corners of their lower envelope. Not
 * thread-safe.
 */
final class LineSearch {
  /** A stretch of the line with the same number of errors. */
  record Plateau(double from, double to, long errors) {}

  private final List<Candidates> utterances;
  private final float[] intercepts;
  private final float[] slopes;
  private final int[] contenders;
  private final DoubleArrayList corners = new DoubleArrayList();
  private final IntArrayList changes = new IntArrayList();

  LineSearch(List<Candidates> utterances) {
    this.utterances = utterances;
    int longest = utterances.stream().mapToInt(Candidates::size).max().orElse(0);
    intercepts = new float[longest];
    slopes = new float[longest];
    contenders = new int[longest];
  }

  /** The plateaus of {@code weights + step × direction} for steps in the range, in order. */
  List<Plateau> along(double[] weights, double[] direction, double from, double to) {
    corners.clear();
    changes.clear();
    long errors = 0;
    for (Candidates candidates : utterances) {
      errors += candidates.size() == 0 ? 0 : addCorners(candidates, weights, direction, from, to);
    }
    int[] order = IntStream.range(0, corners.size()).toArray();
    DoubleArrays.quickSortIndirect(order, corners.elements(), 0, order.length);
    List<Plateau> plateaus = new ArrayList<>();
    double start = from;
    for (int i = 0; i < order.length; ) {
      double corner = corners.getDouble(order[i]);
      long change = 0;
      for (; i < order.length && corners.getDouble(order[i]) == corner; i++) {
        change += changes.getInt(order[i]);
      }
      if (change != 0) {
        plateaus.add(new Plateau(start, corner, errors));
        start = corner;
        errors += change;
      }
    }
    plateaus.add(new Plateau(start, to, errors));
    return plateaus;
  }

  /** Returns the errors at {@code from}. */
  private int addCorners(
      Candidates candidates, double[] weights, double[] direction, double from, double to) {
    candidates.computeCosts(weights, intercepts);
    candidates.computeCosts(direction, slopes);
    for (int i = 0; i < candidates.size(); i++) {
      contenders[i] = i;
    }
    int first = lowestAt(candidates.size(), from);
    split(candidates, first, lowestAt(candidates.size(), to), candidates.size(), from, to);
    return candidates.errors(first);
  }

  /**
   * Finds the corners between two lines of the envelope. Any other line of it passes below their
   * crossing, and few do, so this is linear in practice and needs no sorting.
   */
  private void split(
      Candidates candidates, int left, int right, int contenderCount, double from, double to) {
    if (left == right) {
      return;
    }
    double closing = (double) slopes[left] - slopes[right];
    double crossing =
        closing > 0
            ? Math.max(
                from, Math.min(to, ((double) intercepts[right] - intercepts[left]) / closing))
            : from;
    int below =
        moveAhead(
            contenderCount,
            crossing,
            Math.min(costAt(left, crossing), costAt(right, crossing)) - 1e-9);
    if (below > 0) {
      int lowest = lowestAt(below, crossing);
      split(candidates, left, lowest, below, from, crossing);
      split(candidates, lowest, right, below, crossing, to);
    } else if (candidates.errors(right) != candidates.errors(left)) {
      corners.add(crossing);
      changes.add(candidates.errors(right) - candidates.errors(left));
    }
  }

  /** Moves the contenders that cost less than the limit to the front, and counts them. */
  private int moveAhead(int contenderCount, double step, double limit) {
    int count = 0;
    for (int i = 0; i < contenderCount; i++) {
      if (costAt(contenders[i], step) < limit) {
        IntArrays.swap(contenders, i, count++);
      }
    }
    return count;
  }

  private int lowestAt(int contenderCount, double step) {
    int lowest = contenders[0];
    double least = costAt(lowest, step);
    for (int i = 1; i < contenderCount; i++) {
      double cost = costAt(contenders[i], step);
      if (cost < least || (cost == least && contenders[i] < lowest)) {
        least = cost;
        lowest = contenders[i];
      }
    }
    return lowest;
  }

  private double costAt(int index, double step) {
    return intercepts[index] + step * slopes[index];
  }
}
