package io.relattice.internal.cli;

import io.relattice.internal.wsme.FeatureKinds;
import io.relattice.internal.wsme.Sampler;
import io.relattice.internal.wsme.WsmeSettings;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How a whole-sentence maximum entropy model is trained. */
final class WsmeOptions {
  static final int DEFAULT_ORDER = 3;
  private static final int DEFAULT_ITERATIONS = 18;

  @Option(
      names = "--order",
      paramLabel = "N",
      converter = Numbers.Count.class,
      description = "Longest n-gram, of the features and of an estimated prior (default: 3).")
  private @Nullable Integer order;

  @Option(
      names = "--features",
      paramLabel = "SET",
      description =
          "Joined by +: w (n-grams), d2 (distance-2 n-grams), triggers, length, and the TRF's types"
              + " and templates (default: "
              + FeatureKinds.DEFAULT
              + ").")
  private @Nullable String features;

  @Option(
      names = "--significance",
      paramLabel = "Z",
      converter = Numbers.NotNegative.class,
      description =
          "Standard deviations by which a feature's count must differ from the expected one"
              + " (default: 3).")
  private double significance = 3;

  @Option(
      names = "--max-features",
      paramLabel = "N",
      converter = Numbers.Count.class,
      description = "Most features to choose (default: 20000).")
  private int maxFeatures = 20_000;

  @Option(
      names = "--sigma",
      paramLabel = "X",
      converter = Numbers.Positive.class,
      description = "Standard deviation of the Gaussian penalty on weights (default: 0.5).")
  private double sigma = 0.5;

  @Option(
      names = "--max-weight",
      paramLabel = "X",
      converter = Numbers.Positive.class,
      description = "Keep each weight within X of 0 (default: no limit).")
  private double maxWeight = Double.POSITIVE_INFINITY;

  @Option(
      names = "--max-boost",
      paramLabel = "X",
      converter = Numbers.Positive.class,
      description = "No sentence gets more than X times its prior probability (default: 100).")
  private double maxBoost = 100;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "gradient (default), or iis for improved iterative scaling.")
  private WsmeSettings.Method method = WsmeSettings.Method.GRADIENT;

  @Mixin private SamplerOptions sampling = new SamplerOptions();

  @Option(
      names = "--iterations",
      paramLabel = "N",
      converter = Numbers.Count.class,
      description = "Times to sample and improve the weights (default: 18).")
  @Nullable Integer iterations;

  @Option(
      names = "--samples",
      paramLabel = "N",
      converter = Numbers.Count.class,
      description =
          "Samples in each iteration (default: one for each sentence of the text, from 4000 to"
              + " 30000; five times that with imh).")
  @Nullable Integer samples;

  @Option(
      names = "--z-samples",
      paramLabel = "N",
      converter = Numbers.Count.class,
      description = "Samples of the prior to estimate Z from (default: 500000).")
  private int normalizerSamples = 500_000;

  /** The order of an estimated prior. */
  int order() {
    return Objects.requireNonNullElse(order, DEFAULT_ORDER);
  }

  WsmeSettings settings(FeatureKinds kinds, int sentences) {
    if (maxBoost <= 1) {
      throw new UsageException(
          "--max-boost must be above 1, or the model could not differ from its prior");
    }
    Sampler sampler = sampling.sampler().orElse(Sampler.IMH);
    return new WsmeSettings(
        kinds,
        method,
        sampler,
        Objects.requireNonNullElse(iterations, DEFAULT_ITERATIONS),
        Objects.requireNonNullElse(samples, WsmeSettings.defaultSamples(sampler, sentences)),
        significance,
        maxFeatures,
        sigma,
        maxWeight,
        maxBoost,
        sampling.budget(),
        normalizerSamples);
  }

  FeatureKinds features(String defaultSet, int defaultOrder) {
    try {
      return FeatureKinds.parse(
          Objects.requireNonNullElse(features, defaultSet),
          Objects.requireNonNullElse(order, defaultOrder));
    } catch (IllegalArgumentException e) {
      throw new UsageException("--features and --order: " + e.getMessage());
    }
  }
}
