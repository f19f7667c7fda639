package io.relattice.internal.trf;

import io.relattice.internal.field.SamplerKind;
import io.relattice.internal.trf.TrfSettings.Approximation;
import io.relattice.internal.trf.TrfSettings.Rates;
import io.relattice.internal.trf.TrfSettings.Rescaling;

/** The settings that options start from. */
public enum Recipe {
  /** Starts from a next-word model, and then only corrects it. */
  FAST(
      5,
      30,
      new Approximation(
          1000,
          300,
          300,
          SamplerKind.CLASS,
          new Rates(3000, 500, 0.8, 0.6),
          Rescaling.VARIANCE,
          false,
          true,
          1e-4)),
  /** Section 7 of Wang, Ou and Tan (2018). Its μ of 4e-5 is for 42,068 sentences. */
  PAPER(
      0,
      1.6827,
      new Approximation(
          20_000,
          300,
          8,
          SamplerKind.CLASS,
          new Rates(3000, 2000, 0.8, 0.6),
          Rescaling.VARIANCE,
          false,
          false,
          1e-4));

  private final int epochs;
  private final double precision;

  @SuppressWarnings("ImmutableEnumChecker") // A record of values.
  private final Approximation approximation;

  Recipe(int epochs, double precision, Approximation approximation) {
    this.epochs = epochs;
    this.precision = precision;
    this.approximation = approximation;
  }

  public int epochs() {
    return epochs;
  }

  public Approximation approximation() {
    return approximation;
  }

  /** The penalty's weight: strong if it draws towards a fitted start, and weak if towards zero. */
  public static double l2(int epochs, int sentences) {
    return (epochs > 0 ? FAST : PAPER).precision / sentences;
  }
}
