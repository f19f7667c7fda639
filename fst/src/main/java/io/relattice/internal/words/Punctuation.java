package io.relattice.internal.words;

import java.util.List;

/** Tells the marks that only writing has from those that belong to a word. */
public final class Punctuation {
  /** Unicode calls these punctuation, but they are spoken, or join the parts of a name. */
  private static final String SPOKEN = "%‰&#@§_";

  private static final String APOSTROPHES = "'’‘ʼ";

  /** The soft hyphen, the marks of direction, the word joiner and the byte-order mark. */
  private static final String INVISIBLE = "\u00ad\u200e\u200f\u2060\ufeff";

  private static final int ZERO_WIDTH_SPACE = 0x200b;

  private Punctuation() {}

  /**
   * The words that are left when punctuation is taken for a space. An apostrophe between letters
   * stays, as do the marks and the sign of a number, and a tag such as {@code [noise]}.
   */
  static List<String> strip(String token) {
    if (isTag(token)) {
      return List.of(token);
    }
    int[] letters =
        token
            .codePoints()
            .filter(letter -> letter < 0xad || INVISIBLE.indexOf(letter) < 0)
            .map(letter -> letter == ZERO_WIDTH_SPACE ? ' ' : letter)
            .toArray();
    StringBuilder kept = new StringBuilder();
    for (int i = 0; i < letters.length; i++) {
      int before = i == 0 ? ' ' : letters[i - 1];
      int after = i + 1 == letters.length ? ' ' : letters[i + 1];
      if (APOSTROPHES.indexOf(letters[i]) >= 0 && isOfWord(before) && isOfWord(after)) {
        kept.append('\'');
      } else {
        boolean ofNumber =
            Character.isDigit(after)
                && (Character.isDigit(before)
                    ? ".,:/".indexOf(letters[i]) >= 0
                    : i == 0 && ".-".indexOf(letters[i]) >= 0);
        kept.appendCodePoint(isMark(letters[i]) && !ofNumber ? ' ' : letters[i]);
      }
    }
    return Spaces.split(kept.toString(), word -> true);
  }

  /** The marks that the token starts with. */
  public static String leading(String token) {
    int end = 0;
    while (end < token.length() && isMark(token.charAt(end))) {
      end++;
    }
    return strip(token).stream().anyMatch(token::startsWith) ? "" : token.substring(0, end);
  }

  /** The marks that the token ends with. */
  public static String trailing(String token) {
    int start = token.length();
    while (start > 0 && isMark(token.charAt(start - 1))) {
      start--;
    }
    return isTag(token) ? "" : token.substring(start);
  }

  /** The token without the marks at its ends. */
  public static String bare(String token) {
    int end = token.length() - trailing(token).length();
    return token.substring(Math.min(end, leading(token).length()), end);
  }

  /**
   * Whether the marks start with an opening bracket or the like, and so belong to the next word.
   */
  public static boolean opens(String marks) {
    return !marks.isEmpty()
        && (Character.getType(marks.charAt(0)) == Character.START_PUNCTUATION
            || Character.getType(marks.charAt(0)) == Character.INITIAL_QUOTE_PUNCTUATION);
  }

  /** Whether the token ends with a full stop or the like, perhaps before a closing mark. */
  public static boolean endsSentence(String token) {
    for (int at = token.length() - 1; at >= 0 && isMark(token.charAt(at)); at--) {
      if (".?!…。？！؟।".indexOf(token.charAt(at)) >= 0) {
        return true;
      }
    }
    return false;
  }

  public static boolean endsInMark(String token) {
    return !trailing(token).isEmpty();
  }

  /** Whether the token is a name in brackets, as recognizers write noises and unknown words. */
  public static boolean isTag(String token) {
    int kind = token.length() > 2 ? "<[{".indexOf(token.charAt(0)) : -1;
    return kind >= 0 && token.charAt(token.length() - 1) == ">]}".charAt(kind);
  }

  private static boolean isOfWord(int letter) {
    int type = Character.getType(letter);
    return Character.isLetterOrDigit(letter)
        || type == Character.NON_SPACING_MARK
        || type == Character.COMBINING_SPACING_MARK;
  }

  public static boolean isMark(int letter) {
    return switch (Character.getType(letter)) {
      case Character.DASH_PUNCTUATION,
          Character.START_PUNCTUATION,
          Character.END_PUNCTUATION,
          Character.INITIAL_QUOTE_PUNCTUATION,
          Character.FINAL_QUOTE_PUNCTUATION,
          Character.OTHER_PUNCTUATION ->
          SPOKEN.indexOf(letter) < 0;
      default -> false;
    };
  }
}
