package io.relattice.internal.segments;

import java.util.Locale;

/** How English numbers that a recognizer spells out are written. */
public enum NumberStyle {
  /** As they are. */
  WORDS,
  /** "7.9 million dollars", "12 percent". */
  DIGITS,
  /** "$7.9 million", "12%". */
  SYMBOLS;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
