package io.relattice.internal.trf;

import io.relattice.internal.features.Template;
import io.relattice.internal.field.Normalizers;
import io.relattice.internal.field.SamplerKind;
import java.util.List;

/**
 * How a TRF is trained.
 *
 * @param cutoffs features of 1, 2, … slots must occur more often than this; the last holds for the
 *     rest
 * @param maxLength longer sentences share one model
 * @param epochs of the conditional start; 0 starts from zero weights
 * @param l2 μ, the penalty's weight against the mean log-likelihood of a sentence
 * @param normalizer how the final normalizers are found
 * @param effort particles in each sweep of SMC, or distributions of AIS
 */
public record TrfSettings(
    List<Template> templates,
    List<Integer> cutoffs,
    int maxLength,
    Method method,
    int epochs,
    double l2,
    Approximation approximation,
    Normalizers.Method normalizer,
    int effort,
    long seed) {
  /** How the weights are fitted. */
  public enum Method {
    /** Augmented stochastic approximation. */
    SA,
    /** L-BFGS on exact gradients; for word n-grams only. */
    EXACT
  }

  /** What each feature's gradient is divided by. */
  public enum Rescaling {
    /** Its variance in the training text (2018). */
    VARIANCE,
    /** A running estimate of its variance under the model (2015). */
    HESSIAN
  }

  /**
   * The settings of stochastic approximation.
   *
   * @param iterations the most; this also bounds L-BFGS
   * @param samples K, the sentences drawn in each iteration
   * @param miniBatches whether each iteration sees K training sentences rather than all
   * @param steadied whether samples are weighted to the text's mean length, rare lengths are
   *     visited more often, and the second stage is averaged
   * @param stopThreshold the least growth of the gap between training and dev likelihood
   */
  public record Approximation(
      int iterations,
      int samples,
      int chains,
      SamplerKind sampler,
      Rates rates,
      Rescaling rescaling,
      boolean miniBatches,
      boolean steadied,
      double stopThreshold) {}

  /** The two-stage learning rates: equations 24 and 25 of Wang, Ou and Tan (2018). */
  public record Rates(double offset, int firstStage, double weightDecay, double zetaDecay) {
    double ofWeights(int iteration) {
      return 1 / (offset + slowness(iteration, weightDecay));
    }

    double ofZeta(int iteration, double zetaOffset) {
      return 1 / (zetaOffset + slowness(iteration, zetaDecay));
    }

    private double slowness(int iteration, double decay) {
      return Math.pow(Math.min(iteration, firstStage), decay) + Math.max(0, iteration - firstStage);
    }
  }
}
