package io.relattice.internal.rescore;

import io.relattice.internal.habits.WritingHabits;
import io.relattice.internal.words.Folding;
import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.WordExpansion;
import io.relattice.lattice.Vocabulary;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * How written words become normalized ones, and how new words are written. Thread-safe.
 *
 * @param split gives the normalized words of a token, or of a part of one
 * @param forms by their folded spelling, the words that the references write otherwise
 * @param marks see {@link WritingHabits#marks}
 */
record WritingStyle(
    Normalization normalization,
    Function<String, List<String>> split,
    WordExpansion normalized,
    Map<String, String> forms,
    Map<List<String>, String> marks) {
  static WritingStyle of(
      Vocabulary words,
      Normalization normalization,
      List<String> writtenForms,
      WritingHabits habits) {
    Map<String, String> forms = new HashMap<>();
    writtenForms.forEach(form -> forms.put(Folding.fold(form), form));
    return new WritingStyle(
        normalization,
        normalization::words,
        WordExpansion.of(words, normalization::words, words::add),
        forms,
        habits.marks());
  }
}
