package io.relattice.internal.cli;

import static java.util.Objects.requireNonNullElse;

import io.relattice.internal.field.SamplerKind;
import io.relattice.internal.trf.TrfSettings.Approximation;
import io.relattice.internal.trf.TrfSettings.Rates;
import io.relattice.internal.trf.TrfSettings.Rescaling;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of a TRF's stochastic approximation. Each overrides one value of the recipe. */
final class ApproximationOptions {
  @Option(
      names = "--iterations",
      paramLabel = "N",
      converter = Numbers.Natural.class,
      description = "Most iterations (default: 1000; from zero weights, 20000).")
  @Nullable Integer iterations;

  @Option(
      names = "--samples",
      paramLabel = "K",
      converter = Numbers.Count.class,
      description = "Sentences drawn in each iteration (default: 300).")
  @Nullable Integer samples;

  @Option(
      names = "--chains",
      paramLabel = "N",
      converter = Numbers.Count.class,
      description = "Markov chains that draw them, at most K (fast: 300; paper: 8).")
  private @Nullable Integer chains;

  @Option(
      names = "--sampler",
      paramLabel = "KIND",
      description =
          "class: a class and then its word (default if there are classes); word: exact Gibbs"
              + " steps.")
  @Nullable SamplerKind sampler;

  @Option(
      names = "--rate-offset",
      paramLabel = "TC",
      converter = Numbers.NotNegative.class,
      description = "The weights' learning rate is 1 / (TC + t^BETA) (default: 3000).")
  private @Nullable Double offset;

  @Option(
      names = "--rate-decay",
      paramLabel = "BETA",
      converter = Numbers.NotNegative.class,
      description = "That exponent (default: 0.8).")
  private @Nullable Double weightDecay;

  @Option(
      names = "--zeta-decay",
      paramLabel = "BETA",
      converter = Numbers.NotNegative.class,
      description = "The normalizers' learning rate is 1 / t^BETA (default: 0.6).")
  private @Nullable Double zetaDecay;

  @Option(
      names = "--first-stage",
      paramLabel = "T0",
      converter = Numbers.Count.class,
      description =
          "Iterations after which the rates fall as 1 / t, and training may stop (default: 500;"
              + " from zero weights, 2000).")
  private @Nullable Integer firstStage;

  @Option(
      names = "--rescale",
      paramLabel = "BY",
      description = "variance: of the features in the text (default); hessian: an online estimate.")
  private @Nullable Rescaling rescaling;

  @Option(
      names = "--mini-batches",
      description = "Compare with K training sentences in each iteration, not with all.")
  private boolean miniBatches;

  @Option(
      names = "--stop-threshold",
      paramLabel = "S",
      converter = Numbers.NotNegative.class,
      description =
          "Stop once the gap between training and dev log-likelihood grows by less in 100"
              + " iterations (default: 1e-4; 0: never).")
  private @Nullable Double stopThreshold;

  Approximation over(Approximation recipe, boolean hasClasses) {
    Rates rates = recipe.rates();
    return new Approximation(
        requireNonNullElse(iterations, recipe.iterations()),
        requireNonNullElse(samples, recipe.samples()),
        requireNonNullElse(chains, recipe.chains()),
        requireNonNullElse(sampler, hasClasses ? recipe.sampler() : SamplerKind.WORD),
        new Rates(
            requireNonNullElse(offset, rates.offset()),
            requireNonNullElse(firstStage, rates.firstStage()),
            requireNonNullElse(weightDecay, rates.weightDecay()),
            requireNonNullElse(zetaDecay, rates.zetaDecay())),
        requireNonNullElse(rescaling, recipe.rescaling()),
        miniBatches,
        recipe.steadied(),
        requireNonNullElse(stopThreshold, recipe.stopThreshold()));
  }
}
