package io.relattice.internal.crf;

import io.relattice.internal.numerics.Decimals;
import java.io.Serializable;

/**
 * What is summed over the training lattices.
 *
 * @param margin how much cheaper each word error makes a path in training, so that the oracle has
 *     to win by that much
 */
public record Loss(Kind kind, double margin) implements Serializable {
  /** The quantity for one lattice. */
  public enum Kind {
    /** Minus the logarithm of the oracle path's probability. */
    LIKELIHOOD,
    /** The expected word errors beyond the oracle's. */
    EXPECTED_ERRORS,
    /**
     * No loss: each arc's "slope" is the variance of whether it is taken, an estimate of the
     * curvature.
     */
    VARIANCE
  }

  /** Such as "likelihood" or "margin 1". */
  public String describe() {
    String withMargin = "margin " + Decimals.format((float) margin);
    if (kind == Kind.EXPECTED_ERRORS) {
      return "expected errors" + (margin == 0 ? "" : ", " + withMargin);
    }
    return margin == 0 ? "likelihood" : withMargin;
  }
}
