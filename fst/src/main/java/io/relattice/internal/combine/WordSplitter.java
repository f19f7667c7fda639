package io.relattice.internal.combine;

import io.relattice.internal.words.Folding;
import io.relattice.internal.words.Labels;
import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.Punctuation;
import io.relattice.internal.words.Spaces;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Parts tokens into the words that recognizers vote on. Each letter of a script without spaces is
 * one. Thread-safe.
 */
public final class WordSplitter {
  private static final Normalization BARE = Normalization.NONE.withStripPunctuation(true);

  /** A token's words as they are compared, and the same in their own letter case. */
  record Parts(List<String> keys, List<String> forms) {}

  private final Vocabulary words;
  private final Map<String, Parts> known = new ConcurrentHashMap<>();

  WordSplitter(Vocabulary words) {
    this.words = words;
  }

  /** The words, with those of a script without spaces taken apart. */
  public static List<String> byLetters(List<String> spaced) {
    List<String> parts = new ArrayList<>(spaced.size());
    for (String word : spaced) {
      int from = 0;
      boolean wasLetter = false;
      for (int at = 0;
          at < word.length() && !Punctuation.isTag(word);
          at = word.offsetByCodePoints(at, 1)) {
        boolean isLetter = Spaces.isOfUnspacedScript(word.codePointAt(at));
        if (at > 0 && (isLetter || wasLetter)) {
          parts.add(word.substring(from, at));
          from = at;
        }
        wasLetter = isLetter;
      }
      parts.add(word.substring(from));
    }
    return parts;
  }

  Parts of(String token) {
    return known.computeIfAbsent(token, this::split);
  }

  /** A word of a symbol table stays whole, so that its models still know it. */
  private Parts split(String token) {
    if (Labels.isListed(token, words)) {
      return new Parts(List.of(Folding.fold(token)), List.of(token));
    }
    List<String> keys = byLetters(Normalization.LOOSE.words(token));
    List<String> forms = byLetters(BARE.words(token));
    return new Parts(keys, forms.size() == keys.size() ? forms : keys);
  }
}
