package io.relattice.internal.wsme;

import io.relattice.error.RelatticeException;
import io.relattice.internal.numerics.Decimals;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Coupling from the past on the {@link IndependenceChain}. A step whose proposal would replace even
 * a state at the upper bound of the potential replaces every state, so all chains from further back
 * coalesce there. The steps from that one to the present are then replayed with the same random
 * numbers, and the last state is an exact sample.
 */
final class PerfectSampler {
  // The steps back are geometric, so one sample in e^20 needs this many times their mean.
  private static final int MARGIN = 20;
  private static final int BATCH = 32;

  private final Target target;
  private final double bound;
  private final double meanSteps;
  private final int budget;

  /** {@code logZ} only predicts the work; the samples are exact whatever it is. */
  PerfectSampler(Target target, double logZ, int budget) {
    this.target = target;
    this.budget = budget;
    bound = target.upperBound();
    meanSteps = Math.exp(bound - logZ);
  }

  /** How far back a sample starts, on average. */
  double meanSteps() {
    return meanSteps;
  }

  boolean isAffordable() {
    return meanSteps * MARGIN <= budget;
  }

  /**
   * Delivers independent exact samples. It fails rather than skip a slow one, which would bias the
   * rest.
   */
  void run(int count, SplittableRandom random, int threads, Consumer<int[]> sink) {
    if (!isAffordable()) {
      throw overBudget("would exceed");
    }
    Batches.<List<int[]>>run(
        target,
        count,
        BATCH,
        random,
        threads,
        (probe, size, own) -> {
          Past past = new Past();
          return IntStream.range(0, size).mapToObj(i -> past.sample(probe, own)).toList();
        },
        samples -> samples.forEach(sink));
  }

  private RelatticeException overBudget(String verb) {
    return new RelatticeException(
        "perfect sampling "
            + verb
            + " its budget of "
            + Decimals.counted(budget, "step")
            + " a sample: chains coalesce after "
            + (meanSteps < 1e15 ? "about " + Decimals.grouped(Math.round(meanSteps)) : "over 1e15")
            + " on average, and some take "
            + MARGIN
            + " times that.\n"
            + "Raise --budget; train with a lower --max-boost, --max-weight or --max-features; or"
            + " take approximate samples with --sampler imh");
  }

  /** The steps before the present, latest first. A proposal is kept as the seed that made it. */
  private final class Past {
    private final LongArrayList seeds = new LongArrayList();
    private final DoubleArrayList potentials = new DoubleArrayList();
    private final DoubleArrayList thresholds = new DoubleArrayList();

    int[] sample(Target.Probe probe, SplittableRandom random) {
      seeds.clear();
      potentials.clear();
      thresholds.clear();
      double threshold;
      do {
        if (seeds.size() == budget) {
          throw overBudget("exceeded");
        }
        long seed = random.nextLong();
        double potential = probe.propose(new SplittableRandom(seed));
        threshold = IndependenceChain.threshold(potential, random);
        seeds.add(seed);
        potentials.add(potential);
        thresholds.add(threshold);
      } while (threshold < bound);
      int state = seeds.size() - 1;
      for (int step = state - 1; step >= 0; step--) {
        if (potentials.getDouble(state) <= thresholds.getDouble(step)) {
          state = step;
        }
      }
      probe.propose(new SplittableRandom(seeds.getLong(state)));
      return probe.sentence();
    }
  }
}
