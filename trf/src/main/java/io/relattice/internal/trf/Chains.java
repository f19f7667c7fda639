package io.relattice.internal.trf;

import io.relattice.internal.features.Tokens;
import io.relattice.internal.field.Field;
import io.relattice.internal.field.MixtureSampler;
import io.relattice.internal.field.ParticleSweep;
import io.relattice.internal.field.Streams;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.parallel.Parallel;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The Markov chains of training. What each does depends on its number, not on its thread. */
final class Chains {
  /** The last iteration's sentences. */
  final int[][] samples;

  /** The occurrences of features in each. */
  final IntArrayList[] occurrences;

  private final Field field;
  private final Tokens[] chains;
  private final MixtureSampler[] samplers;

  Chains(Field field, TrfSettings.Approximation settings) {
    this.field = field;
    samples = new int[settings.samples()][];
    occurrences =
        Stream.generate(IntArrayList::new).limit(samples.length).toArray(IntArrayList[]::new);
    chains =
        Stream.generate(field.features()::newTokens)
            .limit(Math.min(settings.chains(), samples.length))
            .toArray(Tokens[]::new);
    samplers =
        Stream.generate(() -> new MixtureSampler(field, settings.sampler()))
            .limit(Math.min(field.threads(), chains.length))
            .toArray(MixtureSampler[]::new);
  }

  /** Starts near the stationary distribution, as lengths change only by one at a time. */
  void start(LengthMixture mixture, SplittableRandom random) {
    int[] lengths =
        IntStream.range(0, chains.length)
            .map(chain -> mixture.quantile((chain + 0.5) / chains.length))
            .toArray();
    System.arraycopy(ParticleSweep.draw(field, lengths, random), 0, chains, 0, chains.length);
  }

  void advance(double[] lengthWeights, long seed) {
    AtomicInteger next = new AtomicInteger();
    Parallel.forEach(
        samplers.length,
        samplers.length,
        thread -> {
          for (int chain; (chain = next.getAndIncrement()) < chains.length; ) {
            SplittableRandom random = Streams.random(seed, chain);
            for (int sample = chain; sample < samples.length; sample += chains.length) {
              samplers[thread].step(chains[chain], lengthWeights, random);
              samples[sample] = chains[chain].toArray();
              occurrences[sample].clear();
              field.features().addAll(chains[chain], occurrences[sample]);
            }
          }
        });
  }

  void write(ByteOutput output) {
    for (Tokens chain : chains) {
      output.writeInt(chain.length()).writeInts(chain.toArray());
    }
  }

  void read(ByteInput input) {
    for (Tokens chain : chains) {
      chain.set(input.readInts(input.readInt()));
    }
  }
}
