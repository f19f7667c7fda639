package io.relattice.internal.field;

import io.relattice.internal.features.FeatureIndex;
import io.relattice.internal.features.Tokens;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Progress;
import io.relattice.internal.parallel.Parallel;
import io.relattice.internal.words.ModelWords;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Annealed importance sampling of each length's normalizer, from the field with zero weights, and
 * then smoothed by a straight line (Wang, Ou and Tan, 2018, section 7).
 */
public final class Annealing {
  private final Field field;
  private final float[] weights;
  private final Run[] runs;

  /** One chain for each length. */
  private final class Run {
    final MixtureSampler sampler;
    final SplittableRandom random;
    final Tokens[] chains;
    final double[] logWeights;

    Run(SamplerKind kind, int longest, SplittableRandom random) {
      this.random = random;
      sampler = new MixtureSampler(field, kind);
      FeatureIndex features = field.features();
      chains = new Tokens[longest + 1];
      Arrays.setAll(
          chains,
          length ->
              features
                  .newTokens()
                  .set(random.ints(length, ModelWords.FIRST_WORD, features.wordLimit()).toArray()));
      logWeights = new double[longest + 1];
      Arrays.setAll(
          logWeights, length -> length * Math.log(features.wordLimit() - ModelWords.FIRST_WORD));
    }

    void step(double rise) {
      for (int length = 0; length < chains.length; length++) {
        sampler.sweep(chains[length], random);
        logWeights[length] += rise * field.features().potential(chains[length], weights);
      }
    }
  }

  public Annealing(Field field, SamplerKind kind, int longest, int runCount, long seed) {
    this.field = field;
    weights = field.weights().clone();
    runs = new Run[runCount];
    Arrays.setAll(runs, run -> new Run(kind, longest, Streams.random(seed, run)));
  }

  /** Anneals through {@code steps} distributions, and then gives the field its weights back. */
  public Normalizers estimate(int steps, Log log) {
    Progress progress = new Progress(log, "estimating normalizers", steps);
    float[] scaled = field.weights();
    for (int step = 0; step < steps; step++) {
      float temperature = (float) step / steps;
      field.change(
          (from, to) -> {
            for (int i = from; i < to; i++) {
              scaled[i] = temperature * weights[i];
            }
          });
      Parallel.forEach(runs.length, field.threads(), run -> runs[run].step(1.0 / steps));
      progress.advance(1);
    }
    field.setWeights(weights);
    // Shorter sentences are off the line, because their two ends still feel each other.
    int firstOnLine = 2 * (field.features().reach() + 1);
    return Normalizers.ofRuns(
        Normalizers.Method.AIS,
        Arrays.stream(runs).map(run -> run.logWeights).toArray(double[][]::new),
        values -> smooth(values, firstOnLine));
  }

  /** Replaces the values from {@code first} on by their least-squares line. */
  private static double[] smooth(double[] values, int first) {
    if (values.length - first <= 2) {
      return values;
    }
    double middle = (first + values.length - 1) / 2.0;
    double mean = Arrays.stream(values).skip(first).average().orElseThrow();
    double spread =
        IntStream.range(first, values.length)
            .mapToDouble(length -> (length - middle) * (length - middle))
            .sum();
    double slope =
        IntStream.range(first, values.length)
                .mapToDouble(length -> (length - middle) * values[length])
                .sum()
            / spread;
    return IntStream.range(0, values.length)
        .mapToDouble(length -> length < first ? values[length] : mean + slope * (length - middle))
        .toArray();
  }
}
