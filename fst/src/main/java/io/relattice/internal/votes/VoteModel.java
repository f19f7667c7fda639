package io.relattice.internal.votes;

/** Counts votes. Thread-safe. */
public interface VoteModel {
  /**
   * For each slot the probability of each choice, and then that of none being right. They sum to
   * one.
   */
  double[][] probabilities(Ballot ballot);

  /** The chance that a word is right, given the one that these probabilities imply. */
  default double calibrated(double confidence) {
    return confidence;
  }
}
