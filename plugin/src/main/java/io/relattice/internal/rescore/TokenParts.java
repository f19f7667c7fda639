package io.relattice.internal.rescore;

import io.relattice.internal.words.Punctuation;
import io.relattice.internal.words.Spaces;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Parts a token where its normalized words meet, so that one of them can change and leave the rest.
 */
final class TokenParts {
  private TokenParts() {}

  /**
   * The smallest parts that have the token's words: letters, else what a hyphen or the like joins.
   */
  static List<String> of(String token, Function<String, List<String>> split) {
    List<String> words = split.apply(token);
    if (words.size() < 2) {
      return List.of(token);
    }
    return Stream.<BiPredicate<Integer, Integer>>of(
            (before, after) -> true,
            (before, after) ->
                endsWord(before, after)
                    || Spaces.isOfUnspacedScript(before)
                    || Spaces.isOfUnspacedScript(after),
            TokenParts::endsWord)
        .map(isBoundary -> cut(token, isBoundary))
        .filter(
            parts ->
                parts.stream().flatMap(part -> split.apply(part).stream()).toList().equals(words))
        .findFirst()
        .orElse(List.of(token));
  }

  private static boolean endsWord(int before, int after) {
    return Punctuation.isMark(before)
        && !Punctuation.isMark(after)
        && before != '\''
        && before != '’';
  }

  /** Marks stay with the letter before them, and those that open with the letter after them. */
  private static List<String> cut(String token, BiPredicate<Integer, Integer> isBoundary) {
    int[] letters = token.codePoints().toArray();
    List<String> parts = new ArrayList<>();
    int from = 0;
    boolean hasLetter = false;
    for (int to = 1; to < letters.length; to++) {
      hasLetter |= !Punctuation.isMark(letters[to - 1]);
      boolean opens = Punctuation.opens(Character.toString(letters[to]));
      if (hasLetter
          && (opens
              || (!Punctuation.isMark(letters[to])
                  && isBoundary.test(letters[to - 1], letters[to])))) {
        parts.add(new String(letters, from, to - from));
        from = to;
        hasLetter = false;
      }
    }
    parts.add(new String(letters, from, letters.length - from));
    return parts;
  }
}
