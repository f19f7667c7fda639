package io.relattice.internal.crf;

import io.relattice.internal.corrections.NgramFeatures;
import io.relattice.internal.corrections.NgramWeights;
import java.util.Arrays;

/**
 * What a training set has to weigh besides n-grams.
 *
 * @param costPerNat the size of a telling difference in the lattices' costs; α₀ is sought near its
 *     inverse
 * @param sharedCount the first so many arc features are on many arcs, and the rest on few
 * @param countedCount the last so many of the shared ones are made of counts in the other folds
 */
public record FeatureSpace(
    double costPerNat, int sharedCount, int arcFeatureCount, int countedCount) {
  public FeatureSpace(double costPerNat, int sharedCount, int arcFeatureCount) {
    this(costPerNat, sharedCount, arcFeatureCount, 0);
  }

  public static final FeatureSpace PLAIN = new FeatureSpace(1, 0, 0);

  // Within this factor of 1, costs are taken for the natural logarithms that they should be.
  private static final double USUAL_RANGE = 8;

  /** The space of lattices that were not rewritten. */
  public static FeatureSpace plain(double costPerNat) {
    return Math.max(costPerNat, 1 / costPerNat) <= USUAL_RANGE
        ? PLAIN
        : new FeatureSpace(Math.scalb(1.0, Math.getExponent(costPerNat * Math.sqrt(2))), 0, 0);
  }

  public boolean isRewritten() {
    return arcFeatureCount > 0;
  }

  /** The name of a stage of the work in this space. */
  public String stage(String name) {
    return isRewritten() ? name + " with rewrites" : name;
  }

  /** The same weights for the n-grams and for any shared arc features, and none for the others. */
  public NgramWeights lift(NgramWeights other) {
    double[] ngrams = new double[other.features().size()];
    Arrays.setAll(ngrams, other::weight);
    double[] shared = Arrays.copyOf(other.arcWeights(), sharedCount);
    return new NgramWeights(
        other.features(), ngrams, Arrays.copyOf(shared, arcFeatureCount), other.alpha0());
  }

  /** Weights that change nothing, with the α₀ that the costs' scale suggests. */
  public NgramWeights zero(NgramFeatures features) {
    return zero(features, 1 / costPerNat);
  }

  public NgramWeights zero(NgramFeatures features, double alpha0) {
    return new NgramWeights(features, new double[0], new double[arcFeatureCount], alpha0);
  }
}
