package io.relattice.internal.trf;

import io.relattice.internal.features.Template;
import io.relattice.internal.field.ForwardPass;
import io.relattice.internal.field.Normalizers;
import io.relattice.internal.field.SamplerKind;
import java.util.List;
import java.util.OptionalInt;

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
  public static final String DEFAULT_FEATURES = "w+c";
  public static final int DEFAULT_ORDER = 4;
  public static final int DEFAULT_CLASSES = 200;
  public static final int DEFAULT_MAX_LENGTH = 100;

  public static final int DEFAULT_PARTICLES = 4000;

  /** What {@code train trf} does with these features if it is told nothing else. */
  public static TrfSettings usual(List<Template> templates, int sentences, long seed) {
    int epochs = Recipe.FAST.epochs();
    Approximation recipe = Recipe.FAST.approximation(epochs);
    boolean hasClasses = templates.stream().anyMatch(Template::usesClasses);
    return new TrfSettings(
        templates,
        List.of(0),
        DEFAULT_MAX_LENGTH,
        Method.SA,
        epochs,
        Recipe.l2(epochs, sentences),
        recipe.with(
            recipe.iterations, recipe.samples, hasClasses ? recipe.sampler : SamplerKind.WORD),
        ForwardPass.appliesTo(templates) ? Normalizers.Method.EXACT : Normalizers.Method.SMC,
        DEFAULT_PARTICLES,
        seed);
  }

  /** The same with other numbers of iterations and of samples in each, where they are given. */
  public TrfSettings sampling(OptionalInt iterations, OptionalInt samples) {
    Approximation other =
        approximation.with(
            iterations.orElse(approximation.iterations),
            samples.orElse(approximation.samples),
            approximation.sampler);
    return new TrfSettings(
        templates, cutoffs, maxLength, method, epochs, l2, other, normalizer, effort, seed);
  }

  public TrfSettings withEffort(int other) {
    return new TrfSettings(
        templates, cutoffs, maxLength, method, epochs, l2, approximation, normalizer, other, seed);
  }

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
      double stopThreshold) {
    private Approximation with(int mostIterations, int sampleCount, SamplerKind kind) {
      return new Approximation(
          mostIterations,
          sampleCount,
          chains,
          kind,
          rates,
          rescaling,
          miniBatches,
          steadied,
          stopThreshold);
    }
  }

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
