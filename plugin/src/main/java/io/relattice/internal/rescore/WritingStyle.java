package io.relattice.internal.rescore;

import io.relattice.internal.words.Folding;
import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.WordExpansion;
import io.relattice.lattice.Vocabulary;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * How written words become normalized ones, and how new words are written. Thread-safe.
 *
 * @param forms by their folded spelling, the words that the references write otherwise
 */
record WritingStyle(
    Normalization normalization, WordExpansion normalized, Map<String, String> forms) {
  static WritingStyle of(Vocabulary words, Normalization normalization, List<String> writtenForms) {
    Map<String, String> forms = new HashMap<>();
    writtenForms.forEach(form -> forms.put(Folding.fold(form), form));
    return new WritingStyle(
        normalization, WordExpansion.of(words, normalization::words, words::add), forms);
  }
}
