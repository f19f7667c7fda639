package io.relattice.internal.optimize;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Limited-memory BFGS with a diagonal preconditioner and a line search for the weak Wolfe
 * conditions. The caller drives it one {@link #step} at a time, and can save it between steps. It
 * takes about 110 bytes per variable.
 */
public final class Lbfgs {
  private static final double SUFFICIENT_DECREASE = 1e-4;
  private static final double SUFFICIENT_FLATTENING = 0.9;
  private static final int MOST_TRIALS = 30;
  private static final int JUDGED_STEPS = 4;

  private final Objective objective;
  private final CurvatureHistory history;
  private final DoubleArrayList values = new DoubleArrayList();
  private final double[] direction;
  private double[] point;
  private double[] gradient;
  private double[] trialPoint;
  private double[] trialGradient;

  private Lbfgs(Objective objective, double[] point, double[] curvatures) {
    this.objective = objective;
    this.point = point;
    history =
        new CurvatureHistory(Arrays.stream(curvatures).map(curvature -> 1 / curvature).toArray());
    direction = new double[point.length];
    gradient = new double[point.length];
    trialPoint = new double[point.length];
    trialGradient = new double[point.length];
  }

  /** Starts at a copy of the point, for variables of like scale. */
  public static Lbfgs start(Objective objective, double[] point) {
    double[] ones = new double[point.length];
    Arrays.fill(ones, 1);
    return start(objective, point, ones);
  }

  /**
   * Starts at a copy of the point; {@code curvatures} are positive estimates of each variable's
   * second derivative.
   */
  public static Lbfgs start(Objective objective, double[] point, double[] curvatures) {
    Lbfgs search = new Lbfgs(objective, point.clone(), curvatures);
    search.values.add(objective.evaluate(search.point, search.gradient));
    return search;
  }

  /**
   * Continues exactly where the search that called {@link #write} was, given the same objective and
   * curvatures.
   */
  public static Lbfgs resume(Objective objective, double[] curvatures, ByteInput input) {
    Lbfgs search = new Lbfgs(objective, new double[curvatures.length], curvatures);
    for (int count = input.readCount("values", Integer.MAX_VALUE); count > 0; count--) {
      search.values.add(input.readDouble());
    }
    Arrays.setAll(search.point, i -> input.readDouble());
    Arrays.setAll(search.gradient, i -> input.readDouble());
    search.history.read(input);
    return search;
  }

  public void write(ByteOutput output) {
    output.writeInt(values.size());
    for (double[] numbers : List.of(values.toDoubleArray(), point, gradient)) {
      Arrays.stream(numbers).forEach(output::writeDouble);
    }
    history.write(output);
  }

  /** The best point so far. Not a copy: later steps overwrite it. */
  public double[] point() {
    return point;
  }

  public double value() {
    return values.getDouble(values.size() - 1);
  }

  /** The number of steps taken. */
  public int iterations() {
    return values.size() - 1;
  }

  /**
   * Whether the last few steps lowered the value by less than this share of it each, on average.
   */
  public boolean hasConverged(double tolerance) {
    return iterations() >= JUDGED_STEPS
        && values.getDouble(iterations() - JUDGED_STEPS) - value()
            <= JUDGED_STEPS * tolerance * Math.abs(value());
  }

  /**
   * Steps until it {@link #hasConverged}, finds nothing lower, or has taken {@code mostIterations};
   * returns the {@link #point}.
   */
  public double[] minimize(int mostIterations, double tolerance) {
    boolean moved = true;
    while (moved && iterations() < mostIterations && !hasConverged(tolerance)) {
      moved = step();
    }
    return point;
  }

  /** Moves to a lower point; false if none can be found, as at a minimum. */
  public boolean step() {
    if (searchLine()) {
      return true;
    } else if (history.isEmpty()) {
      return false;
    }
    history.clear();
    return searchLine();
  }

  private boolean searchLine() {
    history.descent(gradient, direction);
    double slope = slopeOf(gradient);
    double tooShort = 0;
    double tooLong = Double.POSITIVE_INFINITY;
    double length = 1;
    // A decrease below the value's last digit could not be told from rounding.
    for (int trial = 0; trial < MOST_TRIALS && value() + length * slope < value(); trial++) {
      double value = evaluateAt(length);
      if (!(value < value() + SUFFICIENT_DECREASE * length * slope)) {
        tooLong = length;
        length = tooShort > 0 ? (tooShort + tooLong) / 2 : shorten(length, slope, value);
      } else if (slopeOf(trialGradient) < SUFFICIENT_FLATTENING * slope) {
        tooShort = length;
        length = Math.min(4 * length, (tooShort + tooLong) / 2);
      } else {
        accept(value);
        return true;
      }
    }
    if (tooShort > 0) {
      accept(evaluateAt(tooShort));
    }
    return tooShort > 0;
  }

  /**
   * The minimum of the parabola through what is known, kept between a tenth and a half of the
   * length.
   */
  private double shorten(double length, double slope, double value) {
    double share = -slope * length / (2 * (value - value() - slope * length));
    return length * (share > 0.1 ? Math.min(share, 0.5) : 0.1);
  }

  private double evaluateAt(double length) {
    for (int i = 0; i < point.length; i++) {
      trialPoint[i] = point[i] + length * direction[i];
    }
    return objective.evaluate(trialPoint, trialGradient);
  }

  private double slopeOf(double[] someGradient) {
    double slope = 0;
    for (int i = 0; i < direction.length; i++) {
      slope += someGradient[i] * direction[i];
    }
    return slope;
  }

  private void accept(double value) {
    history.add(point, trialPoint, gradient, trialGradient);
    double[] oldPoint = point;
    double[] oldGradient = gradient;
    point = trialPoint;
    gradient = trialGradient;
    trialPoint = oldPoint;
    trialGradient = oldGradient;
    values.add(value);
  }
}
