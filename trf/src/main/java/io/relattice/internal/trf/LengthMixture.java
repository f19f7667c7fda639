package io.relattice.internal.trf;

import io.relattice.internal.field.Field;
import io.relattice.internal.field.Normalizers;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The lengths that training samples, with their probabilities π⁰ and the running estimate ζ of each
 * log normalizer over that of one word. Lengths past the longest separate one share a single
 * probability and a single ζ (Wang, Ou and Tan, 2018, sections 5.3 and 5.4).
 */
final class LengthMixture {
  /** How many lengths stand for all that share a model. */
  static final int SHARED_LENGTHS = 2;

  private static final double PAPER_FLOOR = 1e-5;
  private static final double STEADY_FLOOR = 1e-3;
  // A length of tiny π⁰ would else gain hundreds from one visit.
  private static final double MOST_GAIN = 2;
  private static final int TILT_STEPS = 5;

  private final int longest;
  private final double meanLength;
  // By bin: a length, or the first of those that share a model. Bin 0 is unused.
  private final double[] shares;
  private final double[] probabilities;
  final double[] zeta;

  /** {@code lengths} end at most {@link #SHARED_LENGTHS} past {@code maxLength}. */
  LengthMixture(Lengths lengths, int maxLength, boolean steadied) {
    longest = lengths.longest();
    meanLength = lengths.mean();
    shares = new double[Math.min(longest, maxLength + 1) + 1];
    zeta = new double[shares.length];
    IntStream.rangeClosed(1, longest)
        .forEach(length -> shares[bin(length)] += lengths.share(length));
    int mode =
        IntStream.range(1, shares.length)
            .reduce((best, bin) -> shares[bin] > shares[best] ? bin : best)
            .orElseThrow();
    double[] masses =
        IntStream.range(0, shares.length)
            .mapToDouble(
                bin ->
                    bin == 0
                        ? 0
                        : Math.max(
                            shares[Math.max(bin, mode)], steadied ? STEADY_FLOOR : PAPER_FLOOR))
            .toArray();
    double total = Arrays.stream(masses).sum();
    probabilities = Arrays.stream(masses).map(mass -> mass / total).toArray();
  }

  int longest() {
    return longest;
  }

  void start(Normalizers normalizers) {
    Arrays.setAll(zeta, bin -> normalizers.logNormalizer(bin) - normalizers.logNormalizer(1));
  }

  /** The length below which this share of π⁰ lies. */
  int quantile(double share) {
    int bin = 1;
    for (double below = probabilities[1]; below < share && bin < shares.length - 1; ) {
      below += probabilities[++bin];
    }
    return bin;
  }

  /** What the sampler adds to the potential of a sentence of each length. */
  double[] logWeights() {
    int last = zeta.length - 1;
    // Without the slope, nearly all of the shared mass would lie at one of its lengths.
    double slope = zeta[last] / Math.max(1, last - 1);
    return IntStream.rangeClosed(0, longest)
        .mapToDouble(
            length ->
                Math.log(probabilities[bin(length)])
                    - zeta[bin(length)]
                    - (length - bin(length)) * slope)
        .toArray();
  }

  /** Equations 17 and 18. */
  void update(int[][] samples, double rate) {
    int[] visits = new int[zeta.length];
    for (int[] sample : samples) {
      visits[bin(sample.length)]++;
    }
    for (int bin = 1; bin < zeta.length; bin++) {
      zeta[bin] += Math.min(MOST_GAIN, rate * visits[bin] / (samples.length * probabilities[bin]));
    }
    double reference = zeta[1];
    Arrays.setAll(zeta, bin -> zeta[bin] - reference);
  }

  /** The weight π / (π⁰ K) of each sample. */
  double[] importanceWeights(int[][] samples) {
    return Arrays.stream(samples)
        .mapToInt(sample -> bin(sample.length))
        .mapToDouble(bin -> shares[bin] / (probabilities[bin] * samples.length))
        .toArray();
  }

  /**
   * Tilts the weights to the text's mean length, and makes them sum to 1. Samples that happen to be
   * too long would else push all weights down at once, and ζ would have to follow.
   */
  void calibrate(int[][] samples, double[] weights) {
    for (int step = 0; step < TILT_STEPS && normalize(weights); step++) {
      double mean =
          IntStream.range(0, weights.length).mapToDouble(i -> weights[i] * samples[i].length).sum();
      double variance =
          IntStream.range(0, weights.length)
              .mapToDouble(
                  i -> weights[i] * (samples[i].length - mean) * (samples[i].length - mean))
              .sum();
      // Newton's step, kept short where the samples are far from the text.
      double tilt =
          (meanLength - mean) / (variance + 1 + (meanLength - mean) * (meanLength - mean));
      Arrays.setAll(weights, i -> weights[i] * Math.exp(tilt * (samples[i].length - mean)));
    }
    normalize(weights);
  }

  /** The normalizers that some ζ implies for the field. */
  static Normalizers normalizers(Field field, double[] zeta) {
    double reference = field.logNormalizerOfOneWord();
    double[] values = Arrays.stream(zeta).map(ratio -> reference + ratio).toArray();
    values[0] = field.potentialFrom(field.features().newTokens(), 1);
    return Normalizers.of(Normalizers.Method.TRAINED, values);
  }

  private int bin(int length) {
    return Math.min(length, shares.length - 1);
  }

  private static boolean normalize(double[] weights) {
    double total = Arrays.stream(weights).sum();
    if (total > 0) {
      Arrays.setAll(weights, i -> weights[i] / total);
    }
    return total > 0;
  }
}
