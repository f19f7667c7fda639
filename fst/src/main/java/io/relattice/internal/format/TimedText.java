package io.relattice.internal.format;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import java.util.List;

/**
 * Gives the words of a text the times of the pieces that a recognizer timed, which may be words,
 * parts of words or whole segments, and may lack the text's case and punctuation. They are matched
 * letter by letter from both ends, and the letters that differ share the time between.
 */
public final class TimedText {
  private final StringBuilder letters = new StringBuilder();
  private final FloatArrayList starts = new FloatArrayList();
  private final FloatArrayList ends = new FloatArrayList();
  private final FloatArrayList confidences = new FloatArrayList();

  /** Words without a score that share a span by their letters. */
  public static Alternative spread(List<String> words, double start, double end) {
    TimedText text = new TimedText();
    String letters = lettersOf(String.join("", words));
    // Marks alone, such as a note of music, need a time too.
    text.add(letters.isEmpty() ? "x" : letters, start, end, Double.NaN);
    return text.timed(words, Double.NaN);
  }

  /** Adds the next piece. One without times is left to the letters around it. */
  public void add(String piece, double start, double end, double confidence) {
    String added = lettersOf(piece);
    boolean timed = !Double.isNaN(start + end);
    double from = timed ? start : isEmpty() ? 0 : end();
    double step = timed ? Math.max(0, end - start) / added.length() : 0;
    for (int i = 0; i < added.length(); i++) {
      starts.add((float) (from + i * step));
      ends.add((float) (from + (i + 1) * step));
      confidences.add((float) confidence);
    }
    letters.append(added);
  }

  /** Adds a segment's text, with the times of that segment's own pieces. */
  public void addMatched(String text, TimedText pieces) {
    TimedText matched = pieces.matchedTo(lettersOf(text));
    copy(matched, 0, matched.letters.length());
  }

  public boolean isEmpty() {
    return letters.length() == 0;
  }

  public float start() {
    return starts.getFloat(0);
  }

  public float end() {
    return ends.getFloat(ends.size() - 1);
  }

  /** The words with their times, and for each the lowest confidence of its pieces. */
  public Alternative timed(List<String> words, double cost) {
    if (isEmpty()) {
      return new Alternative(words, cost);
    }
    List<String> spelled = words.stream().map(TimedText::lettersOf).toList();
    TimedText own = matchedTo(String.join("", spelled));
    float[] times = new float[2 * words.size()];
    float[] wordConfidences = new float[words.size()];
    float now = start();
    for (int word = 0, at = 0; word < words.size(); word++) {
      int length = spelled.get(word).length();
      times[2 * word] = length == 0 ? now : own.starts.getFloat(at);
      wordConfidences[word] = length == 0 ? Float.NaN : 1;
      for (int last = at + length; at < last; at++) {
        now = own.ends.getFloat(at);
        wordConfidences[word] = Math.min(wordConfidences[word], own.confidences.getFloat(at));
      }
      times[2 * word + 1] = now;
    }
    return new Alternative(words, cost, 0, times, wordConfidences);
  }

  private TimedText matchedTo(String text) {
    int length = letters.length();
    int shorter = Math.min(length, text.length());
    int before = 0;
    while (before < shorter && text.charAt(before) == letters.charAt(before)) {
      before++;
    }
    int after = 0;
    while (before + after < shorter
        && text.charAt(text.length() - 1 - after) == letters.charAt(length - 1 - after)) {
      after++;
    }
    boolean replaces = before + after < length;
    float from = replaces || before == 0 ? starts.getFloat(before) : ends.getFloat(before - 1);
    float to =
        replaces
            ? ends.getFloat(length - after - 1)
            : after > 0 ? starts.getFloat(length - after) : from;
    TimedText matched = new TimedText();
    matched.copy(this, 0, before);
    matched.add("x".repeat(text.length() - before - after), from, to, Double.NaN);
    matched.copy(this, length - after, length);
    return matched;
  }

  private void copy(TimedText source, int from, int to) {
    letters.append(source.letters, from, to);
    starts.addAll(source.starts.subList(from, to));
    ends.addAll(source.ends.subList(from, to));
    confidences.addAll(source.confidences.subList(from, to));
  }

  /** What is matched of a text. A masked word is spelled with stars. */
  public static String lettersOf(String text) {
    StringBuilder letters = new StringBuilder();
    text.codePoints()
        .filter(letter -> Character.isLetterOrDigit(letter) || letter == '*')
        .map(Character::toLowerCase)
        .forEach(letters::appendCodePoint);
    return letters.toString();
  }
}
