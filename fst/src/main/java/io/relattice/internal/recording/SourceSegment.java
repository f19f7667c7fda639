package io.relattice.internal.recording;

import io.relattice.internal.utterance.Markup;
import io.relattice.internal.utterance.NbestList;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of a recording between two of its file's own boundaries: a recognizer's segment, a
 * subtitle, a line of text, or a word of a ctm file. A word's place in the source is its segment
 * and its index there.
 *
 * @param marked the words with sclite's {@link Markup}, if they have any and are to be scored
 * @param ignored whether the file asks to leave this stretch out of scoring
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record SourceSegment(
    NbestList hypotheses, Place place, int @Nullable [] marked, boolean ignored) {
  /**
   * Where a segment is, in its file and in the audio.
   *
   * @param line from 1; 0 if it is not known
   * @param speaker empty if the file names none
   * @param start in seconds, as is {@code end}; NaN without times
   */
  public record Place(long line, String speaker, double start, double end) {
    public static final Place UNKNOWN = at(0);

    public static Place at(long line) {
      return new Place(line, "", Double.NaN, Double.NaN);
    }
  }

  public SourceSegment(NbestList hypotheses, Place place) {
    this(hypotheses, place, null, false);
  }

  /** Whether the recognizer offers no alternative here. */
  public boolean isLone() {
    return hypotheses.rows().size() == 1;
  }

  /** The words of the first hypothesis, if there is one. */
  public int[] firstWordIds() {
    return hypotheses.rows().isEmpty() ? new int[0] : hypotheses.rows().get(0).wordIds();
  }

  /** The index of the hypothesis that wins without any model: the first of the cheapest. */
  public int bestRow(double acousticScale) {
    return hypotheses.cheapestRow(acousticScale);
  }

  /** The words of that hypothesis, if there is one. */
  public int[] bestWordIds(double acousticScale) {
    return hypotheses.rows().isEmpty()
        ? new int[0]
        : hypotheses.rows().get(bestRow(acousticScale)).wordIds();
  }
}
