package io.relattice.internal.recipe;

import io.relattice.internal.corrections.NgramFeatures;
import io.relattice.internal.crf.ComposedSet;
import io.relattice.internal.crf.CrfObjective;
import io.relattice.internal.crf.FeatureSpace;
import io.relattice.internal.crf.GaussianPrior;
import io.relattice.internal.crf.Loss;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.modelfile.Checkpoint;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.optimize.Lbfgs;
import io.relattice.internal.optimize.Objective;
import java.util.Arrays;
import java.util.LongSummaryStatistics;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Fits the weights of one feature set on one training set, as often as asked. The lattices are
 * composed when they are first needed.
 */
final class CrfFitter implements AutoCloseable {
  private static final double TOLERANCE = 2e-5;
  // Rewritten lattices are far larger, and their error rate settles long before their loss.
  private static final double REWRITTEN_TOLERANCE = 1e-3;
  private static final int ITERATIONS_PER_REPORT = 5;
  private static final double USUAL_ITERATIONS = 15;
  // Saving takes at most this share of the time.
  private static final int WORK_PER_SAVE = 30;
  private static final String CHART = "Held-out WER by CRF iteration";

  /** The weights for a loss and a prior, as a point of {@link CrfObjective}. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Fit(Loss loss, GaussianPrior prior, double[] point, int iterations, long errors) {}

  private final String name;
  private final DoubleConsumer progress;
  private int fits;
  private final TrainingSet lattices;
  private final NgramFeatures features;
  private final FeatureSpace space;
  private final int mostIterations;
  private final Checkpoint checkpoint;
  private final HeldOutReport report;
  private @Nullable ComposedSet composed;
  private long nextSaveNanos = System.nanoTime();

  /**
   * {@code name} tells this fitter's stages from those of others; {@code progress} hears how many
   * fits are done, with a guess at the share of the one under way.
   */
  CrfFitter(
      String name,
      TrainingSet lattices,
      NgramFeatures features,
      FeatureSpace space,
      int mostIterations,
      Checkpoint checkpoint,
      HeldOutReport report,
      DoubleConsumer progress) {
    this.name = space.stage(name);
    this.progress = progress;
    this.lattices = lattices;
    this.features = features;
    this.space = space;
    this.mostIterations = mostIterations;
    this.checkpoint = checkpoint;
    this.report = report;
  }

  static String describe(Loss loss, GaussianPrior prior) {
    return loss.describe() + ", sigma " + prior.describe();
  }

  Fit fit(Loss loss, GaussianPrior prior, double[] start) {
    String stage = name + "-" + loss.margin() + "-" + prior.sigmas().get(0);
    Fit fit =
        checkpoint.remember(
            stage,
            input -> read(loss, prior, input),
            CrfFitter::write,
            () -> minimize(loss, prior, start, stage + "-search"));
    checkpoint.forget(stage + "-search");
    progress.accept(++fits);
    return fit;
  }

  @Override
  public void close() {
    if (composed != null) {
      composed.close();
    }
  }

  private Fit minimize(Loss loss, GaussianPrior prior, double[] start, String stage) {
    progress.accept(fits);
    if (composed == null) {
      composed = lattices.compose(features);
    }
    CrfObjective objective = new CrfObjective(composed, features, space, loss, prior);
    double[] curvatures = objective.curvatures(start);
    LongSummaryStatistics nanos = new LongSummaryStatistics();
    Objective timed = timed(objective, nanos);
    Lbfgs search =
        checkpoint
            .load(stage, input -> Lbfgs.resume(timed, curvatures, input))
            .orElseGet(() -> Lbfgs.start(timed, start, curvatures));
    double tolerance = space.isRewritten() ? REWRITTEN_TOLERANCE : TOLERANCE;
    String series = describe(loss, prior);
    while (search.iterations() < mostIterations
        && !search.hasConverged(tolerance)
        && search.step()) {
      if (search.iterations() % ITERATIONS_PER_REPORT == 0) {
        judge(search, series, "");
      }
      saveNowAndThen(search, stage);
      progress.accept(fits + 1 - Math.exp(-search.iterations() / USUAL_ITERATIONS));
    }
    String end =
        search.iterations() < mostIterations || search.hasConverged(tolerance)
            ? "converged"
            : "stopped by --iterations";
    long errors =
        judge(
            search,
            series,
            " (" + end + "; " + Decimals.fixed(nanos.getAverage() / 1e9, 3) + " s per gradient)");
    return new Fit(loss, prior, search.point(), search.iterations(), errors);
  }

  private static Objective timed(Objective objective, LongSummaryStatistics nanos) {
    return (point, gradient) -> {
      long before = System.nanoTime();
      double value = objective.evaluate(point, gradient);
      nanos.accept(System.nanoTime() - before);
      return value;
    };
  }

  private long judge(Lbfgs search, String series, String remark) {
    String line =
        space.stage("CRF")
            + ", "
            + series
            + ", iteration "
            + search.iterations()
            + remark
            + ": loss "
            + Decimals.fixed(search.value(), 1);
    return report.judge(
        CrfObjective.weightsOf(features, search.point()),
        line,
        space.stage(CHART),
        series,
        search.iterations());
  }

  private void saveNowAndThen(Lbfgs search, String stage) {
    long before = System.nanoTime();
    if (before - nextSaveNanos >= 0) {
      checkpoint.save(stage, search::write);
      nextSaveNanos = before + WORK_PER_SAVE * (System.nanoTime() - before);
    }
  }

  private static void write(Fit fit, ByteOutput output) {
    Arrays.stream(fit.point).forEach(output::writeDouble);
    output.writeInt(fit.iterations).writeLong(fit.errors);
  }

  private Fit read(Loss loss, GaussianPrior prior, ByteInput input) {
    double[] point = new double[features.size() + space.arcFeatureCount() + 1];
    Arrays.setAll(point, i -> input.readDouble());
    return new Fit(loss, prior, point, input.readInt(), input.readLong());
  }
}
