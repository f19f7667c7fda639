package io.relattice.internal.ctc;

import io.relattice.internal.utterance.CostScales;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.IncrementalModel.Scorer;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * What steers the search, in the units of the second pass. The models only decide which words
 * survive: their costs are not in the lattice, since the second pass adds them.
 *
 * @param lexicon the words that the models know, each with what it is likely to cost
 * @param words takes in the known words that are met, for the scorers
 * @param scorers the weighted sum of the models; empty if there is none
 * @param languageWeight the weight of the language models among them
 * @param unknownWord the cost that they give a word which they lack, without a history
 * @param spellingCost what such a word costs in the lattice, before its letters are counted
 * @param names for the id of a recording, the words of its listed names, each with the logarithm of
 *     the odds against it
 */
public record Guide(
    LetterTree lexicon,
    Vocabulary words,
    Supplier<Optional<Scorer>> scorers,
    CostScales scales,
    double languageWeight,
    double unknownWord,
    double spellingCost,
    Optional<Function<String, LetterTree>> names) {
  /** Stands for every word that the lexicon lacks. No text has it. */
  public static final String UNKNOWN = "\u0001";

  /**
   * The share of the beam within which a frame's tokens are tried. A language model makes more
   * errors than it mends with the less likely ones, but names need them.
   */
  double tokenShare() {
    return languageWeight > 0 && names.isEmpty() ? 0.5 : 1;
  }

  public Guide withNames(Function<String, LetterTree> others) {
    return new Guide(
        lexicon,
        words,
        scorers,
        scales,
        languageWeight,
        unknownWord,
        spellingCost,
        Optional.of(others));
  }
}
