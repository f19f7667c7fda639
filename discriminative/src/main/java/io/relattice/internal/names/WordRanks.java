package io.relattice.internal.names;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;

/**
 * How common English words are, by the ranked lists of the library zxcvbn. They are read on first
 * use.
 */
final class WordRanks {
  /** The logarithm of a rank beyond all lists. */
  static final double UNKNOWN = 12;

  /** An inflected form is this much rarer than its stem, as a logarithm. */
  private static final double INFLECTION = 1.5;

  private static final double COMMONEST = 1.5;
  private static final double EVERYDAY = 6.9;
  private static final double LETTER = 7;
  private static final double SHORT_WORD = 9.5;

  private static final List<String> ENDINGS =
      List.of("'s", "s", "es", "ed", "d", "ing", "ly", "er", "ers", "ness", "est");
  // A word is only in the list where it ranks best, so the lists of names and passwords have
  // common words too, at ranks that say less. The first names come last.
  private static final List<String> LISTS =
      List.of(
          "english_wikipedia",
          "us_tv_and_film",
          "passwords",
          "surnames",
          "male_names",
          "female_names");
  private static final int[] RANK_FACTORS = {1, 1, 10, 15, 15, 15};
  private static final int FIRST_NAMES = 4;
  private static final int RANKS_BEFORE_OTHERS = 20;
  private static final int MOST_WORDS = 100_000;

  // Only a 64-bit hash of each word is kept: strings would take most of a short run to make.
  private static final Long2IntOpenHashMap RANKS = new Long2IntOpenHashMap(MOST_WORDS);
  private static final LongOpenHashSet GIVEN_NAMES = new LongOpenHashSet();

  static {
    for (int list = 0; list < LISTS.size(); list++) {
      add(list);
    }
  }

  private WordRanks() {}

  /** The logarithm of a loose word's rank, up to {@link #UNKNOWN}. */
  static double rarity(String word) {
    // A word that the lists rank badly, or lack, is about as common as its plural.
    double rarity = Math.min(listed(word), INFLECTION / 3 + listed(word + "s"));
    for (String ending : ENDINGS) {
      if (word.endsWith(ending) && word.length() > ending.length() + 2) {
        String stem = word.substring(0, word.length() - ending.length());
        rarity =
            Math.min(
                rarity,
                INFLECTION
                    + (ending.equals("ing")
                        ? Math.min(listed(stem), listed(stem + "e"))
                        : listed(stem)));
      }
    }
    // The lists lack numbers, and all but the commonest words of up to three letters.
    if (word.equals("a") || word.equals("i")) {
      return COMMONEST;
    } else if (word.length() == 2 || (word.length() == 3 && listed(word + "s") < UNKNOWN)) {
      return Math.min(rarity, EVERYDAY);
    } else if (word.length() == 1 || (!word.isEmpty() && Character.isDigit(word.charAt(0)))) {
      return Math.min(rarity, LETTER);
    }
    return word.length() <= 3 ? Math.min(rarity, SHORT_WORD) : rarity;
  }

  static boolean isFirstName(String word) {
    return GIVEN_NAMES.contains(hashOf(word));
  }

  private static double listed(String word) {
    int rank = RANKS.get(hashOf(word));
    return rank == 0 ? UNKNOWN : Math.min(UNKNOWN - 1, Math.log(rank + 1));
  }

  private static long hashOf(String word) {
    long hash = 0;
    for (int i = 0; i < word.length(); i++) {
      hash = extended(hash, word.charAt(i));
    }
    return hash;
  }

  private static long extended(long hash, int letter) {
    return (hash + letter) * 0x9e3779b97f4a7c15L;
  }

  private static void add(int list) {
    String name = "/com/nulabinc/zxcvbn/matchers/dictionaries/" + LISTS.get(list) + ".txt";
    try (InputStream stream = requireNonNull(WordRanks.class.getResourceAsStream(name), name)) {
      int rank = RANK_FACTORS[list] > 1 ? RANKS_BEFORE_OTHERS : 0;
      long hash = 0;
      for (byte letter : stream.readAllBytes()) {
        if (letter == '\n') {
          RANKS.putIfAbsent(hash, RANK_FACTORS[list] * ++rank);
          if (list >= FIRST_NAMES) {
            GIVEN_NAMES.add(hash);
          }
        }
        hash = letter == '\n' ? 0 : extended(hash, letter);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
