package io.relattice.internal.wsme;

import java.util.Locale;

/** How sentences are drawn from a model. */
public enum Sampler {
  /** Independence Metropolis-Hastings: approximate, and correlated. */
  IMH,
  /** Coupling from the past: exact, and independent. */
  PERFECT;

  /** The most steps that a perfect sample may go back, unless the user says otherwise. */
  public static final int DEFAULT_BUDGET = 1_000_000;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
