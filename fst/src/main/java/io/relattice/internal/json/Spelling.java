package io.relattice.internal.json;

import io.relattice.internal.json.JsonLayout.Field;
import io.relattice.internal.words.Punctuation;
import io.relattice.internal.words.Spaces;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/** What in a recognizer's strings is a word, and where words have spaces between them. */
final class Spelling {
  // SenseVoice and Whisper write <|en|>, and whisper.cpp [_BEG_].
  private static final Pattern TAG = Pattern.compile("<\\|[^|<>]*+\\|>");
  private static final Pattern CONTROL_TOKEN = Pattern.compile("\\[_\\w+]|<\\|.*\\|>");

  private Spelling() {}

  /** The text at the same length, with spaces for its tags. */
  static String withoutTags(String text) {
    return text.contains("<|")
        ? TAG.matcher(text).replaceAll(tag -> " ".repeat(tag.group().length()))
        : text;
  }

  static boolean isControlToken(String piece) {
    return (piece.startsWith("[_") || piece.startsWith("<|"))
        && CONTROL_TOKEN.matcher(piece).matches();
  }

  /** As {@link Spaces} has it. */
  static boolean isSpace(int c) {
    return c <= ' ' || (c >= 0x85 && (c == 0x85 || Character.isSpaceChar(c)));
  }

  /** The characters that are no spaces. Places in a text are counted in these. */
  static String printed(String text) {
    StringBuilder printed = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      if (!isSpace(text.charAt(i))) {
        printed.append(text.charAt(i));
      }
    }
    return printed.toString();
  }

  /** Whether a character belongs to a word, as opposed to a mark or a space. */
  static boolean isLetter(int c) {
    int type = Character.getType(c);
    return Character.isLetterOrDigit(c)
        || type == Character.NON_SPACING_MARK
        || type == Character.COMBINING_SPACING_MARK
        || type == Character.SURROGATE;
  }

  static boolean hasLetters(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (isLetter(text.charAt(i))) {
        return true;
      }
    }
    return false;
  }

  /** Whether it is Chinese or Japanese, letter or mark, and so needs no space beside it. */
  static boolean isUnspaced(int c) {
    return (c >= 0x3001 && c <= 0x30ff)
        || (c >= 0xff01 && c <= 0xff9f)
        || (c >= 0x3400 && Character.isIdeographic(c));
  }

  /** Whether the one ends and the other starts in such a script; other marks are passed over. */
  static boolean meetUnspaced(CharSequence left, String right) {
    int end = left.length();
    while (end > 0 && ",.?!".indexOf(left.charAt(end - 1)) >= 0) {
      end--;
    }
    return end > 0
        && !right.isEmpty()
        && isUnspaced(Character.codePointBefore(left, end))
        && isUnspaced(right.codePointAt(0));
  }

  /** The word without the marks at its ends. */
  static String bare(String word) {
    String rest = word.substring(0, word.length() - Punctuation.trailing(word).length());
    return rest.substring(Punctuation.leading(rest).length());
  }

  /** The text of a layout that lists only words and marks. */
  static String ofListed(List<?> words, JsonLayout layout) {
    boolean listsSpaces = words.stream().anyMatch(word -> layout.spelling(word).equals(" "));
    StringBuilder text = new StringBuilder();
    boolean isOpen = true;
    String speaker = "";
    for (Object word : words) {
      Map<?, ?> fields = word instanceof Map<?, ?> members ? members : Map.of();
      boolean isMark = fields.get("type") instanceof String type && type.startsWith("punct");
      String side = Objects.toString(fields.get("attaches_to"), isMark ? "previous" : "none");
      String piece = layout.spelling(word);
      String own = layout.label(Field.SPEAKER, word);
      boolean isAttached =
          listsSpaces
              || isOpen
              || side.equals("previous")
              || side.equals("both")
              || (own.equals(speaker) && meetUnspaced(text, piece));
      text.append(isAttached ? "" : " ").append(piece);
      isOpen = side.equals("next") || side.equals("both");
      speaker = isMark ? speaker : own;
    }
    return text.toString();
  }
}
