package io.relattice.internal.recipe;

import java.util.OptionalDouble;
import java.util.OptionalInt;

/** The perceptron's options. What is empty is chosen on held-out data. */
public record PerceptronSettings(int order, OptionalDouble alpha0, OptionalInt passes) {
  public static final int DEFAULT_ORDER = 3;
}
