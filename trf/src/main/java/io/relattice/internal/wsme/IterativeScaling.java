package io.relattice.internal.wsme;

import java.util.stream.IntStream;

/** Improved iterative scaling: equations 3 and 4 of the paper, with the Gaussian penalty. */
final class IterativeScaling {
  private static final int STEPS_PER_SAMPLE = 10;
  private static final int NEWTON_STEPS = 3;

  private IterativeScaling() {}

  /** Better weights, after as many steps as the sample can speak for. */
  static double[] improve(SampledLikelihood likelihood) {
    double[] weights = step(likelihood, likelihood.origin);
    for (int step = 1; step < STEPS_PER_SAMPLE && likelihood.isTrustedAt(weights); step++) {
      weights = step(likelihood, weights);
    }
    return weights;
  }

  /**
   * Solves E[f exp(δ f#)] = observed − precision × (weight + δ) for each feature's δ, where f# is
   * the sum of all features.
   */
  static double[] step(SampledLikelihood likelihood, double[] weights) {
    int[][] rows = likelihood.sample.rows;
    double[] shares = likelihood.sharesAt(weights);
    double meanTotal =
        IntStream.range(0, rows.length).mapToDouble(row -> shares[row] * rows[row].length).sum();
    double[] deltas = new double[weights.length];
    for (int newton = 0; newton < NEWTON_STEPS; newton++) {
      double[] expected = new double[weights.length];
      double[] slopes = new double[weights.length];
      for (int row = 0; row < rows.length; row++) {
        int total = rows[row].length;
        for (int feature : rows[row]) {
          double term = shares[row] * Math.exp(deltas[feature] * total);
          expected[feature] += term;
          slopes[feature] += term * total;
        }
      }
      for (int i = 0; i < deltas.length; i++) {
        double excess =
            expected[i] + likelihood.precision * (weights[i] + deltas[i]) - likelihood.observed[i];
        // Newton's method overshoots on an exponential, most of all for a feature that the sample
        // lacks.
        double longest = 1 / Math.max(1, expected[i] > 0 ? slopes[i] / expected[i] : meanTotal);
        deltas[i] -=
            Math.max(-longest, Math.min(longest, excess / (slopes[i] + likelihood.precision)));
      }
    }
    return IntStream.range(0, weights.length)
        .mapToDouble(i -> likelihood.clamp(weights[i] + deltas[i]))
        .toArray();
  }
}
