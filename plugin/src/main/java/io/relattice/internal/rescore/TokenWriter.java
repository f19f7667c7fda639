package io.relattice.internal.rescore;

import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.Punctuation;
import io.relattice.internal.words.Spaces;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Writes a result that was found among normalized words, token by token of the hypothesis that it
 * came from. A token whose words are unchanged stays as it is. New words take over the punctuation
 * and the capital of those that they replace, and words that go hand theirs on to their neighbours.
 */
final class TokenWriter {
  /** A word as it is written, and the normalized words {@code [from, to)} that it stands for. */
  record Token(String text, int from, int to) {}

  /** A token or a part of one. {@code isGlued} says that no space comes before it. */
  private record Part(String text, List<String> words, boolean isGlued) {}

  private final WritingStyle style;
  private final Normalization normalization;
  private final List<String> heard;
  private final List<String> result;
  private final boolean hasCapitals;
  private final boolean inCapitals;
  private final List<Token> tokens = new ArrayList<>();
  private final List<Part> replaced = new ArrayList<>();
  private int written;
  // What words that went have left for the next one.
  private String opening = "";
  private boolean needsCapital;
  private boolean needsSpace;

  TokenWriter(WritingStyle style, List<String> heard, List<String> result) {
    this.style = style;
    normalization = style.normalization();
    this.heard = heard;
    this.result = result;
    String text =
        heard.stream().filter(token -> !Punctuation.isTag(token)).collect(Collectors.joining());
    hasCapitals = text.codePoints().anyMatch(Character::isUpperCase);
    inCapitals =
        normalization.fold()
            && text.codePoints().filter(Character::isUpperCase).count() > 1
            && text.codePoints()
                .noneMatch(word -> Character.isLowerCase(word) || Spaces.isOfUnspacedScript(word));
  }

  /**
   * Takes the {@link Origin#places} and {@link Origin#starts} of the normalized words that were
   * heard.
   */
  List<Token> write(int[] places, int[] starts) {
    int position = 0;
    for (String token : heard) {
      for (Part part : parts(token, places, position)) {
        int count = part.words.size();
        if (count == 0) {
          // New words come before the mark that followed the old ones.
          int next = position < places.length ? starts[position] : result.size();
          writeNewUpTo(replaced.isEmpty() ? written : next, false);
          add(part.text, written, part.isGlued);
        } else if (isKept(places, position, count)) {
          boolean glued = writeNewUpTo(places[position], part.isGlued) || part.isGlued;
          add(part.text, written + count, glued);
        } else {
          // The words of two rules that follow each other keep what stood between them.
          if (!replaced.isEmpty() && !isInsideSpokenMark(part)) {
            writeNewUpTo(starts[position], part.isGlued);
          }
          replaced.add(part);
        }
        position += count;
      }
    }
    writeNewUpTo(result.size(), false);
    return tokens;
  }

  private List<Part> parts(String token, int[] places, int position) {
    List<String> words = style.split().apply(token);
    List<Part> parts = new ArrayList<>();
    if (words.size() > 1
        && !isKept(places, position, words.size())
        && !hasInsertion(token, places, position, words.size())) {
      TokenParts.of(token, style.split())
          .forEach(text -> parts.add(new Part(text, style.split().apply(text), !parts.isEmpty())));
    }
    return parts.isEmpty() ? List.of(new Part(token, words, false)) : parts;
  }

  /** A word cannot be put between two that a hyphen joins. */
  private boolean hasInsertion(String token, int[] places, int position, int count) {
    return !normalization.characters()
        && Spaces.unspacedWords(token) == 0
        && IntStream.range(position + 1, position + count)
            .anyMatch(i -> places[i - 1] >= 0 && places[i] > places[i - 1] + 1);
  }

  private static boolean isKept(int[] places, int position, int count) {
    return places[position] >= 0
        && IntStream.range(0, count).allMatch(i -> places[position + i] == places[position] + i);
  }

  private boolean isInsideSpokenMark(Part next) {
    return style.marks().containsKey(wordsOf(List.of(replaced.get(replaced.size() - 1), next)));
  }

