package io.relattice.internal.options;

import io.relattice.internal.field.SamplerKind;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.internal.trf.TrfSettings.Approximation;
import io.relattice.internal.trf.TrfSettings.Rates;
import io.relattice.internal.trf.TrfSettings.Rescaling;
import java.util.List;

/** The options of a TRF's stochastic approximation. Each overrides one value of the recipe. */
public final class ApproximationOptions {
  public static final Setting<Integer> ITERATIONS =
      Setting.natural(
          "iterations", "N", "Most iterations (default: 1000; from zero weights, 20000).");
  public static final Setting<Integer> SAMPLES =
      Setting.count("samples", "K", "Sentences drawn in each iteration (default: 300).");
  private static final Setting<Integer> CHAINS =
      Setting.count(
          "chains", "N", "Markov chains that draw them, at most K (fast: 300; paper: 8).");
  public static final Setting<SamplerKind> SAMPLER =
      Setting.choice(
          "sampler",
          "KIND",
          "class: a class and then its word (default if there are classes); word: exact Gibbs"
              + " steps.",
          List.of(SamplerKind.values()));
  private static final Setting<Double> RATE_OFFSET =
      Setting.notNegative(
          "rate-offset", "TC", "The weights' learning rate is 1 / (TC + t^BETA) (default: 3000).");
  private static final Setting<Double> RATE_DECAY =
      Setting.notNegative("rate-decay", "BETA", "That exponent (default: 0.8).");
  private static final Setting<Double> ZETA_DECAY =
      Setting.notNegative(
          "zeta-decay", "BETA", "The normalizers' learning rate is 1 / t^BETA (default: 0.6).");
  private static final Setting<Integer> FIRST_STAGE =
      Setting.count(
          "first-stage",
          "T0",
          "Iterations after which the rates fall as 1 / t, and training may stop (default: 500;"
              + " from zero weights, 2000).");
  private static final Setting<Rescaling> RESCALE =
      Setting.choice(
          "rescale",
          "BY",
          "variance: of the features in the text (default); hessian: an online estimate.",
          List.of(Rescaling.values()));
  private static final Setting<Boolean> MINI_BATCHES =
      Setting.flag(
          "mini-batches", "Compare with K training sentences in each iteration, not with all.");
  private static final Setting<Double> STOP_THRESHOLD =
      Setting.notNegative(
          "stop-threshold",
          "S",
          "Stop once the gap between training and dev log-likelihood grows by less in 100"
              + " iterations (default: 1e-4; 0: never).");
  public static final Section SECTION =
      Section.of(
          "Stochastic approximation",
          ITERATIONS,
          SAMPLES,
          CHAINS,
          SAMPLER,
          RATE_OFFSET,
          RATE_DECAY,
          ZETA_DECAY,
          FIRST_STAGE,
          RESCALE,
          MINI_BATCHES,
          STOP_THRESHOLD);

  private ApproximationOptions() {}

  public static Approximation over(Run run, Approximation recipe, boolean hasClasses) {
    Rates rates = recipe.rates();
    return new Approximation(
        run.find(ITERATIONS).orElse(recipe.iterations()),
        run.find(SAMPLES).orElse(recipe.samples()),
        run.find(CHAINS).orElse(recipe.chains()),
        run.find(SAMPLER).orElse(hasClasses ? recipe.sampler() : SamplerKind.WORD),
        new Rates(
            run.find(RATE_OFFSET).orElse(rates.offset()),
            run.find(FIRST_STAGE).orElse(rates.firstStage()),
            run.find(RATE_DECAY).orElse(rates.weightDecay()),
            run.find(ZETA_DECAY).orElse(rates.zetaDecay())),
        run.find(RESCALE).orElse(recipe.rescaling()),
        run.get(MINI_BATCHES),
        recipe.steadied(),
        run.find(STOP_THRESHOLD).orElse(recipe.stopThreshold()));
  }
}
