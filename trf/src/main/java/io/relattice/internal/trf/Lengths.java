package io.relattice.internal.trf;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The probability of each sentence length: the empirical one, mixed by Witten-Bell's rule with a
 * geometric distribution of the same mean, so that every length from 0 has some.
 */
public final class Lengths {
  private final int[] counts;
  private final double sentences;
  private final double mean;
  private final double novelty;

  private Lengths(int[] counts) {
    this.counts = counts;
    sentences = Arrays.stream(counts).asDoubleStream().sum();
    mean =
        IntStream.range(0, counts.length)
                .mapToDouble(length -> (double) length * counts[length])
                .sum()
            / sentences;
    novelty = Arrays.stream(counts).filter(count -> count > 0).count();
  }

  static Lengths of(int[][] sentences) {
    int[] counts =
        new int[Arrays.stream(sentences).mapToInt(sentence -> sentence.length).max().orElse(0) + 1];
    for (int[] sentence : sentences) {
      counts[sentence.length]++;
    }
    return new Lengths(counts);
  }

  int longest() {
    return counts.length - 1;
  }

  public double mean() {
    return mean;
  }

  /** The share of the training sentences that have this length. */
  double share(int length) {
    return count(length) / sentences;
  }

  /** The share of the training sentences that have at least this length. */
  double shareFrom(int length) {
    return IntStream.range(length, counts.length).mapToDouble(this::share).sum();
  }

  public double logProbability(int length) {
    double logGeometric = -length * Math.log1p(1 / mean) - Math.log1p(mean);
    double logMass =
        count(length) == 0
            ? Math.log(novelty) + logGeometric
            : Math.log(count(length) + novelty * Math.exp(logGeometric));
    return logMass - Math.log(sentences + novelty);
  }

  int draw(SplittableRandom random) {
    double left = random.nextDouble() * (sentences + novelty);
    for (int length = 0; length < counts.length; length++) {
      left -= counts[length];
      if (left < 0) {
        return length;
      }
    }
    return (int) (-Math.log1p(-random.nextDouble()) / Math.log1p(1 / mean));
  }

  /** Writes an int32 number of lengths, then the int32 count of each from 0. */
  void write(ByteOutput output) {
    output.writeInt(counts.length).writeInts(counts);
  }

  static Lengths read(ByteInput input) {
    int[] counts = input.readInts(input.readCount("lengths", Integer.MAX_VALUE));
    if (counts.length < 2
        || counts[counts.length - 1] == 0
        || Arrays.stream(counts).anyMatch(count -> count < 0)) {
      throw input.error("the file is corrupt: expected counts of sentence lengths");
    }
    return new Lengths(counts);
  }

  private int count(int length) {
    return length < counts.length ? counts[length] : 0;
  }
}
