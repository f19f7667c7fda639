package io.relattice.internal.tokenizer;

import io.relattice.internal.log.Failures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/**
 * Cuts text at delimiters.
 *
 * @param inverted whether the delimiters are the text between the pattern's matches
 */
record Splitter(Pattern pattern, Behavior behavior, boolean inverted) implements PreTokenizer {
  /** What becomes of a delimiter. */
  enum Behavior {
    REMOVED,
    ISOLATED,
    MERGED_WITH_PREVIOUS,
    MERGED_WITH_NEXT,
    CONTIGUOUS;

    static Behavior read(JsonFile json) {
      String name = json.text("behavior").orElse("Isolated");
      return Arrays.stream(values())
          .filter(known -> known.name().replace("_", "").equalsIgnoreCase(name))
          .findFirst()
          .orElseThrow(() -> json.error("unknown behavior " + Failures.quote(name)));
    }

    /** Whether two stretches of text that follow each other stay in one piece. */
    boolean joins(boolean firstIsDelimiter, boolean secondIsDelimiter) {
      return switch (this) {
        case REMOVED, ISOLATED -> false;
        case MERGED_WITH_PREVIOUS -> !firstIsDelimiter && secondIsDelimiter;
        case MERGED_WITH_NEXT -> firstIsDelimiter && !secondIsDelimiter;
        case CONTIGUOUS -> firstIsDelimiter == secondIsDelimiter;
      };
    }
  }

  // An escaped backslash is matched too, so that what follows it is no escape.
  private static final Pattern PROPERTY = Pattern.compile("\\\\\\\\|\\\\([pP])\\{(\\^?)(\\w+)}");

  Splitter(String regex, Behavior behavior) {
    this(compile(regex), behavior, false);
  }

  static Pattern compile(String regex) {
    return Pattern.compile(
        PROPERTY.matcher(regex).replaceAll(found -> Matcher.quoteReplacement(inJava(found))),
        Pattern.UNICODE_CHARACTER_CLASS);
  }

  /** Tokenizers are written for Oniguruma, which names a script without "Is" and negates with ^. */
  private static String inJava(MatchResult property) {
    String name = property.group(3);
    if (name == null) {
      return property.group();
    }
    boolean negated = property.group(1).equals("P") == property.group(2).isEmpty();
    boolean isScript =
        Arrays.stream(Character.UnicodeScript.values())
            .anyMatch(script -> script.name().equalsIgnoreCase(name));
    return (negated ? "\\P{" : "\\p{") + (isScript ? "Is" : "") + name + "}";
  }

  /** The object's {@code pattern}, which is a string or a regular expression. */
  static Pattern pattern(JsonFile json) {
    JsonFile pattern = json.requiredObject("pattern");
    try {
      return compile(
          pattern
              .text("String")
              .map(Pattern::quote)
              .orElseGet(() -> pattern.requiredText("Regex")));
    } catch (PatternSyntaxException e) {
      throw json.error(
          "the pattern "
              + Failures.quote(e.getPattern())
              + " is not supported: "
              + e.getDescription());
    }
  }

  @Override
  public List<String> split(String text, boolean isFirst) {
    List<String> pieces = new ArrayList<>();
    Matcher matcher = pattern.matcher(text);
    boolean found = matcher.find();
    boolean afterDelimiter = false;
    for (int from = 0; from < text.length(); ) {
      boolean matches = found && matcher.start() == from;
      int to = matches ? matcher.end() : found ? matcher.start() : text.length();
      boolean isDelimiter = matches != inverted;
      if (!pieces.isEmpty() && behavior.joins(afterDelimiter, isDelimiter)) {
        pieces.add(pieces.remove(pieces.size() - 1) + text.substring(from, to));
      } else if (to > from && !(isDelimiter && behavior == Behavior.REMOVED)) {
        pieces.add(text.substring(from, to));
      }
      found = matches ? matcher.find() : found;
      afterDelimiter = isDelimiter;
      from = to;
    }
    return pieces;
  }
}
