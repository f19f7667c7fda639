package io.relattice.internal.tune;

import io.relattice.internal.optimize.Lbfgs;
import io.relattice.internal.optimize.Objective;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Fits weights to fixed lists by a smooth, regularized measure, which carries over to new speech
 * better than the least count of errors does: first the likelihood of each list's best hypotheses,
 * which also calibrates the posteriors, and from there the expected errors (Smith and Eisner,
 * 2006).
 */
final class RiskFit {
  /**
   * Weights as {@link WeightSpace} lays them out.
   *
   * @param posteriorScale what makes their costs negative log posteriors
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Point(double[] weights, double posteriorScale) {}

  /** One list, with its features in units of their spread, a hypothesis after the other. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Rows(int fold, float[] features, double[] errors, double fewestErrors) {}

  /** The variance of a weight's Gaussian prior, in those units. */
  private static final double PRIOR_VARIANCE = 4;

  /**
   * The errors that moving by the length of the likeliest weights must save, in standard deviations
   * of their count.
   */
  private static final double PULL = 1;

  /** The graph cost's weight is the unit of the others, so it keeps at least this share. */
  private static final double LEAST_GRAPH_SHARE = 0.01;

  private static final int MOST_STEPS = 60;
  private static final double TOLERANCE = 1e-5;

  private final int dimensions;
  private final int oldModel;
  private final int unitsPerError;
  private final double[] spreads;
  private final List<Rows> lists = new ArrayList<>();

  /**
   * Prepares the lists.
   *
   * @param folds for each list, the fold of a cross-validation that it is in
   * @param oldModel the feature that the graph cost contains, or -1
   * @param unitsPerError what one error counts in the lists
   */
  RiskFit(
      List<Candidates> utterances, int[] folds, int dimensions, int oldModel, int unitsPerError) {
    this.unitsPerError = unitsPerError;
    this.dimensions = dimensions;
    this.oldModel = oldModel;
    double[] limits = Outliers.limits(utterances, dimensions);
    double[] squares = new double[dimensions];
    for (int i = 0; i < folds.length; i++) {
      add(utterances.get(i), folds[i], limits, squares);
    }
    spreads =
        Arrays.stream(squares)
            .map(sum -> Math.sqrt(sum / Math.max(1, lists.size())))
            .map(spread -> spread > 10 * Outliers.LEAST_DIFFERENCE ? spread : 0)
            .toArray();
    for (Rows rows : lists) {
      for (int at = 0; at < rows.features.length; at++) {
        double spread = spreads[at % dimensions];
        rows.features[at] = spread == 0 ? 0 : (float) (rows.features[at] / spread);
      }
    }
  }

  /**
   * The weights for the lists outside a fold; -1 leaves none out.
   *
   * @param start gives the weights of features that make no difference in any list
   */
  Point without(int fold, double[] start) {
    List<Rows> used = lists.stream().filter(rows -> rows.fold != fold).toList();
    double[] zero = new double[dimensions];
    double[] likeliest = minimize(objective(used, false, zero, 1 / PRIOR_VARIANCE), zero);
    double length = dot(likeliest, likeliest);
    if (length == 0) {
      return new Point(start, 1);
    }
    double errors = used.stream().mapToDouble(rows -> rows.errors[0] + 1).sum();
    double[] safest =
        minimize(
            objective(used, true, likeliest, 2 * PULL * Math.sqrt(errors) / length), likeliest);
    return toPoint(safest, calibration(used, safest), start);
  }

  /** Lists in which all hypotheses have the same errors teach nothing. */
  private void add(Candidates list, int fold, double[] limits, double[] squares) {
    int[] kept = list.within(limits);
    double[] errors =
        Arrays.stream(kept)
            .mapToDouble(index -> (double) list.errors(index) / unitsPerError)
            .toArray();
    if (Arrays.stream(errors).distinct().count() < 2) {
      return;
    }
    float[] features = new float[kept.length * dimensions];
    for (int feature = 0; feature < dimensions; feature++) {
      double mean = 0;
      for (int index : kept) {
        mean += value(list, feature, index) / kept.length;
      }
      for (int i = 0; i < kept.length; i++) {
        double centred = value(list, feature, kept[i]) - mean;
        features[i * dimensions + feature] = (float) centred;
        squares[feature] += centred * centred / kept.length;
      }
    }
    lists.add(new Rows(fold, features, errors, Arrays.stream(errors).min().orElseThrow()));
  }

