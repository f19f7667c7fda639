package io.relattice.internal.words;

import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Parts text into words at the spaces of all scripts, no-break spaces included. */
public final class Spaces {
  /** Letters per token that no text with spaces between its words has, by script. */
  private static final Map<Character.UnicodeScript, Integer> UNSPACED_LENGTHS =
      Map.of(
          Character.UnicodeScript.HAN, 3,
          Character.UnicodeScript.HIRAGANA, 4,
          Character.UnicodeScript.KATAKANA, 6,
          Character.UnicodeScript.THAI, 9,
          Character.UnicodeScript.LAO, 9,
          Character.UnicodeScript.KHMER, 9,
          Character.UnicodeScript.MYANMAR, 12,
          Character.UnicodeScript.TIBETAN, 12);

  private static final int FIRST_THAI_LETTER = 0xe00;

  private Spaces() {}

  /** Whether the letter is of a script that has no spaces between words, such as Chinese. */
  public static boolean isOfUnspacedScript(int letter) {
    return letter >= FIRST_THAI_LETTER
        && (letter == 'ー' || UNSPACED_LENGTHS.containsKey(Character.UnicodeScript.of(letter)));
  }

  /** Whether two tokens are phrases of text without spaces, between which none belongs. */
  public static boolean runOn(String left, String right) {
    String before = Punctuation.bare(left);
    String after = Punctuation.bare(right);
    return !before.isEmpty()
        && !after.isEmpty()
        && isOfUnspacedScript(before.codePointBefore(before.length()))
        && isOfUnspacedScript(after.codePointAt(0))
        && (Punctuation.endsInMark(left) || isPhrase(left));
  }

  /** Whether the token is several words of a script without spaces. */
  public static boolean isPhrase(String token) {
    return unspacedWords(token) > 1.5;
  }

  /** How many long words the token's letters of such scripts would make. */
  public static double unspacedWords(String token) {
    double words = 0;
    for (int i = 0; i < token.length(); i++) {
      if (token.charAt(i) >= FIRST_THAI_LETTER) {
        words +=
            1.0
                / UNSPACED_LENGTHS.getOrDefault(
                    Character.UnicodeScript.of(token.codePointAt(i)), Integer.MAX_VALUE);
      }
    }
    return words;
  }

  /**
   * The words of the text.
   *
   * @param isWholeWord says whether a token with a space from beyond ASCII is one word after all
   */
  public static List<String> split(String text, Predicate<String> isWholeWord) {
    List<String> words = new ArrayList<>();
    for (int from = 0, to = 0; from < text.length(); from = ++to) {
      boolean hasWideSpace = false;
      for (; to < text.length() && text.charAt(to) > ' '; to++) {
        hasWideSpace |= isWide(text.charAt(to));
      }
      String token = text.substring(from, to);
      if (hasWideSpace && !isWholeWord.test(token)) {
        words.addAll(split(withAsciiSpaces(token), isWholeWord));
      } else if (!token.isEmpty()) {
        words.add(token);
      }
    }
    return words;
  }

  /** The words of the text, where one that a symbol table spells with a space stays whole. */
  public static List<String> split(String text, Vocabulary table) {
    return split(text, word -> table.hasSymbolTable() && Labels.isListed(word, table));
  }

  private static String withAsciiSpaces(String token) {
    char[] letters = token.toCharArray();
    for (int i = 0; i < letters.length; i++) {
      letters[i] = isWide(letters[i]) ? ' ' : letters[i];
    }
    return new String(letters);
  }

  private static boolean isWide(char letter) {
    return letter >= 0x85 && (letter == 0x85 || Character.isSpaceChar(letter));
  }
}
