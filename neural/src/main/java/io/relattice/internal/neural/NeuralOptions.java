package io.relattice.internal.neural;

import io.relattice.error.RelatticeException;
import io.relattice.internal.log.Failures;
import io.relattice.internal.models.LoadOptions;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;

/**
 * The values of {@code --model-option}.
 *
 * @param prompt text before each hypothesis, which is not scored
 * @param context the most tokens that the network is given at once, if not the model's own limit
 * @param memoryBytes for the logits and the cache of one batch
 */
record NeuralOptions(
    String prompt,
    boolean scoresEnd,
    boolean lowercase,
    boolean cache,
    Optional<Integer> context,
    long memoryBytes,
    double unknownCost) {
  private static final int DEFAULT_MEGABYTES = 256;

  static NeuralOptions of(Function<String, Optional<String>> values) {
    return new NeuralOptions(
        values.apply("prompt").orElse(""),
        flag(values, "end").orElse(true),
        flag(values, "lowercase").orElse(false),
        flag(values, "cache").orElse(true),
        count(values, "context", 2),
        (long) count(values, "memory", 1).orElse(DEFAULT_MEGABYTES) << 20,
        LoadOptions.unknownCost(values.apply(LoadOptions.UNKNOWN_COST)));
  }

  private static Optional<Boolean> flag(Function<String, Optional<String>> values, String name) {
    return values
        .apply(name)
        .map(
            value ->
                switch (value.toLowerCase(Locale.ROOT)) {
                  case "true", "yes", "on" -> true;
                  case "false", "no", "off" -> false;
                  default -> throw invalid(name, value, "true or false");
                });
  }

  private static Optional<Integer> count(
      Function<String, Optional<String>> values, String name, int least) {
    return values
        .apply(name)
        .map(
            value -> {
              if (!value.matches("[0-9]{1,9}") || Integer.parseInt(value) < least) {
                throw invalid(name, value, "a whole number from " + least);
              }
              return Integer.parseInt(value);
            });
  }

  private static RelatticeException invalid(String name, String value, String expected) {
    return new RelatticeException(
        "--model-option "
            + name
            + ": expected "
            + expected
            + ", but found "
            + Failures.quote(value));
  }
}
