package io.relattice.internal.words;

import io.relattice.internal.log.Failures;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** Makes words equal that differ only in letter case or Unicode normalization. */
public final class Folding {
  private Folding() {}

  /**
   * The dotless ı stays a letter of its own. A capital I stands for it only in a word that is
   * surely Turkish.
   */
  public static String fold(String word) {
    if (isAscii(word)) {
      return word.toLowerCase(Locale.ROOT);
    }
    String composed = Normalizer.normalize(word, Normalizer.Form.NFKC);
    if (composed.chars().anyMatch(letter -> "ıİğĞ".indexOf(letter) >= 0)) {
      return Arrays.stream(composed.replace('I', 'ı').replace('İ', 'i').split("ı", -1))
          .map(Folding::foldCase)
          .collect(Collectors.joining("ı"));
    }
    return foldCase(composed);
  }

  private static boolean isAscii(String word) {
    for (int i = 0; i < word.length(); i++) {
      if (word.charAt(i) >= 0x80) {
        return false;
      }
    }
    return true;
  }

  /** Lowering İ without regard to Turkish leaves a dot of its own after the i. */
  private static String foldCase(String word) {
    return Normalizer.normalize(
            word.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT), Normalizer.Form.NFC)
        .replace("i\u0307", "i");
  }

  /** Names what separates two words that fold alike, with both as an example. */
  public static String difference(String first, String second) {
    boolean sameLetters =
        Normalizer.normalize(first, Normalizer.Form.NFKC)
            .equals(Normalizer.normalize(second, Normalizer.Form.NFKC));
    return (sameLetters ? "Unicode normalization" : "letter case")
        + " ("
        + Failures.quote(first)
        + " and "
        + Failures.quote(second)
        + ")";
  }
}
