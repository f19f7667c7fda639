package io.relattice.internal.optimize;

/** A smooth function to minimize. */
@FunctionalInterface
public interface Objective {
  /**
   * The value at a point, after overwriting {@code gradient}. Infinity or NaN makes the search take
   * a shorter step.
   */
  double evaluate(double[] point, double[] gradient);
}
