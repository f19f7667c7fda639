package io.relattice.internal.names;

import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.Punctuation;
import java.util.List;
import java.util.Locale;

/**
 * A token of a lattice, as names are matched against it.
 *
 * @param words its {@linkplain Normalization#LOOSE loose} words; none for a mark or a tag, which no
 *     name replaces
 * @param rarities those of its words
 * @param confidence the recognizer's own; NaN if it gave none
 * @param ending that of a possessive or a plural as it is written, or nothing
 * @param mayContinue whether a name may go on after it
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record HeardToken(
    String text,
    List<String> words,
    String sounds,
    double[] rarities,
    double confidence,
    String ending,
    boolean mayContinue,
    boolean hasBothCases) {
  static HeardToken of(String text, List<String> words, Pronunciations lexicon, double confidence) {
    double[] rarities = new double[words.size()];
    for (int i = 0; i < rarities.length; i++) {
      rarities[i] = WordRanks.rarity(words.get(i));
    }
    String sounds = lexicon.soundsOf(words);
    String bare = Punctuation.bare(text);
    return new HeardToken(
        text,
        words,
        sounds,
        rarities,
        confidence,
        sounds.endsWith("s") ? endingOf(bare) : "",
        // The stop after an initial ends nothing.
        bare.length() <= 2 || !Punctuation.endsInMark(text),
        hasBothCases(text));
  }

  static List<String> wordsOf(String text) {
    return Punctuation.isTag(text) ? List.of() : Normalization.LOOSE.words(text);
  }

  static boolean hasBothCases(String text) {
    return !text.equals(text.toLowerCase(Locale.ROOT))
        && !text.equals(text.toUpperCase(Locale.ROOT));
  }

  double rarest() {
    double rarest = 0;
    for (double rarity : rarities) {
      rarest = Math.max(rarest, rarity);
    }
    return rarest;
  }

  private static String endingOf(String bare) {
    if (bare.length() < 4 || Character.toLowerCase(bare.charAt(bare.length() - 1)) != 's') {
      return "";
    }
    char before = Character.toLowerCase(bare.charAt(bare.length() - 2));
    return before == 's'
        ? ""
        : bare.substring(bare.length() - (before == '\'' || before == '’' ? 2 : 1));
  }
}
