package io.relattice.internal.cli;

import io.relattice.internal.io.Limits;
import io.relattice.internal.recipe.PerceptronSettings;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the perceptron, alone or as the CRF's first stage. */
final class PerceptronOptions {
  @Option(
      names = "--order",
      paramLabel = "N",
      converter = Numbers.Count.class,
      description = "Words in the longest n-gram (default: 3).")
  @Nullable Integer order;

  @Option(
      names = "--alpha0",
      paramLabel = "X",
      converter = Numbers.Positive.class,
      description =
          "The perceptron's weight of the lattice's own costs (default: chosen on held-out data).")
  private @Nullable Double alpha0;

  @Option(
      names = "--passes",
      paramLabel = "N",
      converter = Numbers.Count.class,
      description = "The perceptron's passes over the lattices (default: chosen on held-out data).")
  private @Nullable Integer passes;

  boolean tunesPerceptron() {
    return alpha0 != null || passes != null;
  }

  PerceptronSettings settings() {
    if (order != null && order > Limits.NGRAM_ORDER) {
      throw new UsageException(
          "--order must be at most " + Limits.NGRAM_ORDER + "; found " + order);
    } else if (alpha0 != null && alpha0 < 1e-9) {
      throw new UsageException("--alpha0 must be at least 1e-9; found " + alpha0);
    }
    return new PerceptronSettings(
        Objects.requireNonNullElse(order, PerceptronSettings.DEFAULT_ORDER),
        alpha0 == null ? OptionalDouble.empty() : OptionalDouble.of(alpha0),
        passes == null ? OptionalInt.empty() : OptionalInt.of(passes));
  }
}
