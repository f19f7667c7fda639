package io.relattice.model;

/** A model that scores one word at a time from a state, and so is applied to whole lattices. */
public interface IncrementalModel extends SentenceModel {
  /** A scorer for one thread and one lattice or batch of sentences. */
  Scorer scorer();

  @Override
  default double[] costs(int[][] sentences) {
    Scorer scorer = scorer();
    double[] costs = new double[sentences.length];
    for (int i = 0; i < sentences.length; i++) {
      long state = scorer.start();
      for (int wordId : sentences[i]) {
        costs[i] += scorer.advance(state, wordId);
        state = scorer.nextState();
      }
      costs[i] += scorer.finalCost(state);
    }
    return costs;
  }

  /**
   * Walks the model. States are arbitrary numbers that need to mean something only to this scorer.
   * Histories that reach the same state are merged, so fewer states make smaller lattices.
   */
  interface Scorer {
    /** The state at the start of a sentence. */
    long start();

    /** The cost of the word in the state; positive infinity if it cannot follow. */
    double advance(long state, int wordId);

    /** The state that the last {@link #advance} led to. */
    long nextState();

    /** The cost of ending the sentence in the state. */
    double finalCost(long state);
  }
}
