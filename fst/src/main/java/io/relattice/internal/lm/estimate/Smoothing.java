package io.relattice.internal.lm.estimate;

import java.util.Locale;

/** How probability is set aside for n-grams that a text lacks (Chen and Goodman, 1998). */
public enum Smoothing {
  /** Interpolated modified Kneser-Ney. */
  KNESER_NEY,
  /** Interpolated Witten-Bell. */
  WITTEN_BELL,
  /** Katz's back-off with Good-Turing discounts. */
  KATZ;

  /** As in options, such as {@code kneser-ney}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
