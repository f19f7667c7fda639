package io.relattice.internal.wsme;

import io.relattice.internal.parallel.OrderedPipeline;
import io.relattice.internal.parallel.Source;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/** Random work on several threads, with results that depend on the seed alone. */
final class Batches {
  private Batches() {}

  /** Draws a batch of some size. */
  interface Work<R> {
    R run(Target.Probe probe, int size, SplittableRandom random);
  }

  private record Batch(int size, SplittableRandom random) {}

  /**
   * Splits {@code count} items into batches that each have their own random numbers, and delivers
   * the results in order.
   */
  static <R> void run(
      Target target,
      long count,
      int batchSize,
      SplittableRandom random,
      int threads,
      Work<R> work,
      Consumer<R> sink) {
    long[] left = {count};
    Source<Batch> batches =
        () -> {
          int size = (int) Math.min(left[0], batchSize);
          left[0] -= size;
          return size == 0 ? null : new Batch(size, random.split());
        };
    OrderedPipeline.run(
        batches,
        threads,
        () -> {
          Target.Probe probe = target.newProbe();
          return batch -> work.run(probe, batch.size, batch.random);
        },
        sink);
  }

  /** Delivers the potentials of {@code count} sentences of the prior. */
  static void potentials(
      Target target, int count, SplittableRandom random, int threads, DoubleConsumer sink) {
    run(
        target,
        count,
        1024,
        random,
        threads,
        (probe, size, own) -> {
          double[] potentials = new double[size];
          Arrays.setAll(potentials, i -> probe.propose(own));
          return potentials;
        },
        potentials -> Arrays.stream(potentials).forEach(sink));
  }
}
