package io.relattice.internal.words;

import io.relattice.internal.log.Failures;
import java.text.Normalizer;
import java.util.Locale;

/** Makes words equal that differ only in letter case or Unicode normalization. */
public final class Folding {
  private Folding() {}

  public static String fold(String word) {
    String lower =
        Normalizer.normalize(word, Normalizer.Form.NFKC)
            .toUpperCase(Locale.ROOT)
            .toLowerCase(Locale.ROOT);
    return Normalizer.normalize(lower, Normalizer.Form.NFC);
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
