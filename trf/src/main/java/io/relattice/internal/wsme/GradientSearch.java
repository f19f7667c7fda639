package io.relattice.internal.wsme;

import io.relattice.internal.optimize.Lbfgs;
import io.relattice.internal.optimize.Objective;
import java.util.Arrays;
import java.util.stream.IntStream;

/** L-BFGS on the {@link SampledLikelihood}, held near the weights that the sample was drawn at. */
final class GradientSearch implements Objective {
  private static final int STEPS_PER_SAMPLE = 15;
  private static final int MOST_HALVINGS = 10;
  // The sample says little about a feature that it has fewer times than this.
  private static final double AMPLE_COUNT = 50;

  private final SampledLikelihood likelihood;
  private final double[] curvatures;
  private final double[] dampings;
  private final boolean[] held;

  private GradientSearch(SampledLikelihood likelihood) {
    this.likelihood = likelihood;
    double[] origin = likelihood.origin;
    double[] expected = likelihood.sample.means();
    curvatures = new double[origin.length];
    dampings = new double[origin.length];
    held = new boolean[origin.length];
    for (int i = 0; i < origin.length; i++) {
      double rate = (expected[i] + likelihood.observed[i]) / 2;
      dampings[i] = rate / (1 + expected[i] * likelihood.effectiveSize() / AMPLE_COUNT);
      curvatures[i] = rate + dampings[i] + likelihood.precision;
      held[i] =
          Math.abs(origin[i]) >= likelihood.maxWeight
              && origin[i]
                      * (likelihood.observed[i] - expected[i] - likelihood.precision * origin[i])
                  > 0;
    }
  }

  /**
   * Better weights. The optimum of a sample is the more noise the more weights it has to fit, so
   * only a part of the way there is taken.
   */
  static double[] improve(SampledLikelihood likelihood) {
    double[] origin = likelihood.origin;
    double[] optimum = search(likelihood);
    double part = likelihood.effectiveSize() / (likelihood.effectiveSize() + origin.length / 2.0);
    return IntStream.range(0, origin.length)
        .mapToDouble(i -> likelihood.clamp(origin[i] + part * (optimum[i] - origin[i])))
        .toArray();
  }

  /** The best weights that the sample can speak for. */
  private static double[] search(SampledLikelihood likelihood) {
    GradientSearch objective = new GradientSearch(likelihood);
    Lbfgs search = Lbfgs.start(objective, likelihood.origin, objective.curvatures);
    double[] trusted = likelihood.origin;
    while (search.iterations() < STEPS_PER_SAMPLE && search.step()) {
      double[] weights = search.point().clone();
      if (!likelihood.isTrustedAt(weights)) {
        return retreat(likelihood, weights, trusted);
      }
      trusted = weights;
    }
    return trusted;
  }

  private static double[] retreat(
      SampledLikelihood likelihood, double[] weights, double[] trusted) {
    for (int halving = 0; halving < MOST_HALVINGS; halving++) {
      Arrays.setAll(weights, i -> (weights[i] + trusted[i]) / 2);
      if (likelihood.isTrustedAt(weights)) {
        return weights;
      }
    }
    return trusted;
  }

  /** Damping vanishes at the origin, so it slows training without moving its end. */
  @Override
  public double evaluate(double[] weights, double[] gradient) {
    double value = likelihood.evaluate(weights, gradient);
    for (int i = 0; i < weights.length; i++) {
      double change = weights[i] - likelihood.origin[i];
      value += dampings[i] * change * change / 2;
      gradient[i] = held[i] ? 0 : gradient[i] + dampings[i] * change;
    }
    return value;
  }
}
