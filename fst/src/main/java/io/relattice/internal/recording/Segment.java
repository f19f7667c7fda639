package io.relattice.internal.recording;

import io.relattice.internal.utterance.Utterance;

/**
 * One of the short stretches that a recording was cut into, or a short recording as a whole.
 *
 * @param index from 0, among the recording's {@code count} segments
 */
public record Segment(Recording recording, int index, int count, Utterance utterance) {
  public static Segment whole(Recording recording) {
    return new Segment(recording, 0, 1, recording.utterance());
  }

  public boolean isLast() {
    return index == count - 1;
  }

  public Segment with(Utterance other) {
    return new Segment(recording, index, count, other);
  }
}
