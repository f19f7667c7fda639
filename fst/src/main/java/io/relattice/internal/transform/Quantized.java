package io.relattice.internal.transform;

/** Decides which costs count as equal when states are merged. */
final class Quantized {
  // Four times finer than OpenFst's and Kaldi's delta, and still above the rounding of a float.
  private static final double STEPS_PER_UNIT = 4096;

  private Quantized() {}

  static long of(double cost) {
    return Math.round(cost * STEPS_PER_UNIT);
  }
}
