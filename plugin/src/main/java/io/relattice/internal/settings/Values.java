package io.relattice.internal.settings;

import io.relattice.error.UsageException;
import io.relattice.internal.description.ModelArgument;
import io.relattice.internal.log.Failures;
import io.relattice.internal.numerics.Decimals;
import io.relattice.io.Input;
import io.relattice.io.Output;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;

/** Reads the value of a setting, or says what was expected. */
public final class Values {
  private Values() {}

  /** A decimal, or a fraction such as 1/12. */
  public static double finite(String text) {
    double value = Decimals.parseFraction(text);
    return require(!Double.isNaN(value), value, "a number", text);
  }

  static double positive(String text) {
    double value = finite(text);
    return require(value > 0, value, "a number above 0", text);
  }

  static double notNegative(String text) {
    double value = finite(text);
    return require(value >= 0, value, "a number from 0", text);
  }

  static double probability(String text) {
    double value = finite(text);
    return require(value >= 0 && value <= 1, value, "a number from 0 to 1", text);
  }

  static int whole(String text, int least) {
    double value = Decimals.parse(text);
    return (int)
        require(
            value >= least && value <= Integer.MAX_VALUE && value == Math.rint(value),
            value,
            "a whole number from " + least,
            text);
  }

  static long anyWhole(String text) {
    try {
      return Long.parseLong(text);
    } catch (NumberFormatException e) {
      throw expected("a whole number", text);
    }
  }

  static boolean flag(Object value) {
    return oneOf(List.of(true, false), value.toString());
  }

  static <T> T oneOf(List<T> values, String text) {
    for (T value : values) {
      if (nameOf(value).equalsIgnoreCase(text.replace('_', '-'))) {
        return value;
      }
    }
    throw expected(
        "one of " + values.stream().map(Values::nameOf).collect(Collectors.joining(", ")), text);
  }

  static String nameOf(Object choice) {
    return choice.toString().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** {@code NAME=VALUE}. */
  public static Map.Entry<String, String> pair(String text) {
    int equals = text.indexOf('=');
    if (equals < 0) {
      throw expected("NAME=VALUE", text);
    }
    return Map.entry(text.substring(0, equals), text.substring(equals + 1));
  }

  static Charset charset(String text) {
    try {
      return Charset.forName(text);
    } catch (IllegalArgumentException e) {
      throw expected("an encoding such as windows-1252", text);
    }
  }

  static Path path(Object value) {
    try {
      return value instanceof Path path ? path : Path.of(value.toString());
    } catch (InvalidPathException e) {
      throw expected("a file name", value.toString());
    }
  }

  static Input input(Object value) {
    return value instanceof Input input ? input : Input.of(path(value));
  }

  static Output output(Object value) {
    return value instanceof Output output ? output : Output.of(path(value));
  }

  /** From a path, a path with a weight, or {@code FILE[:WEIGHT]}. */
  static ModelArgument model(Object value) {
    if (value instanceof ModelArgument model) {
      return model;
    } else if (value instanceof Path file) {
      return new ModelArgument(file, OptionalDouble.empty());
    } else if (value instanceof Map.Entry<?, ?> weighted) {
      return new ModelArgument(path(weighted.getKey()), finite(weighted.getValue().toString()));
    }
    // A colon is part of the name if such a file exists, or if no number follows it.
    String text = value.toString();
    int colon = text.lastIndexOf(':');
    Path whole = path(text);
    if (colon <= 0 || Files.exists(whole)) {
      return new ModelArgument(whole, OptionalDouble.empty());
    }
    Path file = Path.of(text.substring(0, colon));
    String weight = text.substring(colon + 1);
    return Files.exists(file) || !Double.isNaN(Decimals.parseFraction(weight))
        ? new ModelArgument(file, finite(weight))
        : new ModelArgument(whole, OptionalDouble.empty());
  }

  static <T> T instance(Class<T> type, Object value) {
    if (!type.isInstance(value)) {
      throw expected("a " + type.getSimpleName(), value.toString());
    }
    return type.cast(value);
  }

  private static double require(boolean valid, double value, String what, String text) {
    if (!valid) {
      throw expected(what, text);
    }
    return value;
  }

  private static UsageException expected(String what, String text) {
    return new UsageException("expected " + what + ", found " + Failures.quote(text));
  }

  /** Kaldi's scripts speak of the language model's weight, which is the inverse. */
  public static Optional<String> acousticScaleWarning(double scale) {
    String given = Decimals.format((float) scale);
    return scale < 2
        ? Optional.empty()
        : Optional.of(
            "an acoustic scale of "
                + given
                + " all but ignores the language model; if that is its weight, give"
                + " --acoustic-scale 1/"
                + given);
  }
}
