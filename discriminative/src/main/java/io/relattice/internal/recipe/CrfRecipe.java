package io.relattice.internal.recipe;

import io.relattice.internal.corrections.NgramFeatures;
import io.relattice.internal.corrections.NgramWeights;
import io.relattice.internal.crf.CrfObjective;
import io.relattice.internal.crf.ExpectedCounts;
import io.relattice.internal.crf.FeatureSpace;
import io.relattice.internal.crf.GaussianPrior;
import io.relattice.internal.crf.Loss;
import io.relattice.internal.log.Log;
import io.relattice.internal.modelfile.Checkpoint;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.trainingdata.Baseline;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * Finds features and first weights, then chooses the margin and then σ on held-out data, each fit
 * starting from the best one so far.
 */
public final class CrfRecipe {
  private static final double FIRST_SIGMA = 2;
  private static final double SIGMA_FACTOR = 1.5;
  private static final int USUAL_SIGMA_STEPS = 3;
  private static final double PICKING_ALPHA0 = 2;
  private static final int PICKING_PASSES = 2;
  private static final int MOST_SIGMA_STEPS = 7;

  private final CrfSettings settings;
  private final TrainingData data;
  private final Checkpoint checkpoint;
  private final int threads;
  private final Log log;

  private CrfRecipe(
      CrfSettings settings, TrainingData data, Checkpoint checkpoint, int threads, Log log) {
    this.settings = settings;
    this.data = data;
    this.checkpoint = checkpoint;
    this.threads = threads;
    this.log = log;
  }

  /** Trains on the features of {@code start} and from its weights, or as the settings ask. */
  public static CorrectionRecipe of(
      CrfSettings settings,
      Optional<NgramWeights> start,
      Checkpoint checkpoint,
      int threads,
      Log log) {
    return data -> {
      CrfRecipe recipe = new CrfRecipe(settings, data, checkpoint, threads, log);
      if (start.isPresent()) {
        return recipe.choose(
            data.space().lift(start.get()), (all, space) -> space.lift(start.get()), "");
      }
      return settings.minCounts().isEmpty()
          ? recipe.afterPerceptron()
          : recipe.choose(
              recipe.byCounts("features", data.training(), data.space()),
              (all, space) -> recipe.byCounts("features-final", all, space),
              "");
    };
  }

  private CorrectionRecipe.Choice afterPerceptron() {
    PerceptronSettings first = settings.perceptron();
    if (data.space().isRewritten()) {
      // Here it only picks the n-grams, and a search would take longer than the CRF.
      first =
          new PerceptronSettings(
              first.order(),
              OptionalDouble.of(first.alpha0().orElse(PICKING_ALPHA0 / data.space().costPerNat())),
              OptionalInt.of(first.passes().orElse(PICKING_PASSES)));
    }
    CorrectionRecipe.Choice start =
        PerceptronRecipe.of(first, checkpoint, threads, log).choose(data);
    if (data.space().isRewritten()) {
      return choose(data.space().zero(start.weights().features()), start.repeat(), "");
    }
    CorrectionRecipe.Choice crf =
        choose(start.weights(), start.repeat(), "perceptron " + start.choices() + "; ");
    if (crf.heldOutErrors() > start.heldOutErrors()) {
      Baseline baseline = data.heldOut().baseline();
      log.warn(
          "on the held-out lattices the CRF, at "
              + baseline.percent(crf.heldOutErrors())
              + ", is worse than the perceptron it started from, at "
              + baseline.percent(start.heldOutErrors()));
    }
    return crf;
  }

  private CorrectionRecipe.Choice choose(
      NgramWeights start,
      BiFunction<TrainingSet, FeatureSpace, NgramWeights> finalStart,
      String startChoices) {
    CrfFitter.Fit best = search(start);
    NgramWeights chosen = CrfObjective.weightsOf(start.features(), best.point());
    return new CorrectionRecipe.Choice(
        chosen,
        best.errors(),
        startChoices + CrfFitter.describe(best.loss(), best.prior()),
        // Rewritten lattices are too large to start over.
        (all, space) ->
            repeat(
                best,
                all,
                space,
                space.isRewritten() ? space.lift(chosen) : finalStart.apply(all, space)));
  }

  private NgramWeights byCounts(String stage, TrainingSet lattices, FeatureSpace space) {
    return checkpoint.remember(
        space.stage(stage),
        NgramWeights::read,
        NgramWeights::write,
        () -> space.zero(ExpectedCounts.select(lattices, settings.minCounts())));
  }

