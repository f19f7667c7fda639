package io.relattice.internal.crf;

import io.relattice.internal.corrections.NgramFeatures;
import io.relattice.internal.corrections.NgramWeights;
import io.relattice.internal.optimize.Objective;
import java.util.Arrays;

/**
 * A loss with a Gaussian prior. A point is the weight of each n-gram and arc feature, and then ln
 * α₀: the logarithm keeps α₀ positive, as the cost D/α₀ needs, and its prior is centred on the
 * first pass's own scale.
 */
public final class CrfObjective implements Objective {
  private static final double PROBE = 0.01;

  private final ComposedSet lattices;
  private final NgramFeatures features;
  private final Loss loss;
  private final FeatureSpace space;
  private final float[] precisions;
  // A rule's counts in the other folds are high just where its own fold's are low. Beside weights
  // that know the rule's mean, they would teach that a rule is the worse the more often it was
  // right.
  // So they are fitted first and alone, and then stay.
  private final int fixedFrom;
  private final int fixedTo;

  public CrfObjective(
      ComposedSet lattices,
      NgramFeatures features,
      FeatureSpace space,
      Loss loss,
      GaussianPrior prior) {
    this.space = space;
    this.lattices = lattices;
    this.features = features;
    this.loss = loss;
    precisions = prior.precisions(features, space);
    fixedTo = features.size() + space.sharedCount();
    fixedFrom = fixedTo - (prior.equals(GaussianPrior.SHARED_ONLY) ? 0 : space.countedCount());
  }

  public static double[] pointOf(NgramWeights weights) {
    int ngrams = weights.features().size();
    double[] point = new double[ngrams + weights.arcWeights().length + 1];
    Arrays.setAll(point, weights::weight);
    System.arraycopy(weights.arcWeights(), 0, point, ngrams, weights.arcWeights().length);
    point[point.length - 1] = Math.log(weights.alpha0());
    return point;
  }

  public static NgramWeights weightsOf(NgramFeatures features, double[] point) {
    return new NgramWeights(
        features,
        Arrays.copyOf(point, features.size()),
        Arrays.copyOfRange(point, features.size(), point.length - 1),
        Math.exp(point[point.length - 1]));
  }

  @Override
  public double evaluate(double[] point, double[] gradient) {
    int last = point.length - 1;
    double value = sum(loss, point, gradient);
    for (int i = 0; i < last; i++) {
      value += precisions[i] * point[i] * point[i] / 2;
      gradient[i] += precisions[i] * point[i];
    }
    Arrays.fill(gradient, fixedFrom, fixedTo, 0);
    double logRatio = point[last] + Math.log(space.costPerNat());
    gradient[last] += logRatio;
    return value + logRatio * logRatio / 2;
  }

  /**
   * Estimates of the second derivatives, to precondition the search. They span many orders of
   * magnitude: from a rare trigram to α₀, whose feature is a whole path's cost.
   */
  public double[] curvatures(double[] point) {
    double[] curvatures = new double[point.length];
    sum(new Loss(Loss.Kind.VARIANCE, loss.margin()), point, curvatures);
    // Every arc has these two features, so the arcs' variances mostly cancel; they are measured
    // directly.
    for (int shared : new int[] {NgramFeatures.EMPTY, point.length - 1}) {
      curvatures[shared] =
          Math.abs(slopeNear(point, shared, PROBE) - slopeNear(point, shared, -PROBE))
              / (2 * PROBE);
    }
    Arrays.setAll(curvatures, i -> curvatures[i] + (i < precisions.length ? precisions[i] : 1));
    return curvatures;
  }

  private double slopeNear(double[] point, int index, double offset) {
    double[] near = point.clone();
    near[index] += offset;
    double[] slopes = new double[point.length];
    sum(new Loss(Loss.Kind.LIKELIHOOD, loss.margin()), near, slopes);
    return slopes[index];
  }

  private double sum(Loss summed, double[] point, double[] slopes) {
    int last = point.length - 1;
    double[] costs = point.clone();
    features.addSuffixWeights(costs);
    costs[last] = Math.exp(point[last]);
    Arrays.fill(slopes, 0);
    double value = lattices.sum(summed, costs, slopes);
    features.spreadToSuffixes(slopes);
    slopes[last] *= costs[last];
    return value;
  }
}
