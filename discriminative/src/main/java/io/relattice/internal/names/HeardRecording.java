package io.relattice.internal.names;

import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.Punctuation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What a whole recording tells of the matches in each of its segments. Immutable. */
public final class HeardRecording {
  /**
   * English has this share of words from among its thousand commonest, and other languages less.
   */
  private static final double ENGLISH_SHARE = 0.25;

  private static final double COMMON_RARITY = 7;

  /** A few words do not tell their language. */
  private static final int GRACE_WORDS = 4;

  private final Map<String, Integer> counts = new HashMap<>();
  private final Map<String, Float> confidences;
  private final int wordCount;
  private final boolean isEnglish;
  private final boolean hasCapitals;
  private final boolean hasSmallLetters;

  /** {@code confidences} are the recognizer's lowest for each token, where it gave any. */
  public HeardRecording(List<String> tokens, Map<String, Float> confidences) {
    this.confidences = confidences;
    wordCount = tokens.size();
    Map<String, Integer> ofTokens = new HashMap<>();
    tokens.forEach(token -> ofTokens.merge(token, 1, Integer::sum));
    ofTokens.keySet().removeIf(Punctuation::isTag);
    ofTokens.forEach(
        (token, count) ->
            Normalization.LOOSE
                .words(token)
                .forEach(word -> counts.merge(word, count, Integer::sum)));
    int common =
        counts.entrySet().stream()
            .filter(word -> WordRanks.rarity(word.getKey()) < COMMON_RARITY)
            .mapToInt(Map.Entry::getValue)
            .sum();
    isEnglish =
        common >= ENGLISH_SHARE * (tokens.size() - GRACE_WORDS)
            && counts.keySet().stream().anyMatch(word -> word.charAt(0) < 0x80);
    hasCapitals =
        ofTokens.keySet().stream()
            .anyMatch(token -> token.chars().anyMatch(Character::isUpperCase));
    hasSmallLetters =
        ofTokens.keySet().stream()
            .anyMatch(token -> token.chars().anyMatch(Character::isLowerCase));
  }

  /** How often it has a {@linkplain Normalization#LOOSE loose} word. */
  int count(String word) {
    return counts.getOrDefault(word, 0);
  }

  int wordCount() {
    return wordCount;
  }

  /** NaN if the recognizer gave none. */
  double confidenceOf(String token) {
    return confidences.getOrDefault(token, Float.NaN);
  }

  boolean isEnglish() {
    return isEnglish;
  }

  boolean hasCapitals() {
    return hasCapitals;
  }

  boolean hasBothCases() {
    return hasCapitals && hasSmallLetters;
  }
}
