package io.relattice.internal.tune;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;
import java.util.function.IntSupplier;

/**
 * One utterance's hypotheses from all rounds, each with its word errors and its features. Feature 0
 * is the graph cost, whose weight is always 1.
 */
final class Candidates {
  private final int dimensions;
  private final LongOpenHashSet seen = new LongOpenHashSet();
  // Rows of features, less those of the first row: only differences matter, and floats hold them.
  private final FloatArrayList features = new FloatArrayList();
  private final IntArrayList errors = new IntArrayList();
  private double[] origin = {};

  Candidates(int dimensions) {
    this.dimensions = dimensions;
  }

  /** Adds a hypothesis, unless it is there already or a score rules it out. */
  void add(int[] wordIds, double acousticCost, double[] row, IntSupplier errorCount) {
    // The same words may come again on another path, once the acoustic scale has changed.
    long hash = Math.round(100 * acousticCost);
    for (int wordId : wordIds) {
      hash = HashCommon.murmurHash3(hash + 1) + wordId;
    }
    if (seen.add(hash) && Arrays.stream(row).allMatch(Double::isFinite)) {
      origin = errors.isEmpty() ? row : origin;
      for (int i = 0; i < dimensions; i++) {
        features.add((float) (row[i] - origin[i]));
      }
      errors.add(errorCount.getAsInt());
    }
  }

  int size() {
    return errors.size();
  }

  int errors(int index) {
    return errors.getInt(index);
  }

  double cost(int index, double[] weights) {
    float[] values = features.elements();
    double cost = 0;
    for (int i = 0, at = index * dimensions; i < weights.length; i++) {
      cost += weights[i] * values[at + i];
    }
    return cost;
  }

  /** The errors of the cheapest hypothesis; of equals, the first. */
  int errorsAt(double[] weights) {
    int found = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int index = 0; index < size(); index++) {
      double cost = cost(index, weights);
      if (cost < least) {
        least = cost;
        found = errors(index);
      }
    }
    return found;
  }

  /** Adds the covariance of the features among these hypotheses. */
  void addCovariance(double[][] sums) {
    float[] values = features.elements();
    double[] means = new double[dimensions];
    for (int at = 0; at < features.size(); at++) {
      means[at % dimensions] += (double) values[at] / size();
    }
    for (int at = 0; at < features.size(); at += dimensions) {
      for (int i = 0; i < dimensions; i++) {
        double deviation = (values[at + i] - means[i]) / size();
        for (int j = 0; j < dimensions; j++) {
          sums[i][j] += deviation * (values[at + j] - means[j]);
        }
      }
    }
  }
}
