package io.relattice.internal.wsme;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Progress;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;

/**
 * An estimate of Z: the mean of exp(potential) over samples of the prior.
 *
 * @param standardError of {@code logZ}
 */
record Normalizer(double logZ, double standardError, double effectiveSamples, int samples) {
  static final double NORMAL_95 = 1.96;
  // An event that n samples all missed has a probability below 3 / n, with 95% confidence.
  private static final double RULE_OF_THREE = 3;

  /** Estimates from new samples, so that training cannot have fitted their noise. */
  static Normalizer estimate(
      Target target, int samples, SplittableRandom random, int threads, Log log) {
    Moments moments = new Moments();
    Progress progress = new Progress(log, "estimating Z", samples);
    Batches.potentials(
        target, samples, random, threads, moments.andThen(potential -> progress.advance(1)));
    double effective = moments.sum * moments.sum / moments.squares;
    return new Normalizer(
        moments.highest + Math.log(moments.sum / samples),
        Math.sqrt(Math.max(0, samples / effective - 1) / Math.max(1, samples - 1)),
        effective,
        samples);
  }

  /** How far the true log Z may lie below the estimate, with 95% confidence. */
  double marginBelow() {
    return NORMAL_95 * standardError;
  }

  /**
   * How far it may lie above. No standard error shows the sentences that every sample missed, so
   * they are allowed for at the potential's upper bound.
   */
  double marginAbove(double upperBound) {
    return marginBelow()
        + Math.log1p(RULE_OF_THREE / samples * Math.expm1(Math.max(0, upperBound - logZ)));
  }

  void write(ByteOutput output) {
    output
        .writeDouble(logZ)
        .writeDouble(standardError)
        .writeDouble(effectiveSamples)
        .writeInt(samples);
  }

  static Normalizer read(ByteInput input) {
    Normalizer read =
        new Normalizer(input.readDouble(), input.readDouble(), input.readDouble(), input.readInt());
    if (!Double.isFinite(read.logZ + read.standardError + read.effectiveSamples)
        || read.samples < 1) {
      throw input.error("the file is corrupt: its normalizer is impossible");
    }
    return read;
  }

  /** Sums of exp(potential) and of its square, in units of the highest so far. */
  private static final class Moments implements DoubleConsumer {
    private double highest = Double.NEGATIVE_INFINITY;
    private double sum;
    private double squares;

    @Override
    public void accept(double potential) {
      if (potential > highest) {
        double shrink = Math.exp(highest - potential);
        sum *= shrink;
        squares *= shrink * shrink;
        highest = potential;
      }
      double weight = Math.exp(potential - highest);
      sum += weight;
      squares += weight * weight;
    }
  }
}
