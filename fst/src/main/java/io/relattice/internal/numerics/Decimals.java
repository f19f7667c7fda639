package io.relattice.internal.numerics;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Pattern;

/** Decimal numbers to and from ASCII, whatever the locale, and fast for the usual short ones. */
public final class Decimals {
  private static final int EXACT_DIGITS = 15;
  private static final double[] POWERS_OF_TEN = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };
  private static final Pattern GENERAL =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

  /** The most bytes that {@link #format(float, byte[], int)} writes. */
  public static final int FLOAT_BYTES = 24;

  private Decimals() {}

  /** The non-negative 32-bit integer that the bytes spell, or -1. */
  public static int parseNatural(byte[] text, int from, int to) {
    if (to <= from || to - from > 10) {
      return -1;
    }
    long value = 0;
    for (int at = from; at < to; at++) {
      int digit = text[at] - '0';
      if (digit < 0 || digit > 9) {
        return -1;
      }
      value = 10 * value + digit;
    }
    return value > Integer.MAX_VALUE ? -1 : (int) value;
  }

  /** The number that the bytes spell, or NaN. */
  public static double parse(byte[] text, int from, int to) {
    boolean negative = from < to && text[from] == '-';
    long mantissa = 0;
    int digits = 0;
    int point = -1;
    int at = negative ? from + 1 : from;
    for (; at < to; at++) {
      int digit = text[at] - '0';
      if (digit >= 0 && digit <= 9) {
        mantissa = 10 * mantissa + digit;
        digits++;
      } else if (text[at] == '.' && point < 0) {
        point = digits;
      } else {
        break;
      }
    }
    if (at < to || digits == 0 || digits > EXACT_DIGITS) {
      return parse(new String(text, from, to - from, ISO_8859_1));
    }
    // Both operands are exact, so the quotient is correctly rounded.
    double value = mantissa / POWERS_OF_TEN[point < 0 ? 0 : digits - point];
    return negative ? -value : value;
  }

  /** The number that the text spells, or NaN. Infinity may be spelled as in C or in Java. */
  public static double parse(String text) {
    if (GENERAL.matcher(text).matches()) {
      return Double.parseDouble(text);
    }
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
      case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
      default -> Double.NaN;
    };
  }

  /**
   * A weight or an option's value: a decimal, or a fraction such as 1/12. NaN if it is neither, or
   * huge.
   */
  public static double parseFraction(String text) {
    int slash = text.indexOf('/');
    double value =
        slash < 0
            ? parse(text)
            : parse(text.substring(0, slash)) / parse(text.substring(slash + 1));
    return Math.abs(value) <= 1e15 ? value : Double.NaN;
  }

  /** A short decimal that reads back as exactly this float. */
  public static String format(float value) {
    byte[] text = new byte[FLOAT_BYTES];
    return new String(text, 0, format(value, text, 0), ISO_8859_1);
  }

  /** A decimal without an exponent that reads back as exactly this finite double. */
  public static String exact(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  /** The number with a fixed count of decimals. */
  public static String fixed(double value, int decimals) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    return BigDecimal.valueOf(value)
        .setScale(decimals, java.math.RoundingMode.HALF_UP)
        .toPlainString();
  }

  /** Like {@link #fixed}, with a plus before a positive number. */
  public static String signed(double value, int decimals) {
    return (value > 0 ? "+" : "") + fixed(value, decimals);
  }

  /** The number with its thousands set off by commas, for messages. */
  public static String grouped(long value) {
    StringBuilder text = new StringBuilder(Long.toString(value));
    for (int at = text.length() - 3; at > (value < 0 ? 1 : 0); at -= 3) {
      text.insert(at, ',');
    }
    return text.toString();
  }

  /** A count and its noun, such as "1 lattice" or "1,200 lattices". */
  public static String counted(long count, String noun) {
    return grouped(count) + " " + noun + (count == 1 ? "" : noun.endsWith("s") ? "es" : "s");
  }

  /** Writes what {@link #format(float)} gives at {@code at}, and returns where it ends. */
  public static int format(float value, byte[] target, int at) {
    float magnitude = Math.abs(value);
    if (magnitude < 1e7f) {
      int integerDigits = 0;
      while (magnitude >= POWERS_OF_TEN[integerDigits]) {
        integerDigits++;
      }
      for (int decimals = Math.max(0, 6 - integerDigits);
          decimals < EXACT_DIGITS - integerDigits;
          decimals++) {
        long mantissa = (long) (magnitude * POWERS_OF_TEN[decimals] + 0.5);
        if ((float) (mantissa / POWERS_OF_TEN[decimals]) == magnitude) {
          if (value < 0) {
            target[at++] = '-';
          }
          return formatScaled(mantissa, decimals, target, at);
        }
      }
    }
    byte[] general = Float.toString(value).getBytes(ISO_8859_1);
    System.arraycopy(general, 0, target, at, general.length);
    return at + general.length;
  }

  /** Writes {@code mantissa / 10^decimals} without trailing zeros, and returns where it ends. */
  public static int formatScaled(long mantissa, int decimals, byte[] target, int at) {
    while (decimals > 0 && mantissa % 10 == 0) {
      mantissa /= 10;
      decimals--;
    }
    int digits = 1;
    for (long rest = mantissa; rest >= 10; rest /= 10) {
      digits++;
    }
    int end = at + Math.max(digits, decimals + 1) + (decimals > 0 ? 1 : 0);
    int point = decimals > 0 ? end - 1 - decimals : -1;
    for (int i = end - 1; i >= at; i--) {
      if (i == point) {
        target[i] = '.';
      } else {
        target[i] = (byte) ('0' + mantissa % 10);
        mantissa /= 10;
      }
    }
    return end;
  }
}
