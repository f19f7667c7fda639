package io.relattice.internal.recipe;

import io.relattice.internal.corrections.NgramFeatures;
import io.relattice.internal.corrections.NgramWeights;
import io.relattice.internal.crf.FeatureSpace;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Log;
import io.relattice.internal.modelfile.Checkpoint;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.parallel.Parallel;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.DoubleConsumer;
import java.util.function.IntUnaryOperator;

/**
 * Trains perceptrons for several α₀ side by side, and keeps the one, and the pass, with the fewest
 * held-out errors.
 */
public final class PerceptronRecipe {
  private static final List<Double> FIRST_ALPHA0S = List.of(2.0, 4.0, 1.0, 8.0);
  private static final double LEAST_ALPHA0 = 1.0 / 64;
  private static final double MOST_ALPHA0 = 256;
  private static final int USUAL_PASSES = 4;
  private static final int MOST_PASSES = 10;
  private static final int PASSES_WITHOUT_HELD_OUT = 2;
  private static final String CHART = "Held-out WER by perceptron pass";

  /** The best pass for one α₀. */
  record Trial(NgramWeights weights, int passes, long errors) {
    String choices() {
      return "alpha0 "
          + Decimals.format((float) weights.alpha0())
          + ", "
          + passes
          + (passes == 1 ? " pass" : " passes");
    }

    private void write(ByteOutput output) {
      weights.write(output);
      output.writeInt(passes).writeLong(errors);
    }

    private static Trial read(ByteInput input) {
      return new Trial(NgramWeights.read(input), input.readInt(), input.readLong());
    }
  }

  private final PerceptronSettings settings;
  private final TrainingData data;
  private final Checkpoint checkpoint;
  private final int threads;
  private final Log log;
  private final DoubleAdder passesDone = new DoubleAdder();

  PerceptronRecipe(
      PerceptronSettings settings, TrainingData data, Checkpoint checkpoint, int threads, Log log) {
    this.settings = settings;
    this.data = data;
    this.checkpoint = checkpoint;
    this.threads = threads;
    this.log = log;
  }

  public static CorrectionRecipe of(
      PerceptronSettings settings, Checkpoint checkpoint, int threads, Log log) {
    return data -> {
      PerceptronRecipe recipe = new PerceptronRecipe(settings, data, checkpoint, threads, log);
      Trial best = recipe.search();
      return new CorrectionRecipe.Choice(
          best.weights,
          best.errors,
          best.choices(),
          (all, space) -> recipe.repeat(best, all, space));
    };
  }

  /** Tries a few α₀, and goes on by factors of two while the best is the least or the greatest. */
  Trial search() {
    double unit = 1 / data.space().costPerNat();
    if (settings.alpha0().isPresent() || data.heldOut().isEmpty()) {
      return trial(settings.alpha0().orElse(FIRST_ALPHA0S.get(0) * unit));
    }
    List<Double> first = FIRST_ALPHA0S.stream().map(each -> each * unit).toList();
    Trial best = bestOf(first);
    double alpha0 = best.weights.alpha0();
    double factor =
        alpha0 == Collections.min(first) ? 0.5 : alpha0 == Collections.max(first) ? 2 : 1;
    while (factor != 1
        && alpha0 == best.weights.alpha0()
        && alpha0 > LEAST_ALPHA0 * unit
        && alpha0 < MOST_ALPHA0 * unit) {
      alpha0 *= factor;
      Trial next = trial(alpha0);
      best = next.errors < best.errors ? next : best;
    }
    return best;
  }

  /** Trains with a trial's settings on other lattices. */
  NgramWeights repeat(Trial trial, TrainingSet lattices, FeatureSpace space) {
    return checkpoint.remember(
        space.stage("perceptron-final"),
        NgramWeights::read,
        NgramWeights::write,
        () -> {
          log.detail(
              "perceptron, "
                  + trial.choices()
                  + ": training again with the held-out lattices included");
          TrainingSet.PerceptronRun run =
              lattices.perceptron(
                  settings.order(), space.zero(new NgramFeatures(), trial.weights.alpha0()));
          DoubleAdder passes = new DoubleAdder();
          DoubleConsumer progress =
              share -> {
                passes.add(share);
                log.progress(
                    "training the perceptron on all lattices", passes.sum() / trial.passes);
              };
          for (int pass = 1; pass < trial.passes; pass++) {
            run.pass(progress);
          }
          return run.pass(progress).compact(IntUnaryOperator.identity());
        });
  }

  private Trial bestOf(List<Double> alpha0s) {
    Trial[] trials = new Trial[alpha0s.size()];
    Parallel.forEach(trials.length, threads, i -> trials[i] = trial(alpha0s.get(i)));
    return Collections.min(Arrays.asList(trials), Comparator.comparingLong(Trial::errors));
  }

  private Trial trial(double alpha0) {
    return checkpoint.remember(
        data.space().stage("perceptron-" + alpha0),
        Trial::read,
        Trial::write,
        () -> runPasses(alpha0));
  }

  private Trial runPasses(double alpha0) {
    boolean chosen = settings.passes().isEmpty() && !data.heldOut().isEmpty();
    int most = chosen ? MOST_PASSES : settings.passes().orElse(PASSES_WITHOUT_HELD_OUT);
    TrainingSet.PerceptronRun run =
        data.training()
            .perceptron(settings.order(), data.space().zero(new NgramFeatures(), alpha0));
    Trial best = judge(run.pass(this::advance), 1);
    for (int pass = 2; pass <= most && best.passes == pass - 1; pass++) {
      Trial next = judge(run.pass(this::advance), pass);
      best = !chosen || next.errors < best.errors ? next : best;
    }
    return new Trial(best.weights.compact(IntUnaryOperator.identity()), best.passes, best.errors);
  }

  private void advance(double shareOfPass) {
    passesDone.add(shareOfPass);
    double done = passesDone.sum();
    int usual =
        (settings.alpha0().isPresent() ? 1 : FIRST_ALPHA0S.size())
            * settings.passes().orElse(USUAL_PASSES);
    log.progress(data.space().stage("training perceptrons"), done / Math.max(usual, done + 1));
  }

  private Trial judge(NgramWeights weights, int pass) {
    String name = "alpha0 " + Decimals.format((float) weights.alpha0());
    String line =
        data.space().stage("perceptron")
            + ", "
            + name
            + ", pass "
            + pass
            + ": "
            + Decimals.counted(weights.weightedNgrams().count(), "n-gram");
    return new Trial(
        weights,
        pass,
        new HeldOutReport(Optional.of(data.heldOut()), 1, log)
            .judge(weights, line, data.space().stage(CHART), name, pass));
  }
}
