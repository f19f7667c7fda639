package io.relattice.internal.json;

import io.relattice.internal.format.Alternative;
import io.relattice.internal.recording.SourceSegment;
import java.util.List;
import java.util.stream.Stream;

/**
 * What becomes a {@link SourceSegment}: the hypotheses of one stretch, in the order of their ranks.
 *
 * @param passages where each hypothesis is from. Parts share these where the speaker changes.
 * @param channel empty if the file names none, as is {@code speaker}
 */
record Part(
    List<Alternative> ranked, List<Passage> passages, long line, String channel, String speaker) {
  Part plus(Part later) {
    return new Part(
        Stream.concat(ranked.stream(), later.ranked.stream()).toList(),
        Stream.concat(passages.stream(), later.passages.stream()).toList(),
        line,
        channel,
        speaker);
  }

  Part with(List<Alternative> others, String otherSpeaker) {
    return new Part(others, passages, line, channel, otherSpeaker);
  }

  /** Those of the first hypothesis. */
  float[] times() {
    return ranked.isEmpty() ? new float[0] : ranked.get(0).times();
  }

  boolean isTimed() {
    return times().length > 0;
  }

  float start() {
    return isTimed() ? times()[0] : Float.NaN;
  }

  float end() {
    return isTimed() ? times()[times().length - 1] : Float.NaN;
  }

  SourceSegment.Place place() {
    return new SourceSegment.Place(line, speaker, start(), end());
  }
}
