package io.relattice.internal.names;

import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.Punctuation;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** What a whole recording tells of the matches in each of its segments. Thread-safe. */
public final class HeardRecording {
  /**
   * English has this share of words from among its thousand commonest, and other languages less.
   */
  private static final double ENGLISH_SHARE = 0.25;

  private static final double COMMON_RARITY = 7;

  /** A few words do not tell their language. */
  private static final int GRACE_WORDS = 4;

  private final Map<String, List<String>> wordsOfTokens = new HashMap<>();
  private final List<String> words = new ArrayList<>();
  private final Map<String, IntArrayList> places = new HashMap<>();
  private final Set<String> likeNames = new HashSet<>();
  private final Map<String, Float> confidences;
  private final int wordCount;
  private final boolean isEnglish;
  private final boolean hasCapitals;
  private final boolean hasSmallLetters;

  /** {@code confidences} are the recognizer's lowest for each token, where it gave any. */
  public HeardRecording(List<String> tokens, Map<String, Float> confidences) {
    this.confidences = confidences;
    wordCount = tokens.size();
    for (int i = 0; i < tokens.size(); i++) {
      String token = tokens.get(i);
      List<String> own = wordsOfTokens.computeIfAbsent(token, HeardToken::wordsOf);
      for (String word : own) {
        places.computeIfAbsent(word, unused -> new IntArrayList(2)).add(words.size());
        words.add(word);
      }
      if (i > 0 && HeardToken.hasBothCases(token) && !Punctuation.endsSentence(tokens.get(i - 1))) {
        likeNames.addAll(own);
      }
    }
    int common = 0;
    boolean hasLatin = false;
    for (Map.Entry<String, IntArrayList> word : places.entrySet()) {
      common += WordRanks.rarity(word.getKey()) < COMMON_RARITY ? word.getValue().size() : 0;
      hasLatin |= word.getKey().charAt(0) < 0x80;
    }
    isEnglish = hasLatin && common >= ENGLISH_SHARE * (tokens.size() - GRACE_WORDS);
    String text =
        wordsOfTokens.keySet().stream()
            .filter(token -> !Punctuation.isTag(token))
            .collect(Collectors.joining());
    hasCapitals = text.chars().anyMatch(Character::isUpperCase);
    hasSmallLetters = text.chars().anyMatch(Character::isLowerCase);
  }

  /** Any token, be it one of the recording's or of a rival hypothesis. */
  HeardToken token(String text, Pronunciations lexicon) {
    List<String> known = wordsOfTokens.get(text);
    return HeardToken.of(
        text,
        known != null ? known : HeardToken.wordsOf(text),
        lexicon,
        confidences.getOrDefault(text, Float.NaN));
  }

  /** How often it has a {@linkplain Normalization#LOOSE loose} word. */
  int count(String word) {
    IntArrayList own = places.get(word);
    return own == null ? 0 : own.size();
  }

  /** How often it has the words of these tokens in a row. */
  int count(List<HeardToken> phrase) {
    List<String> wanted = new ArrayList<>();
    for (HeardToken token : phrase) {
      wanted.addAll(token.words());
    }
    int rarest = 0;
    for (int i = 1; i < wanted.size(); i++) {
      rarest = count(wanted.get(i)) < count(wanted.get(rarest)) ? i : rarest;
    }
    IntArrayList own = places.get(wanted.get(rarest));
    int found = 0;
    for (int i = 0; own != null && i < own.size(); i++) {
      int from = own.getInt(i) - rarest;
      int to = from + wanted.size();
      found += from >= 0 && to <= words.size() && wanted.equals(words.subList(from, to)) ? 1 : 0;
    }
    return found;
  }

  /** Whether it has a loose word with a capital inside a sentence. */
  boolean takesForName(String word) {
    return likeNames.contains(word);
  }

  int wordCount() {
    return wordCount;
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
