package io.relattice.internal.options;

import io.relattice.error.UsageException;
import io.relattice.internal.io.Limits;
import io.relattice.internal.recipe.PerceptronSettings;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;

/** The options of the perceptron, alone or as the CRF's first stage. */
public final class PerceptronOptions {
  public static final Setting<Integer> ORDER =
      Setting.count("order", "N", "Words in the longest n-gram (default: 3).").inShortHelp();
  private static final Setting<Double> ALPHA0 =
      Setting.positive(
          "alpha0",
          "X",
          "The perceptron's weight of the lattice's own costs (default: chosen on held-out data).");
  private static final Setting<Integer> PASSES =
      Setting.count(
          "passes",
          "N",
          "The perceptron's passes over the lattices (default: chosen on held-out data).");
  public static final Section SECTION = Section.of("Perceptron", ORDER, ALPHA0, PASSES);

  private PerceptronOptions() {}

  public static boolean tunesPerceptron(Run run) {
    return run.has(ALPHA0) || run.has(PASSES);
  }

  public static PerceptronSettings settings(Run run) {
    if (run.has(ORDER) && run.get(ORDER) > Limits.NGRAM_ORDER) {
      throw new UsageException(
          "--order must be at most " + Limits.NGRAM_ORDER + "; found " + run.get(ORDER));
    } else if (run.has(ALPHA0) && run.get(ALPHA0) < 1e-9) {
      throw new UsageException("--alpha0 must be at least 1e-9; found " + run.get(ALPHA0));
    }
    return new PerceptronSettings(
        run.find(ORDER).orElse(PerceptronSettings.DEFAULT_ORDER),
        run.findDouble(ALPHA0),
        run.findInt(PASSES));
  }
}
