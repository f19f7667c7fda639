package io.relattice.internal.cli;

import io.relattice.internal.io.Decimals;
import io.relattice.internal.io.Failures;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Converters that refuse an option's value where it is parsed. */
public final class Numbers {
  private Numbers() {}

  /** A whole number from 1. */
  public static final class Count implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      return whole(text, 1);
    }
  }

  /** A whole number from 0. */
  static final class Natural implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      return whole(text, 0);
    }
  }

  /** Any finite number. */
  static final class Finite implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      return finite(text);
    }
  }

  /** A finite number above zero. */
  static final class Positive implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      double value = finite(text);
      return require(value > 0, value, "a number above 0", text);
    }
  }

  /** A finite number from zero. */
  static final class NotNegative implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      double value = finite(text);
      return require(value >= 0, value, "a number from 0", text);
    }
  }

  /** A number from zero to one. */
  static final class Probability implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      double value = finite(text);
      return require(value >= 0 && value <= 1, value, "a number from 0 to 1", text);
    }
  }

  /** A decimal, or a fraction such as 1/12; what every {@code double} option accepts. */
  static double finite(String text) {
    double value = Decimals.parseFraction(text);
    return require(!Double.isNaN(value), value, "a number", text);
  }

  private static int whole(String text, int least) {
    double value = Decimals.parse(text);
    return (int)
        require(
            value >= least && value <= Integer.MAX_VALUE && value == Math.rint(value),
            value,
            "a whole number from " + least,
            text);
  }

  private static double require(boolean valid, double value, String what, String text) {
    if (!valid) {
      throw new TypeConversionException("expected " + what + ", found " + Failures.quote(text));
    }
    return value;
  }
}
