package io.relattice.internal.vmm;

import io.relattice.internal.io.ByteOutput;

/** Smooths the predictions of the active features, and weighs them by their strengths. */
interface Mixture {
  /** A predictor for one thread. */
  Predictor predictor();

  void write(ByteOutput output);

  /** Predicts from the words that the templates reach, and from no others. */
  interface Predictor {
    /** The probability of the word at a position of a {@link PaddedText}. */
    double probability(int[] text, int position);

    /** In the last context, the weight of one recent word against that of all counted features. */
    default double recentWordWeight() {
      return 0;
    }
  }
}
