package io.relattice.internal.wsme;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The ceiling on the potential at which no sentence is more than a given factor likelier than under
 * the prior, and log Z under it.
 */
record Ceiling(double potential, double logZ) {
  private static final int HALVINGS = 30;

  /**
   * Solves exp(ceiling) / Z = {@code maxBoost} on samples of the prior. The left side rises with
   * the ceiling, from 1.
   */
  static Ceiling fit(
      Target target, double maxBoost, int samples, SplittableRandom random, int threads) {
    DoubleArrayList drawn = new DoubleArrayList();
    Batches.potentials(
        target.withCeiling(Double.POSITIVE_INFINITY), samples, random, threads, drawn::add);
    double[] potentials = drawn.toDoubleArray();
    double low = Arrays.stream(potentials).min().orElseThrow();
    double high = Arrays.stream(potentials).max().orElseThrow() + Math.log(maxBoost);
    for (int i = 0; i < HALVINGS; i++) {
      double middle = (low + high) / 2;
      if (boost(potentials, middle) > maxBoost) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return new Ceiling(low, low - Math.log(boost(potentials, low)));
  }

  private static double boost(double[] potentials, double ceiling) {
    double sum = 0;
    for (double potential : potentials) {
      sum += Math.exp(Math.min(0, potential - ceiling));
    }
    return potentials.length / sum;
  }
}
