package io.relattice.internal.options;

import io.relattice.internal.lm.BackoffModel;
import io.relattice.internal.lm.EntropyPruner;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;

/** The pruning of a back-off model before it is written. */
public final class PruneOptions {
  private static final Setting<Integer> PRUNE_TO =
      Setting.count("prune-to", "N", "Keep the N n-grams that matter most, by relative entropy.")
          .inShortHelp();
  private static final Setting<Double> PRUNE =
      Setting.probability(
          "prune",
          "THRESHOLD",
          "Remove each n-gram whose loss raises perplexity by less than this share, such as 1e-7.");
  public static final Section SECTION = Section.of("Pruning back-off models", PRUNE_TO, PRUNE);

  private PruneOptions() {}

  public static boolean isGiven(Run run) {
    return run.has(PRUNE) || run.has(PRUNE_TO);
  }

  /** The model itself if no pruning was asked for. */
  public static BackoffModel apply(Run run, BackoffModel model) {
    return isGiven(run)
        ? EntropyPruner.prune(
            model,
            run.find(PRUNE).orElse(0.0),
            run.has(PRUNE_TO) ? run.get(PRUNE_TO) : Long.MAX_VALUE,
            run.log())
        : model;
  }
}