  /**
   * Does nothing if the end is not known yet, since the next word was changed too. Returns whether
   * the next part must follow without a space, as characters were put before it.
   */
  private boolean writeNewUpTo(int end, boolean nextIsGlued) {
    if (end < written) {
      return false;
    }
    boolean startsToken =
        replaced.isEmpty() && end > written && tokens.isEmpty() && normalization.characters();
    writeSpokenMarks(end - written);
    String last = "";
    if (end > written && !replaced.isEmpty()) {
      last = takeSpokenMarkAtEnd(end - written);
    }
    if (end > written) {
      writeNew(end, nextIsGlued);
      endLastWith(last);
    } else if (!replaced.isEmpty()) {
      handOn(nextIsGlued);
    }
    replaced.clear();
    return startsToken;
  }

  private void writeNew(int end, boolean nextIsGlued) {
    for (int first = written; written < end; ) {
      String word = spelled(result.get(written));
      boolean glued =
          normalization.characters()
              || (written > first && isUnspaced(word) && isUnspaced(result.get(written - 1)));
      if (written == first && !replaced.isEmpty()) {
        String old = replaced.get(0).text;
        needsCapital |= startsSentenceWithCapital(old);
        word =
            (normalization.stripPunctuation() && !word.startsWith(Punctuation.leading(old))
                    ? Punctuation.leading(old)
                    : "")
                + word;
        glued = replaced.get(0).isGlued;
      }
      if (written == end - 1 && !replaced.isEmpty() && normalization.stripPunctuation()) {
        String marks = Punctuation.trailing(replaced.get(replaced.size() - 1).text);
        word += word.endsWith(marks) ? "" : marks;
      }
      add(word, written + 1, glued || (written == first && replaced.isEmpty() && nextIsGlued));
    }
  }

  /** A word with a capital of its own was spelled by a person, and stays so. */
  private String spelled(String word) {
    if (!normalization.fold() || word.codePoints().anyMatch(Character::isUpperCase)) {
      return word;
    }
    String form = style.forms().getOrDefault(word, word);
    if (inCapitals && !Punctuation.isTag(form)) {
      return form.toUpperCase(Locale.ROOT);
    }
    return hasCapitals && !normalization.characters() ? form : form.toLowerCase(Locale.ROOT);
  }

  /** Writes the marks that the replaced words start by saying, as far as no new word needs them. */
  private void writeSpokenMarks(int newWords) {
    for (int length = replaced.size() - newWords;
        length > 0 && !style.marks().isEmpty();
        length--) {
      String mark = style.marks().get(wordsOf(replaced.subList(0, length)));
      if (mark != null) {
        String own = Punctuation.trailing(replaced.get(length - 1).text);
        replaced.subList(0, length).clear();
        endLastWith(
            Punctuation.opens(mark)
                    || Punctuation.endsSentence(mark)
                    || !isClosing(mark)
                    || !Punctuation.endsSentence(own)
                ? mark
                : mark + own);
        writeSpokenMarks(newWords);
        return;
      }
    }
  }

  /** The mark that the replaced words end by saying, which are then no longer among them. */
  private String takeSpokenMarkAtEnd(int newWords) {
    for (int from = newWords; from < replaced.size() && !style.marks().isEmpty(); from++) {
      String mark = style.marks().get(wordsOf(replaced.subList(from, replaced.size())));
      if (mark != null) {
        replaced.subList(from, replaced.size()).clear();
        return mark;
      }
    }
    return "";
  }

  private void endLastWith(String mark) {
    if (Punctuation.opens(mark)) {
      opening += mark;
    } else if (!mark.isEmpty() && !tokens.isEmpty()) {
      // The recognizer took the spoken mark for a word, and so may have set it off by a comma.
      String own = Punctuation.trailing(tokens.get(tokens.size() - 1).text);
      replaceEnd(
          closingOf(own)
              + (isClosing(own) && own.startsWith(mark)
                  ? mark.substring(closingOf(mark).length())
                  : mark));
      needsCapital = hasCapitals && Punctuation.endsSentence(mark);
    }
  }

