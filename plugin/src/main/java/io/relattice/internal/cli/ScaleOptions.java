package io.relattice.internal.cli;

import io.relattice.internal.rescore.SecondPass;
import io.relattice.internal.rescore.Settings;
import io.relattice.lattice.Vocabulary;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a lattice's own costs are weighed. */
final class ScaleOptions {
  @Option(
      names = "--acoustic-scale",
      paramLabel = "X",
      converter = Numbers.NotNegative.class,
      description =
          "Weight of acoustic costs, such as 0.1 or 1/12 (default: what a model was trained with,"
              + " else what the lattice's header implies, else 0.1).")
  private @Nullable Double acousticScale;

  @Option(
      names = "--word-penalty",
      paramLabel = "X",
      description = "Cost added for each word (default: 0).")
  private @Nullable Double wordPenalty;

  OptionalDouble acousticScale() {
    return acousticScale == null ? OptionalDouble.empty() : OptionalDouble.of(acousticScale);
  }

  OptionalDouble wordPenalty() {
    return wordPenalty == null ? OptionalDouble.empty() : OptionalDouble.of(wordPenalty);
  }

  /** A pass that applies no model. */
  SecondPass firstPass(Vocabulary words) {
    return new SecondPass(Settings.firstPass(acousticScale(), wordPenalty().orElse(0)), words);
  }
}
