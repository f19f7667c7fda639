package io.relattice.internal.utterance;

import io.relattice.internal.numerics.Decimals;
import java.util.Locale;
import java.util.OptionalDouble;

/**
 * A column of an n-best table that holds a further cost of each hypothesis.
 *
 * @param weight with which it is part of the total; empty if it is none
 */
public record ScoreColumn(String name, OptionalDouble weight) {
  /** The column that carries the word penalty as its weight. */
  public static final String WORD_COUNT = "word_count";

  /** Reads a heading: {@code NAME} or {@code NAME:WEIGHT}. */
  public static ScoreColumn parse(String heading) {
    int colon = heading.lastIndexOf(':');
    double weight = colon > 0 ? Decimals.parseFraction(heading.substring(colon + 1)) : Double.NaN;
    if (Double.isNaN(weight)) {
      return new ScoreColumn(heading, OptionalDouble.empty());
    }
    String name = heading.substring(0, colon);
    return new ScoreColumn(
        ScoreColumn.plain(name).equals(WORD_COUNT) ? WORD_COUNT : name, OptionalDouble.of(weight));
  }

  public String heading() {
    return weight.isEmpty() ? name : name + ":" + Decimals.exact(weight.getAsDouble());
  }

  /** A heading in lower case, with underscores between its words. */
  public static String plain(String heading) {
    return heading.toLowerCase(Locale.ROOT).replace(' ', '_').replace('-', '_');
  }
}