  /** Gives the neighbours of words that went their capital, their brackets and their stop. */
  private void handOn(boolean nextIsGlued) {
    Part first = replaced.get(0);
    needsCapital |= startsSentenceWithCapital(first.text);
    needsSpace |= !first.isGlued;
    if (!normalization.stripPunctuation()) {
      return;
    }
    String leading = Punctuation.leading(first.text);
    String trailing = Punctuation.trailing(replaced.get(replaced.size() - 1).text);
    if (!leading.isEmpty() && (isClosing(trailing) || Punctuation.endsSentence(trailing))) {
      return;
    }
    opening += leading;
    if (!leading.isEmpty() || tokens.isEmpty()) {
      return;
    }
    String own = Punctuation.trailing(tokens.get(tokens.size() - 1).text);
    if (first.isGlued && !nextIsGlued && !isUnspaced(first.text)) {
      replaceEnd(trailing);
    } else if (!Punctuation.endsSentence(own)
        && (Punctuation.endsSentence(trailing)
            || isClosing(trailing)
            || (own.isEmpty() && (isUnspaced(first.text) || !isAside(trailing))))) {
      replaceEnd(closingOf(own) + trailing);
    }
  }

  /** A comma after a word that goes mostly set that word off, as in "um,". */
  private static boolean isAside(String marks) {
    return !marks.contains(":") && !marks.contains(";");
  }

  private static boolean isClosing(String marks) {
    return !closingOf(marks).isEmpty();
  }

  /** The closing brackets and quotation marks among some marks. */
  private static String closingOf(String marks) {
    return marks.replaceAll("[^\\p{Pe}\\p{Pf}\"]", "");
  }

  private void replaceEnd(String marks) {
    Token last = tokens.remove(tokens.size() - 1);
    String bare =
        last.text.substring(0, last.text.length() - Punctuation.trailing(last.text).length());
    tokens.add(new Token(bare + marks, last.from, last.to));
  }

  private boolean startsSentenceWithCapital(String old) {
    String bare = Punctuation.bare(old);
    return normalization.fold()
        && (tokens.isEmpty()
            || Punctuation.endsSentence(tokens.get(tokens.size() - 1).text)
            || opensSpeech(old))
        && !bare.isEmpty()
        && Character.isUpperCase(bare.codePointAt(0));
  }

  /**
   * After a quotation mark or a colon, a capital such as that of "Um," starts what someone says.
   */
  private boolean opensSpeech(String old) {
    return Punctuation.endsInMark(old)
        && (!Punctuation.leading(old).isEmpty()
            || tokens.get(tokens.size() - 1).text.endsWith(":"));
  }

  private void add(String text, int end, boolean glued) {
    String whole = text;
    if (end > written) {
      whole = opening + (needsCapital ? withCapital(text) : text);
      opening = "";
      needsCapital = false;
    }
    Token before =
        glued && !needsSpace && !tokens.isEmpty() && !wouldMerge(whole)
            ? tokens.remove(tokens.size() - 1)
            : new Token("", written, written);
    tokens.add(new Token(before.text + whole, before.from, end));
    written = end;
    needsSpace = false;
  }

  /** Two words in Latin letters need a space, even inside text without spaces. */
  private boolean wouldMerge(String next) {
    String last = tokens.get(tokens.size() - 1).text;
    return !normalization.characters()
        && !next.isEmpty()
        && !last.isEmpty()
        && isSpacedLetter(last.charAt(last.length() - 1))
        && isSpacedLetter(next.charAt(0));
  }

  private static boolean isSpacedLetter(char letter) {
    return Character.isLetter(letter) && !Spaces.isOfUnspacedScript(letter);
  }

  /** A word such as "iPhone" has its own capitals. */
  static String withCapital(String text) {
    int at = Punctuation.leading(text).length();
    if (at == text.length() || text.codePoints().anyMatch(Character::isUpperCase)) {
      return text;
    }
    int initial = text.codePointAt(at);
    return text.substring(0, at)
        + Character.toString(Character.toTitleCase(initial))
        + text.substring(at + Character.charCount(initial));
  }

  private static boolean isUnspaced(String text) {
    return text.codePoints().anyMatch(Spaces::isOfUnspacedScript);
  }

  private static List<String> wordsOf(List<Part> parts) {
    return parts.stream().flatMap(part -> Normalization.LOOSE.words(part.text).stream()).toList();
  }
}
