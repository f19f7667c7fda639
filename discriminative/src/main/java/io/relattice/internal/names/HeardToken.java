package io.relattice.internal.names;

import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.Punctuation;
import java.util.List;

/**
 * A token of a lattice, as names are matched against it.
 *
 * @param words its {@linkplain Normalization#LOOSE loose} words; none for a mark or a tag, which no
 *     name replaces
 * @param rarities those of its words
 * @param confidence the recognizer's own; NaN if it gave none
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record HeardToken(
    String text, List<String> words, String sounds, double[] rarities, double confidence) {
  static HeardToken of(String text, Pronunciations lexicon, double confidence) {
    List<String> words = Punctuation.isTag(text) ? List.of() : Normalization.LOOSE.words(text);
    return new HeardToken(
        text,
        words,
        lexicon.soundsOf(words),
        words.stream().mapToDouble(WordRanks::rarity).toArray(),
        confidence);
  }

  /** The ending of a possessive or a plural as it is written, or nothing. */
  String ending() {
    String bare = Punctuation.bare(text);
    if (!sounds.endsWith("s")
        || bare.length() < 4
        || Character.toLowerCase(bare.charAt(bare.length() - 1)) != 's') {
      return "";
    }
    char before = Character.toLowerCase(bare.charAt(bare.length() - 2));
    return before == 's'
        ? ""
        : bare.substring(bare.length() - (before == '\'' || before == '’' ? 2 : 1));
  }

  /** Whether a name may go on after it. The stop after an initial ends nothing. */
  boolean mayContinue() {
    return !Punctuation.endsInMark(text) || Punctuation.bare(text).length() <= 2;
  }
}