  /**
   * The graph cost may be the old model and nothing else, so only what it has beyond that is a
   * feature.
   */
  private double value(Candidates list, int feature, int index) {
    return list.difference(feature, index)
        - (feature == 0 && oldModel >= 0 ? list.difference(oldModel, index) : 0);
  }

  private Objective objective(List<Rows> used, boolean risk, double[] centre, double precision) {
    double[] posteriors =
        new double[used.stream().mapToInt(rows -> rows.errors.length).max().orElse(0)];
    return (point, gradient) -> {
      double loss = 0;
      for (int i = 0; i < dimensions; i++) {
        gradient[i] = precision * (point[i] - centre[i]);
        loss += gradient[i] * (point[i] - centre[i]) / 2;
      }
      for (Rows rows : used) {
        loss += addLoss(rows, point, risk, posteriors, gradient);
      }
      return loss;
    };
  }

  private double addLoss(
      Rows rows, double[] point, boolean risk, double[] posteriors, double[] gradient) {
    int count = rows.errors.length;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < count; i++) {
      double cost = 0;
      for (int feature = 0; feature < dimensions; feature++) {
        cost += point[feature] * rows.features[i * dimensions + feature];
      }
      posteriors[i] = cost;
      least = Math.min(least, cost);
    }
    double total = 0;
    double ofBest = Double.MIN_NORMAL;
    double expected = 0;
    for (int i = 0; i < count; i++) {
      posteriors[i] = Math.exp(least - posteriors[i]);
      total += posteriors[i];
      ofBest += rows.errors[i] == rows.fewestErrors ? posteriors[i] : 0;
      expected += rows.errors[i] * posteriors[i];
    }
    expected /= total;
    for (int i = 0; i < count; i++) {
      double slope =
          posteriors[i]
              * (risk
                  ? (expected - rows.errors[i]) / total
                  : (rows.errors[i] == rows.fewestErrors ? 1 / ofBest : 0) - 1 / total);
      for (int feature = 0; feature < dimensions; feature++) {
        gradient[feature] += slope * rows.features[i * dimensions + feature];
      }
    }
    return risk ? expected : Math.log(total / ofBest);
  }

  /** The likeliest multiple of the weights. */
  private double calibration(List<Rows> used, double[] weights) {
    Objective likelihood = objective(used, false, new double[dimensions], 1 / PRIOR_VARIANCE);
    double[] full = new double[dimensions];
    Objective along =
        (multiple, slope) -> {
          double loss =
              likelihood.evaluate(
                  Directions.plus(new double[dimensions], multiple[0], weights), full);
          slope[0] = dot(full, weights);
          return loss;
        };
    return Math.max(0.05, Lbfgs.start(along, new double[] {0.7}).minimize(5, TOLERANCE)[0]);
  }

  private Point toPoint(double[] fitted, double calibration, double[] start) {
    double graph =
        spreads[0] == 0
            ? 1 / calibration
            : Math.max(fitted[0], LEAST_GRAPH_SHARE * Math.sqrt(dot(fitted, fitted))) / spreads[0];
    double[] weights = start.clone();
    for (int i = 1; i < dimensions; i++) {
      if (spreads[i] > 0) {
        weights[i] = fitted[i] / spreads[i] / graph - (i == oldModel ? 1 : 0);
      }
    }
    return new Point(weights, calibration * graph);
  }

  private static double[] minimize(Objective objective, double[] start) {
    return Lbfgs.start(objective, start).minimize(MOST_STEPS, TOLERANCE);
  }

  private static double dot(double[] first, double[] second) {
    return IntStream.range(0, first.length).mapToDouble(i -> first[i] * second[i]).sum();
  }
}
