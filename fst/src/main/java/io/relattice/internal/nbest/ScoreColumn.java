package io.relattice.internal.nbest;

import io.relattice.internal.io.Decimals;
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
    return Double.isFinite(weight)
        ? new ScoreColumn(heading.substring(0, colon), OptionalDouble.of(weight))
        : new ScoreColumn(heading, OptionalDouble.empty());
  }

  public String heading() {
    return weight.isEmpty() ? name : name + ":" + Decimals.exact(weight.getAsDouble());
  }
}
