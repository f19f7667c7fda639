package io.relattice.internal.segments;

import io.relattice.internal.words.Punctuation;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds English numbers that are spelled out, and writes them in digits. A lone number up to ten
 * stays a word, as do ordinals, and so does any run of number words that is not one number.
 */
public final class SpokenNumbers {

  private record Parsed(String digits, int end) {}

  private static final List<String> SMALL =
      List.of(
          "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen"
              .split(" ", -1));
  private static final List<String> TENS =
      List.of("twenty thirty forty fifty sixty seventy eighty ninety".split(" ", -1));
  private static final Set<String> LARGE = Set.of("million", "billion", "trillion");
  private static final Set<String> ORDINALS =
      Set.of("first second third fourth fifth sixth seventh eighth ninth".split(" ", -1));
  private static final Set<String> BESIDE_DIGITS =
      Set.of(
          "hundred",
          "thousand",
          "point",
          "oh",
          "and",
          "a",
          "percent",
          "dollar",
          "dollars",
          "cents");
  private static final int LARGEST_AS_WORD = 10;

  private final List<String> tokens;
  private final NumberStyle style;
  // The parts of hyphenated tokens are words, and a mark between two tokens is one that no number
  // has.
  private final List<String> words = new ArrayList<>();
  private final IntArrayList tokenOfWord = new IntArrayList();

  private SpokenNumbers(List<String> tokens, NumberStyle style) {
    this.tokens = tokens;
    this.style = style;
    for (int token = 0; token < tokens.size(); token++) {
      String text = tokens.get(token);
      String marked =
          (Punctuation.leading(text).isEmpty() ? "" : ".-")
              + Punctuation.bare(text)
              + (Punctuation.endsInMark(text) ? "-." : "");
      for (String word : marked.toLowerCase(Locale.ROOT).split("-", -1)) {
        words.add(word);
        tokenOfWord.add(token);
      }
    }
  }

  /** Whether a folded word may be spoken as a part of what is written in digits. */
  public static boolean mayBeInNumber(String word) {
    return SMALL.contains(word)
        || TENS.contains(word)
        || LARGE.contains(word)
        || ORDINALS.contains(word)
        || BESIDE_DIGITS.contains(word);
  }

  static List<Rewording> in(List<String> tokens, NumberStyle style) {
    SpokenNumbers text = new SpokenNumbers(tokens, style);
    List<Rewording> found = new ArrayList<>();
    for (int at = 0; at < text.words.size(); ) {
      at = text.writeFrom(at, found);
    }
    return found;
  }

  /** Returns the word to go on from. */
  private int writeFrom(int start, List<Rewording> found) {
    Parsed number = Optional.ofNullable(year(start)).orElseGet(() -> decimal(start));
    if (number == null) {
      return start + 1;
    }
    int end = number.end;
    if (isNumberWord(end) || (ORDINALS.contains(word(end)) && TENS.contains(word(end - 1)))) {
      // "two forty five" may be a time, a price or a code.
      while (isNumberWord(end)) {
        end++;
      }
      return end;
    }
    List<String> written = new ArrayList<>(List.of(number.digits));
    if (LARGE.contains(word(end))) {
      written.add(Punctuation.bare(tokens.get(tokenOfWord.getInt(end++))));
    }
    boolean isPercent = word(end).equals("percent") && written.size() == 1;
    boolean isMoney = word(end).equals("dollars") || word(end).equals("dollar");
    if (style == NumberStyle.SYMBOLS && (isPercent || isMoney)) {
      written.set(0, isPercent ? number.digits + "%" : "$" + number.digits);
      end++;
    }
    int from = tokenOfWord.getInt(start);
    int to = tokenOfWord.getInt(end - 1) + 1;
    boolean staysWord =
        end == start + 1
            && !isPercent
            && !isMoney
            && small(start) >= 0
            && small(start) <= LARGEST_AS_WORD;
    if (!staysWord
        && written.size() <= to - from
        && isEdge(start - 1, from)
        && isEdge(end, to - 1)
        && !written.get(written.size() - 1).contains("-")) {
      written.set(0, Punctuation.leading(tokens.get(from)) + written.get(0));
      written.set(
          written.size() - 1,
          written.get(written.size() - 1) + Punctuation.trailing(tokens.get(to - 1)));
      found.add(new Rewording(from, to, written));
    }
    return end;
  }

