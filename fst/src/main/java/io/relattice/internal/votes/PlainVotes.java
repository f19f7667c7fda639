package io.relattice.internal.votes;

import java.util.Arrays;

/** Votes without training: a choice is as likely as its share of the weighted votes. */
public final class PlainVotes implements VoteModel {
  /** Breaks ties in favour of the earlier recognizer. */
  private static final double LEAD = 1e-3;

  /** What the recognizers may all have missed has this share of one vote. */
  private static final double UNHEARD = 0.1;

  /**
   * A recognizer's own confidence moves its vote by this much at most, and so decides only ties.
   */
  private static final double CONFIDENCE_WEIGHT = 0.3;

  private static final double USUAL_CONFIDENCE = 0.7;

  @Override
  public double[][] probabilities(Ballot ballot) {
    double[] weights = ballot.electorate().weights();
    double[][] all = new double[ballot.slots().size()][];
    Arrays.setAll(all, index -> count(ballot.slots().get(index), weights));
    return all;
  }

  private static double[] count(Slot slot, double[] weights) {
    int choices = slot.choices().size();
    double[] votes = new double[choices + 1];
    double total = 0;
    double largest = 0;
    for (int voter = 0; voter < weights.length; voter++) {
      float confidence = slot.confidences()[voter];
      double weight =
          weights[voter]
              * (1 - LEAD * voter)
              * (Float.isNaN(confidence)
                  ? 1
                  : 1 + CONFIDENCE_WEIGHT * (confidence - USUAL_CONFIDENCE));
      for (int choice = 0; choice < choices; choice++) {
        double own = weight * slot.choices().get(choice).shares()[voter];
        votes[choice] += own;
        total += own;
        largest = Math.max(largest, own);
      }
    }
    // The more they disagree, the likelier it is that all are wrong.
    double rivals = rivals(slot);
    votes[choices] = UNHEARD * largest * rivals * rivals;
    total += votes[choices];
    for (int choice = 0; choice <= choices && total > 0; choice++) {
      votes[choice] /= total;
    }
    return votes;
  }

  /** The number of choices, where one that a lattice only thinks possible counts that little. */
  private static double rivals(Slot slot) {
    double rivals = 0;
    for (Choice choice : slot.choices()) {
      float most = 0;
      for (float share : choice.shares()) {
        most = Math.max(most, share);
      }
      rivals += most;
    }
    return rivals;
  }
}
