package io.relattice.internal.crf;

import io.relattice.internal.corrections.NgramFeatures;
import io.relattice.internal.numerics.Decimals;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A zero-mean Gaussian prior on n-gram weights.
 *
 * @param sigmas the standard deviation for each order from 1; the last applies to all higher
 *     orders, and the first also to the empty n-gram
 */
public record GaussianPrior(List<Double> sigmas) {
  /** Leaves only the features that many arcs share free to move. */
  public static final GaussianPrior SHARED_ONLY = new GaussianPrior(List.of(0.01));

  private static final double SHARED_SIGMA = 1;
  // A rule is about as rare as an n-gram of this order.
  private static final int RULE_ORDER = 3;

  public GaussianPrior {
    sigmas = List.copyOf(sigmas);
  }

  /**
   * Each order gets half the σ of the one before: an error on a single word recurs in new text, and
   * one on a long n-gram seldom does.
   */
  public static GaussianPrior halving(double unigramSigma, int order) {
    return new GaussianPrior(
        IntStream.range(0, Math.max(1, order))
            .mapToObj(i -> unigramSigma / (1 << Math.min(i, 4)))
            .toList());
  }

  /** One over σ² for each n-gram, and then for each arc feature. */
  float[] precisions(NgramFeatures features, FeatureSpace space) {
    float[] precisions = new float[features.size() + space.arcFeatureCount()];
    for (int i = 0; i < precisions.length; i++) {
      double sigma =
          i < features.size()
              ? sigmaOf(features.order(i))
              : i < features.size() + space.sharedCount() ? SHARED_SIGMA : sigmaOf(RULE_ORDER);
      precisions[i] = (float) Math.min(1 / (sigma * sigma), Float.MAX_VALUE);
    }
    return precisions;
  }

  private double sigmaOf(int order) {
    return sigmas.get(Math.max(0, Math.min(order, sigmas.size()) - 1));
  }

  /** As {@code --sigma} takes it, such as "2,1,0.5". */
  public String describe() {
    return sigmas.stream()
        .map(sigma -> Decimals.format(sigma.floatValue()))
        .collect(Collectors.joining(","));
  }
}
