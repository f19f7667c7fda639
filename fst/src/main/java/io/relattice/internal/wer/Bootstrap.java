package io.relattice.internal.wer;

import io.relattice.internal.parallel.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A 95% interval of the change in error rate from one system to another, from resampling the
 * utterances (Bisani and Ney, 2004). The bounds are in points; below zero, the second is better.
 *
 * @param improvedShare the share of the samples in which the second system has fewer errors
 */
public record Bootstrap(double low, double high, double improvedShare) {
  public static final int SAMPLES = 10_000;

  /** Both must be scored against the same references. */
  public static Bootstrap of(SystemScore first, SystemScore second, long seed, int threads) {
    List<ErrorCounts> before = first.byUtterance();
    List<ErrorCounts> after = second.byUtterance();
    long[] words = before.stream().mapToLong(ErrorCounts::words).toArray();
    long[] changes =
        IntStream.range(0, words.length)
            .mapToLong(i -> after.get(i).errors() - before.get(i).errors())
            .toArray();
    long[] seeds = new SplittableRandom(seed).longs(SAMPLES).toArray();
    double[] samples = new double[SAMPLES];
    Parallel.forEach(
        SAMPLES, threads, i -> samples[i] = sample(changes, words, new SplittableRandom(seeds[i])));
    Arrays.sort(samples);
    double improved =
        (double) Arrays.stream(samples).filter(change -> change < 0).count() / SAMPLES;
    return new Bootstrap(samples[SAMPLES / 40], samples[SAMPLES - 1 - SAMPLES / 40], improved);
  }

  private static double sample(long[] changes, long[] words, SplittableRandom random) {
    long change = 0;
    long total = 0;
    for (int i = 0; i < words.length; i++) {
      int drawn = random.nextInt(words.length);
      change += changes[drawn];
      total += words[drawn];
    }
    return 100.0 * change / Math.max(1, total);
  }
}
