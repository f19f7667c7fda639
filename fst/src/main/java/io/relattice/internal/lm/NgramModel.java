package io.relattice.internal.lm;

import io.relattice.internal.log.Log;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.IncrementalModel;

/**
 * A model of n-grams in any form. Its words are numbered as in {@link ModelWords}, and its scorer
 * also takes the sentence end as a word.
 */
public interface NgramModel extends IncrementalModel {
  Vocabulary words();

  int order();

  long ngramCount();

  /** The word that stands for those the model lacks, or {@link #UNKNOWN_WORD} if there is none. */
  int unknownWordId();

  /** What a word that the model lacks costs after backing off, if there is no unknown word. */
  double unknownCost();

  /** The model in the one form that can be pruned, and written in every format. */
  BackoffModel toBackoffModel(Log log);
}
