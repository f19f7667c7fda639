package io.relattice.model;

import java.util.Map;
import java.util.OptionalDouble;

/**
 * Gives whole sentences a cost: a negative natural logarithm, where lower is better. Such a model
 * is applied to a lattice's n-best paths, unless it is an {@link IncrementalModel}.
 *
 * <p>A model numbers its words as it likes, so it works with any {@code words.txt}. Implementations
 * must be thread-safe.
 */
public interface SentenceModel {
  /** The id of every word that a model lacks. The model must still give it a cost. */
  int UNKNOWN_WORD = -1;

  /** The model's own id of the word, which is not negative, or {@link #UNKNOWN_WORD}. */
  int wordId(String word);

  /**
   * The cost of each sentence, its end included; positive infinity for one that the model rules
   * out. The sentences of an n-best list come in one call, so that they can share work.
   *
   * @param sentences ids from {@link #wordId}, without sentence marks; not to be changed
   */
  double[] costs(int[][] sentences);

  /**
   * Whether costs are those of a probability distribution over sentences, so that the model can
   * stand in for the first-pass one. A model that only corrects other costs returns false; the
   * words it lacks are then not reported.
   */
  default boolean isLanguageModel() {
    return true;
  }

  /** The acoustic scale that the model was trained for, if it depends on one. */
  default OptionalDouble acousticScale() {
    return OptionalDouble.empty();
  }

  /** Named facts about the model, as {@code relattice info} shows them: strings and numbers. */
  default Map<String, Object> description() {
    return Map.of();
  }
}
