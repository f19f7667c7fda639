package io.relattice.internal.trf;

import io.relattice.internal.field.SamplerKind;
import io.relattice.internal.trf.TrfSettings.Approximation;
import io.relattice.internal.trf.TrfSettings.Rates;
import io.relattice.internal.trf.TrfSettings.Rescaling;

/** The settings that options start from. */
public enum Recipe {
  /** Starts from a next-word model, and then only corrects it. */
  FAST(7, 300),
  /** Section 7 of Wang, Ou and Tan (2018). */
  PAPER(0, 8);

  // The penalty times the number of sentences. The paper's μ of 4e-5 is for 42,068 of them.
  private static final double PRECISION_AROUND_ZERO = 4e-5 * 42_068;
  private static final double LEAST_PRECISION_AROUND_START = 30;
  // Only frequent features may leave the start. Gibbs chains rarely enter the long phrases that a
  // text repeats, so a weak penalty lets those gain mass that neither the samples nor ζ notice.
  private static final double L2_AROUND_START = 0.07;

  private final int epochs;
  private final int chains;

  Recipe(int epochs, int chains) {
    this.epochs = epochs;
    this.chains = chains;
  }

  public int epochs() {
    return epochs;
  }

  /** The schedule is short after a start of some epochs, and the paper's after none. */
  public Approximation approximation(int startEpochs) {
    boolean warm = startEpochs > 0;
    return new Approximation(
        warm ? 1000 : 20_000,
        300,
        chains,
        SamplerKind.CLASS,
        new Rates(3000, warm ? 500 : 2000, 0.8, 0.6),
        Rescaling.VARIANCE,
        false,
        this == FAST,
        1e-4);
  }

  /** The penalty's weight: strong if it draws towards a fitted start, and weak if towards zero. */
  public static double l2(int startEpochs, int sentences) {
    return startEpochs > 0
        ? Math.max(L2_AROUND_START, LEAST_PRECISION_AROUND_START / sentences)
        : PRECISION_AROUND_ZERO / sentences;
  }
}
