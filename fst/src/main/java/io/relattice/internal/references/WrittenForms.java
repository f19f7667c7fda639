package io.relattice.internal.references;

import io.relattice.internal.words.Folding;
import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.Punctuation;
import io.relattice.internal.words.WordMapping;
import io.relattice.lattice.Vocabulary;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Finds how references write the words that folding changes, such as "I" and names. */
final class WrittenForms {

  private WrittenForms() {}

  /** Each word's commonest form inside a sentence, if it is not the folded one. */
  static List<String> of(Transcripts asWritten, Normalization normalization) {
    if (!normalization.fold()
        || asWritten
            .usedWords()
            .noneMatch(word -> word.codePoints().anyMatch(Character::isLowerCase))) {
      return List.of();
    }
    Vocabulary words = asWritten.words();
    WordMapping ends = new WordMapping(words, word -> Punctuation.endsSentence(word) ? 1 : 0);
    int[] counts = new int[words.size()];
    for (int[] transcript : asWritten.byUtterance().values()) {
      for (int i = 1; i < transcript.length; i++) {
        counts[transcript[i]] += 1 - ends.applyAsInt(transcript[i - 1]);
      }
    }
    Normalization bare = Normalization.NONE.withStripPunctuation(normalization.stripPunctuation());
    Map<String, Integer> forms = new TreeMap<>();
    for (int wordId = 1; wordId < counts.length; wordId++) {
      for (String form : counts[wordId] == 0 ? List.<String>of() : bare.words(words.word(wordId))) {
        forms.merge(form, counts[wordId], Integer::sum);
      }
    }
    Map<String, Map.Entry<String, Integer>> commonest = new TreeMap<>();
    for (Map.Entry<String, Integer> form : forms.entrySet()) {
      commonest.merge(
          Folding.fold(form.getKey()),
          form,
          (first, second) -> first.getValue() > second.getValue() ? first : second);
    }
    return commonest.values().stream()
        .map(Map.Entry::getKey)
        .filter(form -> !form.equals(Folding.fold(form)))
        .toList();
  }
}
