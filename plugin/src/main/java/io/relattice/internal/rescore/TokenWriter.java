package io.relattice.internal.rescore;

import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.Punctuation;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Writes a result that was found among normalized words, token by token of the hypothesis that it
 * came from. A token whose words are unchanged stays as it is. New words take over the punctuation
 * and the capital of those that they replace.
 */
final class TokenWriter {
  /** A word as it is written, and the normalized words {@code [from, to)} that it stands for. */
  record Token(String text, int from, int to) {}

  private final Normalization normalization;
  private final Map<String, String> writtenForms;
  private final List<String> heard;
  private final List<String> result;
  private final boolean hasCapitals;
  private final boolean inCapitals;
  private final List<Token> tokens = new ArrayList<>();
  private final List<String> replaced = new ArrayList<>();
  private int written;
  private boolean glued;

  TokenWriter(WritingStyle style, List<String> heard, List<String> result) {
    normalization = style.normalization();
    writtenForms = style.forms();
    this.heard = heard;
    this.result = result;
    String text =
        heard.stream().filter(token -> !Punctuation.isTag(token)).collect(Collectors.joining());
    hasCapitals = text.codePoints().anyMatch(Character::isUpperCase);
    inCapitals =
        normalization.fold()
            && text.codePoints().filter(Character::isUpperCase).count() > 1
            && text.codePoints().noneMatch(Character::isLowerCase);
  }

  /** {@code places} has the place in the result of each normalized word that was heard, or -1. */
  List<Token> write(int[] places) {
    int position = 0;
    for (String token : heard) {
      for (String part : parts(token)) {
        int count = normalization.words(part).size();
        if (count == 0) {
          // New words come before the mark that followed the old ones.
          int next = position < places.length ? places[position] : result.size();
          writeNewUpTo(replaced.isEmpty() ? written : next);
          add(part, written);
        } else if (isKept(places, position, count)) {
          writeNewUpTo(places[position]);
          add(part, written + count);
        } else {
          replaced.add(part);
        }
        position += count;
      }
      if (normalization.characters() && !replaced.isEmpty()) {
        writeNewUpTo(position < places.length ? places[position] : result.size());
      }
      glued = false;
    }
    writeNewUpTo(result.size());
    return tokens;
  }

  /** Where characters are the words, a token is mended character by character. */
  private List<String> parts(String token) {
    List<String> letters = token.codePoints().mapToObj(Character::toString).toList();
    return normalization.characters()
            && letters.stream()
                .flatMap(letter -> normalization.words(letter).stream())
                .toList()
                .equals(normalization.words(token))
        ? letters
        : List.of(token);
  }

  private boolean isKept(int[] places, int position, int count) {
    return places[position] >= 0
        && IntStream.range(0, count).allMatch(i -> places[position + i] == places[position] + i);
  }

  /** Does nothing if the end is not known yet, since the next word was changed too. */
  private void writeNewUpTo(int end) {
    if (end < 0) {
      return;
    }
    for (int first = written; written < end; ) {
      String word = writtenForms.getOrDefault(result.get(written), result.get(written));
      word = hasCapitals || !normalization.fold() ? word : word.toLowerCase(Locale.ROOT);
      word = inCapitals && !Punctuation.isTag(word) ? word.toUpperCase(Locale.ROOT) : word;
      if (written == first && !replaced.isEmpty()) {
        word = startedLike(replaced.get(0), word);
      }
      if (written == end - 1 && !replaced.isEmpty() && normalization.stripPunctuation()) {
        word += Punctuation.trailing(replaced.get(replaced.size() - 1));
      }
      add(word, written + 1);
    }
    replaced.clear();
  }

  private String startedLike(String old, String word) {
    String marks = normalization.stripPunctuation() ? Punctuation.leading(old) : "";
    boolean startsSentence =
        tokens.isEmpty() || Punctuation.endsSentence(tokens.get(tokens.size() - 1).text);
    if (!normalization.fold()
        || !startsSentence
        || !Character.isUpperCase(old.codePointAt(marks.length()))) {
      return marks + word;
    }
    int initial = word.codePointAt(0);
    return marks
        + Character.toString(Character.toTitleCase(initial))
        + word.substring(Character.charCount(initial));
  }

  private void add(String text, int end) {
    Token before = glued ? tokens.remove(tokens.size() - 1) : new Token("", written, written);
    tokens.add(new Token(before.text + text, before.from, end));
    written = end;
    glued = normalization.characters();
  }
}
