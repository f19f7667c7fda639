package io.relattice.internal.names;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * How common English words are, by the ranked lists of the library zxcvbn. They are read on first
 * use.
 */
final class WordRanks {
  /** The logarithm of a rank beyond all lists. */
  static final double UNKNOWN = 12;

  /** An inflected form is this much rarer than its stem, as a logarithm. */
  private static final double INFLECTION = 1.5;

  private static final List<String> ENDINGS =
      List.of("'s", "s", "es", "ed", "d", "ing", "ly", "er", "ers", "ness", "est");
  private static final Object2IntOpenHashMap<String> RANKS = new Object2IntOpenHashMap<>(100_000);
  private static final Set<String> FIRST_NAMES = new HashSet<>();

  static {
    // A word is only in the list where it ranks best, so the lists of names and passwords have
    // common
    // words too, at ranks that say less.
    add("english_wikipedia", 1, false);
    add("us_tv_and_film", 1, false);
    add("passwords", 10, false);
    add("surnames", 15, false);
    add("male_names", 15, true);
    add("female_names", 15, true);
  }

  private WordRanks() {}

  /** The logarithm of a loose word's rank, up to {@link #UNKNOWN}. */
  static double rarity(String word) {
    double rarity = listed(word);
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
    // The lists lack single letters and numbers.
    return word.length() == 1
        ? (word.equals("a") || word.equals("i") ? 1.5 : 7)
        : !word.isEmpty() && Character.isDigit(word.charAt(0)) ? Math.min(rarity, 7) : rarity;
  }

  static boolean isFirstName(String word) {
    return FIRST_NAMES.contains(word);
  }

  private static double listed(String word) {
    int rank = RANKS.getInt(word);
    return rank == 0 ? UNKNOWN : Math.min(UNKNOWN - 1, Math.log(rank + 1));
  }

  private static void add(String list, int factor, boolean areFirstNames) {
    String name = "/com/nulabinc/zxcvbn/matchers/dictionaries/" + list + ".txt";
    try (BufferedReader lines =
        new BufferedReader(
            new InputStreamReader(
                requireNonNull(WordRanks.class.getResourceAsStream(name), name), UTF_8))) {
      int rank = factor > 1 ? 20 : 0;
      for (String word = lines.readLine(); word != null; word = lines.readLine()) {
        RANKS.putIfAbsent(word, factor * ++rank);
        if (areFirstNames) {
          FIRST_NAMES.add(word);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
