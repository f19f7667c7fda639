package io.relattice.internal.combine;

import io.relattice.internal.numerics.LogSum;
import io.relattice.internal.votes.Ballot;
import io.relattice.internal.votes.VoteModel;
import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;

/** A log-linear model that chooses in each slot by its {@link VoteFeatures}. */
public record WeightedVotes(Long2DoubleMap weights) implements VoteModel {
  // Two weights of no feature turn the log odds x of a confidence into (1 + slope) x + bias.
  private static final long SLOPE = 2;
  private static final long BIAS = 3;
  private static final double LEAST_CONFIDENCE = 1e-4;

  public static double logOdds(double confidence) {
    return Math.log(
        Math.max(LEAST_CONFIDENCE, confidence) / Math.max(LEAST_CONFIDENCE, 1 - confidence));
  }

  public WeightedVotes withCalibration(double slope, double bias) {
    Long2DoubleMap all = new Long2DoubleOpenHashMap(weights);
    all.put(SLOPE, slope);
    all.put(BIAS, bias);
    return new WeightedVotes(all);
  }

  @Override
  public double calibrated(double confidence) {
    return 1 / (1 + Math.exp(-(1 + weights.get(SLOPE)) * logOdds(confidence) - weights.get(BIAS)));
  }

  @Override
  public double[][] probabilities(Ballot ballot) {
    VoteFeatures features = new VoteFeatures(ballot);
    double[][] all = new double[ballot.slots().size()][];
    for (int at = 0; at < all.length; at++) {
      double[] costs = new double[ballot.slots().get(at).choices().size() + 1];
      for (int outcome = 0; outcome < costs.length; outcome++) {
        int own = outcome;
        features.of(at, outcome, (feature, value) -> costs[own] -= weights.get(feature) * value);
      }
      LogSum.toShares(costs, 0, costs.length);
      all[at] = costs;
    }
    return all;
  }
}
