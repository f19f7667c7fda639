package io.relattice.internal.ctc;

import io.relattice.model.IncrementalModel.Scorer;
import org.jspecify.annotations.Nullable;

/** What the {@link Guide} makes of the words of one recording. Not thread-safe. */
final class WordPrices {
  /** For each letter by which a word strays from those of the language model. */
  private static final double PER_LETTER = 2;

  /**
   * With a language model, a listed name costs its odds less this. An acoustic model is far too
   * sure of its spelling of a word that it has never seen.
   */
  private static final double NAME_DISCOUNT = 11;

  /** The same without one, in nats of the acoustic model. */
  private static final double NAME_BONUS = 17;

  /** However small the acoustic scale is, the search must still hear the frames. */
  private static final double LEAST_ACOUSTIC_SHARE = 0.25;

  private final Guide guide;
  private final @Nullable Scorer scorer;
  private final LetterTree names;
  private final double perNat;
  private final int unknownWordId;
  private int prefixCount;

  // Of the last word that was priced.
  private long nextState;
  private double graphCost;

  WordPrices(Guide guide, String recordingId) {
    this.guide = guide;
    scorer = guide.scorers().get().orElse(null);
    names = guide.names().map(lists -> lists.apply(recordingId)).orElse(LetterTree.EMPTY);
    perNat =
        Math.max(
            guide.scales().acousticScale(),
            LEAST_ACOUSTIC_SHARE * Math.max(1e-3, guide.languageWeight()));
    unknownWordId = guide.words().add(Guide.UNKNOWN);
  }

  /** The root of a new tree. */
  WordPrefix emptyPrefix() {
    prefixCount = 1;
    return new WordPrefix(guide.lexicon(), names);
  }

  int prefixCount() {
    return prefixCount;
  }

  WordPrefix spell(WordPrefix prefix, String text) {
    for (int i = 0; i < text.length(); i++) {
      WordPrefix child = prefix.after(text.charAt(i));
      if (child == null) {
        child = new WordPrefix(prefix, text.charAt(i), prefixCount++);
        child.lookAhead = (lookAhead(child) + guide.scales().wordPenalty()) / perNat;
      }
      prefix = child;
    }
    return prefix;
  }

  long startState() {
    return scorer == null ? 0 : scorer.start();
  }

  /**
   * The cost of a whole word in nats of the acoustic model. Sets {@link #nextState} and {@link
   * #graphCost}.
   */
  double advance(long state, WordPrefix word) {
    boolean isKnown = word.known != null && word.known.isWord;
    double cost = 0;
    if (scorer != null) {
      if (word.wordId == 0) {
        word.wordId = isKnown ? guide.words().add(word.text()) : unknownWordId;
      }
      cost = scorer.advance(state, word.wordId);
      nextState = scorer.nextState();
    }
    graphCost = isKnown ? 0 : spellingCost(word);
    if (word.name != null && word.name.isWord && Double.isFinite(cost)) {
      graphCost =
          Math.min(graphCost, nameCost(word.name) - (guide.languageWeight() > 0 ? cost : 0));
    }
    return (cost + graphCost + guide.scales().wordPenalty()) / perNat;
  }

  long nextState() {
    return nextState;
  }

  /** The part of the word's cost that no model of the second pass will add. */
  float graphCost() {
    return (float) graphCost;
  }

  double finalCost(long state) {
    return scorer == null ? 0 : scorer.finalCost(state) / perNat;
  }

  private double lookAhead(WordPrefix prefix) {
    double cost = guide.unknownWord() + spellingCost(prefix);
    cost = prefix.known == null ? cost : Math.min(cost, prefix.known.least);
    if (prefix.name == null) {
      return cost;
    }
    // A name earns its advantage letter by letter, lest every start of one crowd out the rest.
    return cost + Math.min(0, nameCost(prefix.name) - cost) * prefix.length / prefix.name.shortest;
  }

  private double spellingCost(WordPrefix word) {
    return guide.languageWeight() > 0 ? guide.spellingCost() + PER_LETTER * word.strayLetters : 0;
  }

  private double nameCost(LetterTree.Node name) {
    return guide.languageWeight() > 0
        ? guide.languageWeight() * (name.least - NAME_DISCOUNT)
        : perNat * (name.least - NAME_BONUS);
  }
}
