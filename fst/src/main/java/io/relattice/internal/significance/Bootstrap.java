package io.relattice.internal.significance;

import io.relattice.internal.parallel.Parallel;
import io.relattice.internal.references.SystemScore;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A 95% interval of the change in error rate from one system to another, from resampling the
 * utterances (Bisani and Ney, 2004). The bounds are in points; below zero, the second is better.
 * All are NaN if there are too few utterances to resample.
 *
 * @param improvedShare the share of the samples in which the second system has fewer errors
 */
public record Bootstrap(double low, double high, double improvedShare) {
  public static final int SAMPLES = 10_000;

  /** Fewer all fall to one side by chance in more than 5% of cases, and would seem certain. */
  public static final int FEWEST_UTTERANCES = 6;

  /** Both must be scored against the same references. */
  public static Bootstrap of(SystemScore first, SystemScore second, long seed, int threads) {
    int count = first.byUtterance().size();
    if (count < FEWEST_UTTERANCES) {
      return new Bootstrap(Double.NaN, Double.NaN, Double.NaN);
    }
    // Alternatives give each system its own number of reference words.
    int[] counts =
        IntStream.range(0, count)
            .mapToObj(i -> List.of(first.byUtterance().get(i), second.byUtterance().get(i)))
            .flatMap(List::stream)
            .flatMapToInt(own -> IntStream.of((int) own.errors(), (int) own.words()))
            .toArray();
    long[] seeds = new SplittableRandom(seed).longs(SAMPLES).toArray();
    double[] samples = new double[SAMPLES];
    Parallel.forEach(
        SAMPLES, threads, i -> samples[i] = sample(counts, new SplittableRandom(seeds[i])));
    Arrays.sort(samples);
    double improved =
        (double) Arrays.stream(samples).filter(change -> change < 0).count() / SAMPLES;
    return new Bootstrap(samples[SAMPLES / 40], samples[SAMPLES - 1 - SAMPLES / 40], improved);
  }

  public boolean isKnown() {
    return !Double.isNaN(low);
  }

  private static double sample(int[] counts, SplittableRandom random) {
    long errorsBefore = 0;
    long wordsBefore = 0;
    long errorsAfter = 0;
    long wordsAfter = 0;
    int utterances = counts.length / 4;
    for (int i = 0; i < utterances; i++) {
      int drawn = 4 * random.nextInt(utterances);
      errorsBefore += counts[drawn];
      wordsBefore += counts[drawn + 1];
      errorsAfter += counts[drawn + 2];
      wordsAfter += counts[drawn + 3];
    }
    return 100.0 * errorsAfter / Math.max(1, wordsAfter)
        - 100.0 * errorsBefore / Math.max(1, wordsBefore);
  }
}