  private CrfFitter.Fit search(NgramWeights start) {
    NgramFeatures features = start.features();
    int order = IntStream.range(0, features.size()).map(features::order).max().orElse(0);
    log.detail("CRF on " + Decimals.counted(features.size() - 1, "n-gram"));
    int usualFits =
        data.heldOut().isEmpty()
            ? 1
            : data.space().isRewritten()
                ? 2
                : settings.margins().size()
                    + (settings.prior().isPresent() ? 0 : USUAL_SIGMA_STEPS);
    try (CrfFitter fitter =
        new CrfFitter(
            "crf",
            data.training(),
            features,
            data.space(),
            settings.iterations(),
            checkpoint,
            new HeldOutReport(Optional.of(data.heldOut()), threads, log),
            fits ->
                log.progress(
                    data.space().stage("training the CRF"),
                    fits / Math.max(usualFits, fits + 1)))) {
      Loss loss = new Loss(settings.loss(), settings.margins().get(0));
      double[] first = CrfObjective.pointOf(start);
      CrfFitter.Fit best =
          fitter.fit(
              loss,
              settings.prior().orElse(GaussianPrior.halving(FIRST_SIGMA, order)),
              data.space().isRewritten()
                  ? withSharedWeights(fitter, loss, first, features.size())
                  : first);
      if (data.heldOut().isEmpty()) {
        return best;
      } else if (data.space().isRewritten()) {
        // Fits are slow here. Other margins and a looser prior gained nothing on any corpus.
        return settings.prior().isPresent() ? best : climb(fitter, best, -1, order);
      }
      best = tryMargins(fitter, best);
      if (settings.prior().isPresent()) {
        return best;
      }
      CrfFitter.Fit looser = climb(fitter, best, 1, order);
      CrfFitter.Fit moved =
          looser.errors() < best.errors() ? looser : climb(fitter, best, -1, order);
      // The best margin depends on σ.
      return moved.errors() < best.errors() ? tryMargins(fitter, moved) : best;
    }
  }

  /** The point with the weights of the shared features and α₀ from a fit of those alone. */
  private double[] withSharedWeights(CrfFitter fitter, Loss loss, double[] start, int ngrams) {
    double[] bare = new double[start.length];
    bare[bare.length - 1] = start[start.length - 1];
    double[] fitted = fitter.fit(loss, GaussianPrior.SHARED_ONLY, bare).point();
    double[] point = start.clone();
    System.arraycopy(fitted, ngrams, point, ngrams, data.space().sharedCount());
    point[point.length - 1] = fitted[fitted.length - 1];
    return point;
  }

  private CrfFitter.Fit tryMargins(CrfFitter fitter, CrfFitter.Fit first) {
    CrfFitter.Fit best = first;
    for (double margin : settings.margins()) {
      if (margin != first.loss().margin()) {
        CrfFitter.Fit next =
            fitter.fit(new Loss(settings.loss(), margin), best.prior(), best.point());
        best = next.errors() < best.errors() ? next : best;
      }
    }
    return best;
  }

  /** Moves σ from its first value in one direction for as long as that helps. */
  private static CrfFitter.Fit climb(
      CrfFitter fitter, CrfFitter.Fit first, int direction, int order) {
    CrfFitter.Fit best = first;
    for (int step = 1; step <= MOST_SIGMA_STEPS; step++) {
      // Rounded, so that the value that is shown is the value that was used.
      double sigma =
          Math.round(100 * FIRST_SIGMA * Math.pow(SIGMA_FACTOR, direction * step)) / 100.0;
      CrfFitter.Fit next =
          fitter.fit(best.loss(), GaussianPrior.halving(sigma, order), best.point());
      if (next.errors() >= best.errors()) {
        break;
      }
      best = next;
    }
    return best;
  }

  private NgramWeights repeat(
      CrfFitter.Fit chosen, TrainingSet lattices, FeatureSpace space, NgramWeights start) {
    log.detail("CRF: training again with the held-out lattices included");
    try (CrfFitter fitter =
        new CrfFitter(
            "crf-final",
            lattices,
            start.features(),
            space,
            settings.iterations(),
            checkpoint,
            new HeldOutReport(Optional.empty(), threads, log),
            fits -> log.progress("training the CRF on all lattices", fits))) {
      return CrfObjective.weightsOf(
          start.features(),
          fitter.fit(chosen.loss(), chosen.prior(), CrfObjective.pointOf(start)).point());
    }
  }
}
