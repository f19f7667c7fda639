package io.relattice.internal.voting;

import io.relattice.internal.align.Alignment;
import io.relattice.internal.combine.WeightedVotes;
import io.relattice.internal.numerics.LogSum;
import io.relattice.internal.optimize.Lbfgs;
import io.relattice.internal.optimize.Objective;
import io.relattice.internal.votes.Count;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.function.UnaryOperator;

/** Fits the confidences of votes to how often their words are right, by logistic regression. */
public final class Calibration {
  private static final double PRIOR_PRECISION = 10;
  private static final int MOST_STEPS = 30;
  private static final double TOLERANCE = 1e-7;

  private final DoubleArrayList logOdds = new DoubleArrayList();
  private final BitSet right = new BitSet();

  /** Adds votes that were counted by a model that has not seen them. */
  public void add(Count count, int[] reference, UnaryOperator<int[]> spelling) {
    IntArrayList words = new IntArrayList();
    int next = logOdds.size();
    count.forEachWinningWord(
        slot -> count.probabilities()[slot][count.winner(slot)],
        (wordId, confidence) -> {
          for (int word : spelling.apply(new int[] {wordId})) {
            words.add(word < 0 ? Integer.MAX_VALUE : word);
            logOdds.add(WeightedVotes.logOdds(confidence));
          }
        });
    for (Alignment.Step step : Alignment.asSclite(reference, words.toIntArray())) {
      if (!step.isDeletion()) {
        right.set(next++, step.isCorrect());
      }
    }
  }

  public WeightedVotes applyTo(WeightedVotes model) {
    Objective likelihood =
        (point, gradient) -> {
          gradient[0] = PRIOR_PRECISION * point[0];
          gradient[1] = PRIOR_PRECISION * point[1];
          double loss = (gradient[0] * point[0] + gradient[1] * point[1]) / 2;
          for (int i = 0; i < logOdds.size(); i++) {
            double calibrated = (1 + point[0]) * logOdds.getDouble(i) + point[1];
            double slope = 1 / (1 + Math.exp(-calibrated)) - (right.get(i) ? 1 : 0);
            loss -= LogSum.ofCosts(0, right.get(i) ? calibrated : -calibrated);
            gradient[0] += slope * logOdds.getDouble(i);
            gradient[1] += slope;
          }
          return loss;
        };
    double[] fitted = Lbfgs.start(likelihood, new double[2]).minimize(MOST_STEPS, TOLERANCE);
    return model.withCalibration(fitted[0], fitted[1]);
  }
}
