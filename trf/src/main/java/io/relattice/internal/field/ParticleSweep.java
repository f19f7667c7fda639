package io.relattice.internal.field;

import io.relattice.internal.features.Tokens;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Progress;
import io.relattice.internal.numerics.LogSum;
import io.relattice.internal.parallel.Parallel;
import io.relattice.internal.words.ModelWords;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sequential Monte Carlo: a population of prefixes that grows by a word at a time. Prefixes are
 * resampled by the mass of all their continuations, and the survivors are then continued from the
 * exact distribution. One sweep gives an unbiased estimate of the normalizer of every length.
 */
public final class ParticleSweep {
  private static final int DRAWING_PARTICLES = 1024;

  private final Field field;
  private final Conditional conditional;
  private final SplittableRandom random;
  private final double[] masses;
  private Tokens[] particles;
  private Tokens[] children;
  private int count = 1;
  private double logPrefixMass;

  /** Starts at the empty sentence. */
  private ParticleSweep(Field field, int mostParticles, SplittableRandom random) {
    this.field = field;
    this.random = random;
    conditional = new Conditional(field, field.lastSlots(), ModelWords.FIRST_WORD);
    masses = new double[mostParticles];
    particles =
        Stream.generate(field.features()::newTokens).limit(mostParticles).toArray(Tokens[]::new);
    children =
        Stream.generate(field.features()::newTokens).limit(mostParticles).toArray(Tokens[]::new);
  }

  /** Independent sweeps; {@code particles} gives the population at each length from 0. */
  public static Normalizers estimate(Field field, int[] particles, int runs, long seed, Log log) {
    Progress progress =
        new Progress(
            log, "estimating normalizers", runs * Arrays.stream(particles).asLongStream().sum());
    double[][] estimates = new double[runs][particles.length];
    Parallel.forEach(
        runs,
        field.threads(),
        run -> {
          ParticleSweep sweep =
              new ParticleSweep(
                  field, Arrays.stream(particles).max().orElseThrow(), Streams.random(seed, run));
          for (int length = 0; length < particles.length; length++) {
            if (length > 0) {
              sweep.extend(particles[length]);
            }
            estimates[run][length] = sweep.logNormalizer();
            progress.advance(particles[length]);
          }
        });
    return Normalizers.ofRuns(Normalizers.Method.SMC, estimates, UnaryOperator.identity());
  }

  /** A sentence of each of the lengths, all from one sweep, and so not quite independent. */
  public static Tokens[] draw(Field field, int[] lengths, SplittableRandom random) {
    ParticleSweep sweep = new ParticleSweep(field, DRAWING_PARTICLES, random);
    int[] order = IntStream.range(0, lengths.length).toArray();
    IntArrays.radixSortIndirect(order, lengths, true);
    Tokens[] sentences = new Tokens[lengths.length];
    for (int i : order) {
      while (sweep.length() < lengths[i]) {
        sweep.extend(DRAWING_PARTICLES);
      }
      sentences[i] = sweep.drawOne();
    }
    return sentences;
  }

  private int length() {
    return particles[0].length();
  }

  /** Moves to the next length, with a population of the given size. */
  private void extend(int newCount) {
    int position = length() + 1;
    double sum = 0;
    for (int i = 0; i < count; i++) {
      masses[i] = conditional.openExactly(particles[i], position);
      conditional.clearAll();
      sum += masses[i];
    }
    logPrefixMass += Math.log(sum / count);
    // Systematic resampling: a child wherever the running mass passes a multiple of the spacing.
    double spacing = sum / newCount;
    double ahead = random.nextDouble() * spacing;
    for (int i = 0, born = 0; born < newCount; i++) {
      ahead = i == count - 1 ? Double.NEGATIVE_INFINITY : ahead - masses[i];
      if (ahead < 0) {
        conditional.openExactly(particles[i], position);
        for (; ahead < 0 && born < newCount; ahead += spacing) {
          Tokens child = children[born++];
          child.copyFrom(particles[i]);
          child.resize(position);
          child.put(position, conditional.draw(random));
        }
        conditional.clearAll();
      }
    }
    Tokens[] parents = particles;
    particles = children;
    children = parents;
    count = newCount;
  }

  /** The estimate for the present length. */
  private double logNormalizer() {
    return logPrefixMass + LogSum.ofMean(endPotentials());
  }

  /** A sentence of the present length, drawn by the weight of ending here. */
  private Tokens drawOne() {
    double[] potentials = endPotentials();
    double logSum = LogSum.of(potentials);
    int chosen = 0;
    for (double left = random.nextDouble(); chosen < count - 1; chosen++) {
      left -= Math.exp(potentials[chosen] - logSum);
      if (left < 0) {
        break;
      }
    }
    Tokens sentence = field.features().newTokens();
    sentence.copyFrom(particles[chosen]);
    return sentence;
  }

  private double[] endPotentials() {
    return IntStream.range(0, count)
        .mapToDouble(i -> field.potentialFrom(particles[i], length() + 1))
        .toArray();
  }
}
