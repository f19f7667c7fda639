package io.relattice.internal.rescore;

import io.relattice.internal.capability.Normalizing;
import io.relattice.internal.capability.TextModel;
import io.relattice.internal.words.Normalization;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.SentenceModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds the words that a model sees in place of a word of a lattice. */
final class ModelLookup {
  private final SentenceModel model;
  // A model that reads text gets its ids here, so that a request's new words end with the request.
  private final @Nullable Vocabulary textIds;
  private final boolean asWritten;
  private final List<Function<String, List<String>>> spellings = new ArrayList<>();

  /**
   * A model that was trained on normalized words gets those. Any other gets the word as it is
   * written if it has it, so that a first-pass model or one of cased text loses nothing.
   */
  ModelLookup(SentenceModel model, Normalization normalization) {
    this.model = model;
    textIds = model instanceof TextModel ? new Vocabulary() : null;
    Normalization own =
        model instanceof Normalizing trained
            ? trained.normalization()
            : normalization.characters() ? normalization : Normalization.NONE;
    asWritten = own.isNone() && normalization.isNone();
    if (!own.isNone()) {
      spellings.add(own::words);
      return;
    }
    spellings.add(List::of);
    Normalization keepingCase = normalization.withFold(false);
    if (!keepingCase.isNone()) {
      spellings.add(keepingCase::words);
    }
    if (normalization.fold()) {
      spellings.add(normalization::words);
      // Folding also turns ß into ss.
      spellings.add(word -> keepingCase.words(word.toLowerCase(Locale.ROOT)));
      spellings.add(
          word ->
              normalization.words(word).stream()
                  .map(piece -> piece.toUpperCase(Locale.ROOT))
                  .toList());
    }
  }

  boolean isAsWritten() {
    return asWritten;
  }

  /** The model's ids of the first spelling that it knows; else of the last that it knows best. */
  int[] modelIds(String word) {
    int[] best = new int[0];
    double bestShare = -1;
    List<String> tried = null;
    for (int i = 0; i < spellings.size() && bestShare < 1; i++) {
      List<String> words = spellings.get(i).apply(word);
      if (words.equals(tried)) {
        continue;
      }
      tried = words;
      int[] ids = new int[words.size()];
      int known = 0;
      for (int at = 0; at < ids.length; at++) {
        ids[at] = idOf(words.get(at));
        known += ids[at] == SentenceModel.UNKNOWN_WORD ? 0 : 1;
      }
      double share = known == ids.length ? 1 : (double) known / ids.length;
      if (share >= bestShare) {
        best = ids;
        bestShare = share;
      }
    }
    return best;
  }

  /** The model's costs of sentences in these ids. */
  double[] costs(int[][] sentences) {
    return model instanceof TextModel text && textIds != null
        ? text.costs(sentences, textIds)
        : model.costs(sentences);
  }

  private int idOf(String word) {
    if (model instanceof TextModel text && textIds != null) {
      return text.knows(word) ? textIds.add(word) : SentenceModel.UNKNOWN_WORD;
    }
    return Math.max(SentenceModel.UNKNOWN_WORD, model.wordId(word));
  }
}