  /** Whether a word beside a number is no further part of its token. */
  private boolean isEdge(int at, int token) {
    return at < 0 || at >= words.size() || tokenOfWord.getInt(at) != token || word(at).equals(".");
  }

  /** "nineteen ninety nine", "twenty twenty" or "twenty oh eight". */
  private @Nullable Parsed year(int start) {
    int century = word(start).equals("nineteen") ? 19 : word(start).equals("twenty") ? 20 : 0;
    if (century > 0
        && word(start + 1).equals("oh")
        && small(start + 2) > 0
        && small(start + 2) < 10) {
      return new Parsed(century + "0" + small(start + 2), start + 3);
    }
    int end = century == 0 ? 0 : endOfTens(start + 1);
    return end > start + 1
            && valueOfTens(start + 1, end) >= 10
            && !word(end).equals("hundred")
            && !word(end).equals("thousand")
        ? new Parsed(String.valueOf(100 * century + valueOfTens(start + 1, end)), end)
        : null;
  }

  private @Nullable Parsed decimal(int start) {
    Parsed whole = whole(start);
    if (whole == null || !word(whole.end).equals("point")) {
      return whole;
    }
    StringBuilder fraction = new StringBuilder();
    int end = whole.end + 1;
    for (; word(end).equals("oh") || (small(end) >= 0 && small(end) < 10); end++) {
      fraction.append(Math.max(0, small(end)));
    }
    if (fraction.isEmpty() && endOfTens(end) > end) {
      fraction.append(valueOfTens(end, endOfTens(end)));
      end = endOfTens(end);
    }
    return fraction.isEmpty() ? whole : new Parsed(whole.digits + "." + fraction, end);
  }

  private @Nullable Parsed whole(int start) {
    Parsed high = hundreds(start, "thousand");
    if (high == null || !word(high.end).equals("thousand")) {
      return high;
    }
    Parsed low = hundreds(afterAnd(high.end + 1), "");
    boolean hasLow = low != null && low.digits.length() <= 3 && !word(low.end).equals("thousand");
    int value =
        1000 * Integer.parseInt(high.digits)
            + (low != null && hasLow ? Integer.parseInt(low.digits) : 0);
    // Years have no separator.
    return new Parsed(
        String.format(Locale.ROOT, value > 2000 && value < 2100 ? "%d" : "%,d", value),
        low != null && hasLow ? low.end : high.end + 1);
  }

  /**
   * Up to "ninety nine hundred and ninety nine". The word "a" counts as one before "hundred" or
   * {@code scale}.
   */
  private @Nullable Parsed hundreds(int start, String scale) {
    boolean isArticle =
        word(start).equals("a")
            && (word(start + 1).equals("hundred") || word(start + 1).equals(scale))
            && !scale.isEmpty();
    int end = isArticle ? start + 1 : endOfTens(start);
    if (end == start) {
      return null;
    }
    int value = isArticle ? 1 : valueOfTens(start, end);
    if (word(end).equals("hundred")) {
      int rest = afterAnd(end + 1);
      int restEnd = endOfTens(rest);
      boolean hasRest = restEnd > rest && !word(restEnd).equals("hundred");
      value = 100 * value + (hasRest ? valueOfTens(rest, restEnd) : 0);
      end = hasRest ? restEnd : end + 1;
    }
    return new Parsed(String.valueOf(value), end);
  }

  private int afterAnd(int at) {
    return word(at).equals("and") ? at + 1 : at;
  }

  /** The end of a number below a hundred; {@code start} if there is none. */
  private int endOfTens(int start) {
    if (TENS.contains(word(start))) {
      return small(start + 1) > 0 && small(start + 1) < 10 ? start + 2 : start + 1;
    }
    return small(start) >= 0 ? start + 1 : start;
  }

  private int valueOfTens(int start, int end) {
    return TENS.contains(word(start))
        ? 20 + 10 * TENS.indexOf(word(start)) + (end > start + 1 ? small(start + 1) : 0)
        : small(start);
  }

  private boolean isNumberWord(int at) {
    return endOfTens(at) > at || word(at).equals("hundred") || word(at).equals("thousand");
  }

  private int small(int at) {
    return SMALL.indexOf(word(at));
  }

  private String word(int at) {
    return at < words.size() ? words.get(at) : "";
  }
}
