package io.relattice.internal.recipe;

import io.relattice.internal.corrections.NgramWeights;
import io.relattice.internal.log.Log;
import io.relattice.internal.trainingdata.Baseline;
import io.relattice.internal.trainingdata.HeldOutSet;
import java.util.Optional;

/**
 * Tells the user how a model in training is doing, on the held-out lattices if it has not seen
 * them.
 */
record HeldOutReport(Optional<HeldOutSet> heldOut, int threads, Log log) {
  /** Returns the errors, after adding them to a line of progress and to a curve. */
  long judge(NgramWeights weights, String line, String chart, String series, int x) {
    if (heldOut.isEmpty() || heldOut.get().isEmpty()) {
      log.detail(line);
      return 0;
    }
    long errors = heldOut.get().errors(weights, threads);
    Baseline baseline = heldOut.get().baseline();
    log.detail(
        line + ", held-out WER " + baseline.percent(errors) + " (" + baseline.describe() + ")");
    log.plot(chart, series, x, baseline.rate(errors));
    return errors;
  }
}
