package io.relattice.internal.recording;

import java.util.List;
import java.util.stream.Collectors;

/**
 * The final words of a source's segment, or of a whole lattice.
 *
 * @param hasWordTimes whether the recognizer timed each word; else their times are shares of the
 *     line's, or NaN
 */
public record SpokenLine(SourceSegment.Place place, List<Word> words, boolean hasWordTimes) {
  /** Times are in seconds. */
  public record Word(String text, double start, double end) {}

  public String text() {
    return words.stream().map(Word::text).collect(Collectors.joining(" "));
  }

  /** NaN without times. */
  public double start() {
    return Double.isNaN(place.start()) && !words.isEmpty() ? words.get(0).start : place.start();
  }

  public double end() {
    return Double.isNaN(place.end()) && !words.isEmpty()
        ? words.get(words.size() - 1).end
        : place.end();
  }
}
