package io.relattice.internal.vmm;

/** Turns strengths into mixture weights. */
final class Softmax {
  /** Keeps each weight above zero, and so each probability, however far strengths are apart. */
  private static final double LOWEST_EXPONENT = -200;

  private Softmax() {}

  /**
   * Replaces each strength by a number in proportion to its exponential, and returns their sum.
   * Negative infinity marks an inactive feature.
   */
  static double exponentiate(double[] strengths) {
    double largest = Double.NEGATIVE_INFINITY;
    for (double strength : strengths) {
      largest = Math.max(largest, strength);
    }
    double sum = 0;
    for (int i = 0; i < strengths.length; i++) {
      strengths[i] =
          strengths[i] == Double.NEGATIVE_INFINITY
              ? 0
              : Math.exp(Math.max(LOWEST_EXPONENT, strengths[i] - largest));
      sum += strengths[i];
    }
    return sum;
  }
}
