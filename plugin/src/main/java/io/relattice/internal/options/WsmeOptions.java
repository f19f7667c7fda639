package io.relattice.internal.options;

import io.relattice.error.UsageException;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.internal.wsme.FeatureKinds;
import io.relattice.internal.wsme.Sampler;
import io.relattice.internal.wsme.WsmeSettings;
import java.util.List;

/** How a whole-sentence maximum entropy model is trained. */
public final class WsmeOptions {
  private static final Setting<Integer> ORDER =
      Setting.count(
              "order",
              "N",
              "Longest n-gram, of the features and of an estimated prior (default: 3).")
          .inShortHelp();
  private static final Setting<String> FEATURES =
      Setting.text(
              "features",
              "SET",
              "Joined by +: w (n-grams), d2 (distance-2 n-grams), triggers, length, and the TRF's"
                  + " types and templates (default: "
                  + FeatureKinds.DEFAULT
                  + ").")
          .inShortHelp();
  private static final Setting<Double> SIGNIFICANCE =
      Setting.notNegative(
              "significance",
              "Z",
              "Standard deviations by which a feature's count must differ from the expected one"
                  + " (default: 3).")
          .orElse(3.0);
  private static final Setting<Integer> MAX_FEATURES =
      Setting.count("max-features", "N", "Most features to choose (default: 20000).")
          .orElse(20_000);
  private static final Setting<Double> SIGMA =
      Setting.positive(
              "sigma", "X", "Standard deviation of the Gaussian penalty on weights (default: 0.5).")
          .orElse(0.5);
  private static final Setting<Double> MAX_WEIGHT =
      Setting.positive("max-weight", "X", "Keep each weight within X of 0 (default: no limit).")
          .orElse(Double.POSITIVE_INFINITY);
  private static final Setting<Double> MAX_BOOST =
      Setting.positive(
              "max-boost",
              "X",
              "No sentence gets more than X times its prior probability (default: 100).")
          .orElse(100.0);
  private static final Setting<WsmeSettings.Method> METHOD =
      Setting.choice(
              "method",
              "NAME",
              "gradient (default), or iis for improved iterative scaling.",
              List.of(WsmeSettings.Method.values()))
          .orElse(WsmeSettings.Method.GRADIENT);
  public static final Setting<Integer> ITERATIONS =
      Setting.count("iterations", "N", "Times to sample and improve the weights (default: 18).");
  public static final Setting<Integer> SAMPLES =
      Setting.count(
          "samples",
          "N",
          "Samples in each iteration (default: one for each sentence of the text, from 4000 to"
              + " 30000; five times that with imh).");
  private static final Setting<Integer> Z_SAMPLES =
      Setting.count("z-samples", "N", "Samples of the prior to estimate Z from (default: 500000).")
          .orElse(500_000);
  public static final Section FEATURE_SET =
      Section.of("Model", ORDER, FEATURES, ITERATIONS, SAMPLES);
  public static final Section OVER_NGRAMS =
      Section.of(
          "With an n-gram prior",
          SIGNIFICANCE,
          MAX_FEATURES,
          SIGMA,
          MAX_WEIGHT,
          MAX_BOOST,
          METHOD,
          SamplerOptions.SAMPLER,
          SamplerOptions.BUDGET,
          Z_SAMPLES);

  private WsmeOptions() {}

  public static final int DEFAULT_ORDER = 3;
  private static final int DEFAULT_ITERATIONS = 18;

  /** The order of an estimated prior. */
  public static int order(Run run) {
    return run.find(ORDER).orElse(DEFAULT_ORDER);
  }

  public static WsmeSettings settings(Run run, FeatureKinds kinds, int sentences) {
    if (run.get(MAX_BOOST) <= 1) {
      throw new UsageException(
          "--max-boost must be above 1, or the model could not differ from its prior");
    }
    Sampler sampler = SamplerOptions.sampler(run).orElse(Sampler.IMH);
    return new WsmeSettings(
        kinds,
        run.get(METHOD),
        sampler,
        run.find(ITERATIONS).orElse(DEFAULT_ITERATIONS),
        run.find(SAMPLES).orElse(WsmeSettings.defaultSamples(sampler, sentences)),
        run.get(SIGNIFICANCE),
        run.get(MAX_FEATURES),
        run.get(SIGMA),
        run.get(MAX_WEIGHT),
        run.get(MAX_BOOST),
        SamplerOptions.budget(run),
        run.get(Z_SAMPLES));
  }

  public static FeatureKinds features(Run run, String defaultSet, int defaultOrder) {
    try {
      return FeatureKinds.parse(
          run.find(FEATURES).orElse(defaultSet), run.find(ORDER).orElse(defaultOrder));
    } catch (IllegalArgumentException e) {
      throw new UsageException("--features and --order: " + e.getMessage());
    }
  }
}
