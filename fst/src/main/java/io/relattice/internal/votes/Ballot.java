package io.relattice.internal.votes;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The slots of one segment.
 *
 * @param layoutWordIds the tokens whose punctuation and capitals the result takes over; null if its
 *     words are to stay as they are
 * @param startsSentence whether the segment does
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Ballot(
    List<Slot> slots,
    Electorate electorate,
    int @Nullable [] layoutWordIds,
    boolean startsSentence) {
  /** The words that a recognizer would write alone. */
  public int[] wordIdsOf(int voter) {
    return slots.stream()
        .filter(slot -> slot.favourites()[voter] != Slot.ABSENT)
        .flatMapToInt(slot -> Arrays.stream(slot.choices().get(slot.favourites()[voter]).wordIds()))
        .toArray();
  }

  /** The ballot as it would be without a recognizer. */
  public Ballot without(int voter) {
    return new Ballot(
        slots.stream().map(slot -> slot.without(voter)).toList(),
        electorate,
        layoutWordIds,
        startsSentence);
  }
}
