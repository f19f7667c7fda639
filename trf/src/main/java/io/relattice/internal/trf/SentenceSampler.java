package io.relattice.internal.trf;

import io.relattice.internal.features.Tokens;
import io.relattice.internal.field.Field;
import io.relattice.internal.field.MixtureSampler;
import io.relattice.internal.field.ParticleSweep;
import io.relattice.internal.field.SamplerKind;
import io.relattice.internal.field.Streams;
import io.relattice.internal.parallel.Parallel;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * Draws a length, then a sentence from a particle sweep, and then moves it by Gibbs sweeps, which
 * part the sentences that share an ancestor.
 */
final class SentenceSampler {
  private static final int BATCH = 128;
  private static final int SWEEPS = 10;

  private SentenceSampler() {}

  static void sample(
      Field field,
      ToIntFunction<SplittableRandom> lengths,
      int count,
      long seed,
      Consumer<int[]> sentences) {
    int batches = (count - 1) / BATCH + 1;
    for (int done = 0; done < batches; done += field.threads()) {
      int first = done;
      Tokens[][] drawn = new Tokens[Math.min(field.threads(), batches - done)][];
      Parallel.forEach(
          drawn.length,
          drawn.length,
          i ->
              drawn[i] =
                  draw(
                      field,
                      lengths,
                      Math.min(BATCH, count - (first + i) * BATCH),
                      Streams.random(seed, first + i)));
      Arrays.stream(drawn).flatMap(Arrays::stream).map(Tokens::toArray).forEach(sentences);
    }
  }

  private static Tokens[] draw(
      Field field, ToIntFunction<SplittableRandom> lengths, int count, SplittableRandom random) {
    Tokens[] sentences =
        ParticleSweep.draw(
            field,
            IntStream.generate(() -> lengths.applyAsInt(random)).limit(count).toArray(),
            random);
    MixtureSampler sampler = new MixtureSampler(field, SamplerKind.WORD);
    for (Tokens sentence : sentences) {
      for (int sweep = 0; sweep < SWEEPS; sweep++) {
        sampler.sweep(sentence, random);
      }
    }
    return sentences;
  }
}
