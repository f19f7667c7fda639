package io.relattice.internal.segments;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Joins the letters of an abbreviation that a recognizer writes one by one, as in "c e o" or "I. D.
 * T.".
 */
final class SpelledLetters {
  private static final Pattern LETTER = Pattern.compile("[A-Za-z][.,?!]?");

  /** Words by themselves in many languages, of which no run alone is an abbreviation. */
  private static final String VOWELS = "aeiouy";

  private SpelledLetters() {}

  static List<Rewording> in(List<String> tokens) {
    List<Rewording> found = new ArrayList<>();
    for (int from = 0, to; from < tokens.size(); from = Math.max(to, from + 1)) {
      StringBuilder letters = new StringBuilder();
      for (to = from;
          to < tokens.size()
              && isLetter(tokens.get(to))
              && (to == from || goesOn(tokens.get(to - 1)));
          to++) {
        letters.append(tokens.get(to).charAt(0));
      }
      String small = letters.toString().toLowerCase(Locale.ROOT);
      // One letter several times is a stammer.
      if (small.chars().distinct().count() > 1
          && (small.chars().anyMatch(letter -> VOWELS.indexOf(letter) < 0) || small.length() > 2)) {
        String joined = small.contentEquals(letters) ? small : small.toUpperCase(Locale.ROOT);
        found.add(new Rewording(from, to, List.of(joined + tokens.get(to - 1).substring(1))));
      }
    }
    return found;
  }

  private static boolean isLetter(String token) {
    return token.length() <= 2 && LETTER.matcher(token).matches();
  }

  private static boolean goesOn(String letter) {
    return letter.length() == 1 || letter.endsWith(".");
  }
}
