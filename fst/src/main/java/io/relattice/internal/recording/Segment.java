package io.relattice.internal.recording;

import io.relattice.internal.utterance.Utterance;
import io.relattice.internal.votes.Count;
import org.jspecify.annotations.Nullable;

/**
 * One of the short stretches that a recording was cut into, or a short recording as a whole.
 *
 * @param index from 0, among the recording's {@code count} segments
 * @param heardWordIds its share of {@link Recording#heardWordIds}; null if it has all of them, or
 *     is of a lattice
 * @param isTidied whether the utterance has other words than those
 * @param endedLoop whether it lacks some, as they were a loop
 * @param votes what the utterance was made from, if it combines several recognizers
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Segment(
    Recording recording,
    int index,
    int count,
    Utterance utterance,
    int @Nullable [] heardWordIds,
    boolean isTidied,
    boolean endedLoop,
    @Nullable Count votes) {
  public Segment(
      Recording recording,
      int index,
      int count,
      Utterance utterance,
      int @Nullable [] heardWordIds,
      boolean isTidied,
      boolean endedLoop) {
    this(recording, index, count, utterance, heardWordIds, isTidied, endedLoop, null);
  }

  public static Segment whole(Recording recording) {
    return new Segment(recording, 0, 1, recording.utterance(), null, false, false);
  }

  public boolean isLast() {
    return index == count - 1;
  }

  public Segment with(Utterance other) {
    return new Segment(recording, index, count, other, heardWordIds, isTidied, endedLoop, votes);
  }

  /** The same stretch, with the lattice of some votes. */
  public Segment with(Count other) {
    return new Segment(
        recording,
        index,
        count,
        utterance.withLattice(other.toLattice(recording.words())),
        heardWordIds,
        isTidied,
        endedLoop,
        other);
  }

  /** Whether its utterance may have other words than the recognizer wrote. */
  public boolean isAltered() {
    return isTidied || votes != null || (recording.isSpelled() && count == 1);
  }
}
