package io.relattice.internal.models;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** When a word may back off to a shorter history. */
public enum Backoff {
  /** Only if the longer history has no n-gram for it. */
  EXACT,
  /** Whenever that is cheaper, as along the epsilon arcs of {@code G.fst}. */
  EPSILON,
  /** As {@link #EPSILON} in subtracted models, else as {@link #EXACT}. */
  EPSILON_OLD;

  /** The reading with this name in options, such as {@code epsilon-old}. */
  public static Optional<Backoff> named(String name) {
    return Arrays.stream(values())
        .filter(reading -> reading.toString().equalsIgnoreCase(name))
        .findFirst();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
