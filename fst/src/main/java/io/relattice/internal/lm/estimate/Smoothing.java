package io.relattice.internal.lm.estimate;

/** How probability is set aside for n-grams that a text lacks (Chen and Goodman, 1998). */
public enum Smoothing {
  /** Interpolated modified Kneser-Ney. */
  KNESER_NEY,
  /** Interpolated Witten-Bell. */
  WITTEN_BELL,
  /** Katz's back-off with Good-Turing discounts. */
  KATZ
}
