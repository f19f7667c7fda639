package io.relattice.internal.corrections;

import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.rules.PathFeature;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The words and numbers of {@linkplain CorrectionText corrections as text}. */
public final class CorrectionSyntax {
  static final String ARROW = "=>";
  static final String COMMENT = "#";
  static final String ALPHA0 = "alpha0";
  static final String ACOUSTIC_SCALE = "acoustic-scale";
  static final String TOKEN_WEIGHT = "token-weight";
  static final String COST_PER_NAT = "cost-per-nat";
  static final String REWRITE_BEAM = "rewrite-beam";
  static final String BEST_COSTS = "best-path-costs";
  static final String ON_TOP_OF = "on-top-of";
  static final String NORMALIZE = "normalize-by";
  static final String IGNORE = "ignore-word";
  static final String RESPELL = "respell-word";
  static final String WRITTEN = "written-as";
  static final List<String> NORMALIZATIONS = List.of("fold", "strip-punctuation", "characters");

  /** The settings that are one number. */
  static final Set<String> NUMBERS =
      Stream.concat(
              Stream.of(ALPHA0, ACOUSTIC_SCALE, TOKEN_WEIGHT, COST_PER_NAT, REWRITE_BEAM),
              Arrays.stream(PathFeature.values()).map(PathFeature::settingName))
          .collect(Collectors.toUnmodifiableSet());

  // A longer line without a weight is more likely a sentence of some text.
  private static final int MOST_BARE_WORDS = 6;
  private static final Pattern WHITESPACE = Pattern.compile("\\s+");
  private static final Pattern DIGITS = Pattern.compile("\\d+");
  private static final Pattern NUMBER_LIKE = Pattern.compile("(?i)[-+−–][.,]?\\d.*|[-+]?(nan|inf)");
  private static final Pattern WEIGHT_LAST =
      Pattern.compile("[\\s,;:]([-−–]\\d+|[-+−–]?\\d*[.,]\\d+)$");
  private static final Pattern NO_PHRASE =
      Pattern.compile("[\\p{Cntrl}\\uFFFD={}\\[\\\\&&[^\\t]]|^\\S*\\d\\S*\\s|\\s\\d+$|^<(?!s>)");

  private CorrectionSyntax() {}

  /**
   * Whether a file that starts with this text is such a list, and not an FST, an ARPA file, a
   * symbol table, transcripts or running text.
   */
  public static boolean matches(String head) {
    List<String> lines =
        head.lines()
            .map(String::strip)
            .filter(line -> !line.isEmpty() && !line.startsWith(COMMENT))
            .toList();
    if (lines.isEmpty() || lines.contains("\\data\\")) {
      return false;
    }
    String[] fields = WHITESPACE.split(lines.get(0));
    if (lines.get(0).contains(ARROW)
        && lines.get(0).chars().noneMatch(letter -> letter < '\t')
        && !lines.get(0).startsWith("{")) {
      return true;
    }
    if (fields.length > 1 && DIGITS.matcher(fields[0]).matches()) {
      return fields[0].length() <= 2 && Double.isNaN(Decimals.parse(fields[1]));
    }
    // A list with its weights last is taken too, so that reading it can say what is wrong.
    return (fields.length > 1 && (isMarked(fields) || hasWeightLast(lines.get(0))))
        || arePhrases(lines);
  }

  /** A number, also with a decimal comma or a typographic minus; NaN if it is none. */
  static double parse(String text) {
    return Decimals.parse(text.replace(',', '.').replace('−', '-').replace('–', '-'));
  }

  /** Whether a field that is no number was meant as one. */
  static boolean isNumberLike(String field) {
    return NUMBER_LIKE.matcher(field).matches();
  }

  static boolean hasWeightLast(String line) {
    return WEIGHT_LAST.matcher(line.strip()).find();
  }

  /** Whether a word would be taken for an arrow, or for a mistyped one. */
  static boolean isArrowLike(String word) {
    return word.contains(ARROW) || word.equals("->") || word.equals("→");
  }

  /** The fields of a line, where an arrow without spaces around it is a field of its own. */
  static List<String> withArrowsApart(List<String> fields) {
    if (fields.contains(ARROW)) {
      return fields;
    }
    List<String> apart = new ArrayList<>();
    for (String field : fields) {
      int arrow = field.startsWith("\\") ? -1 : field.indexOf(ARROW);
      apart.addAll(
          arrow < 0
              ? List.of(field)
              : List.of(field.substring(0, arrow), ARROW, field.substring(arrow + ARROW.length())));
    }
    apart.removeIf(String::isEmpty);
    return apart;
  }

  /**
   * Whether the number that a rule starts with is its first word: no word would be left, or the
   * target has it too.
   */
  static boolean startsWithNumberAsWord(List<String> fields, int arrow) {
    String first = fields.get(0);
    if (arrow < 1 || !Character.isDigit(first.charAt(0))) {
      return false;
    }
    List<String> target =
        fields.subList(arrow + 1, fields.size()).stream()
            .takeWhile(field -> !field.equals(COMMENT))
            .toList();
    Predicate<String> hasNumber =
        Pattern.compile("(?<![\\d.,])" + Pattern.quote(first)).asPredicate();
    return arrow == 1
        || (target.stream().anyMatch(hasNumber)
            && fields.subList(1, arrow).stream().noneMatch(hasNumber));
  }

  /** Puts a backslash before a word that would be taken for syntax. */
  static String escape(String word, boolean inRule) {
    String bare = word.replaceFirst("^\\\\+", "");
    return isArrowLike(bare) || (inRule && bare.equals(COMMENT)) ? "\\" + word : word;
  }

  static String unescape(String field, boolean inRule) {
    return field.startsWith("\\") && escape(field.substring(1), inRule).equals(field)
        ? field.substring(1)
        : field;
  }

  private static boolean isMarked(String[] fields) {
    return NUMBERS.contains(fields[0])
        || !Double.isNaN(parse(fields[0]))
        || Arrays.asList(fields).contains(ARROW);
  }

  /** Names have digits now and then; ids and labels have them on every line. */
  private static boolean arePhrases(List<String> lines) {
    int doubtful = 0;
    for (String line : lines) {
      String[] fields = WHITESPACE.split(line);
      boolean marked =
          fields.length > 1 && isMarked(fields) && !DIGITS.matcher(fields[1]).matches();
      if (!marked && (fields.length > MOST_BARE_WORDS || NO_PHRASE.matcher(line).find())) {
        doubtful += 2;
      } else if (!marked && line.codePoints().noneMatch(Character::isLetter)) {
        doubtful += 2;
      }
    }
    return 2 * doubtful <= lines.size() + 2 && doubtful < 2 * lines.size();
  }
}
