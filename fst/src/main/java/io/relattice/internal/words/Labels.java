package io.relattice.internal.words;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.internal.numerics.Decimals;
import io.relattice.lattice.Vocabulary;

/** Tells a label from a word. */
public final class Labels {
  private Labels() {}

  /** The label that the text spells as a program would write it, or -1: "007" is a word. */
  public static int parse(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return bytes.length > 1 && bytes[0] == '0' ? -1 : Decimals.parseNatural(bytes, 0, bytes.length);
  }

  /** Whether the vocabulary has the word, and a label for it. */
  public static boolean isListed(String word, Vocabulary words) {
    int wordId = words.idOf(word);
    return wordId != Vocabulary.ABSENT && words.labelOf(wordId) != Vocabulary.ABSENT;
  }

  /** Whether the word could be a label that was never looked up in a symbol table. */
  public static boolean isNumber(String word) {
    return !word.isEmpty() && word.chars().allMatch(c -> c >= '0' && c <= '9');
  }
}
