package io.relattice.internal.wsme;

/**
 * How a model is trained.
 *
 * @param samples sentences drawn in each iteration
 * @param significance how many standard deviations a feature's count must lie from its expectation
 * @param sigma the standard deviation of the Gaussian prior on each weight
 * @param maxWeight the most that a weight may lie from 0
 * @param maxBoost how many times likelier than under the prior a sentence may become
 * @param budget the most steps that a perfect sample may go back
 * @param normalizerSamples sentences of the prior that Z is estimated from
 */
public record WsmeSettings(
    FeatureKinds features,
    Method method,
    Sampler sampler,
    int iterations,
    int samples,
    double significance,
    int maxFeatures,
    double sigma,
    double maxWeight,
    double maxBoost,
    int budget,
    int normalizerSamples) {
  /** How the weights are improved from a sample. */
  public enum Method {
    GRADIENT,
    IIS
  }

  /** A chain's samples are cheap and correlated; perfect ones are dear and independent. */
  public static int defaultSamples(Sampler sampler, int sentences) {
    int independent = Math.max(4_000, Math.min(30_000, sentences));
    return sampler == Sampler.PERFECT ? independent : 5 * independent;
  }
}
