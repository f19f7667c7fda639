package io.relattice.internal.combine;

import io.relattice.internal.votes.Ballot;
import io.relattice.internal.votes.Slot;
import java.util.Arrays;

/**
 * How each recognizer writes and how it stands to the majority, as counts. That tells them apart
 * well enough to notice that two were swapped. Not thread-safe.
 */
public final class VoterHabits {
  /** With the majority or not, for a word or for silence, and with which traits. */
  static final int CELLS = 4 * Slot.TRAITS;

  // A swap must fit better by so many nats, in all and for each slot.
  private static final double LEAST_EVIDENCE = 25;
  private static final double LEAST_EVIDENCE_PER_SLOT = 0.01;

  private final long[][] counts;

  public VoterHabits(int voters) {
    this(new long[voters][CELLS]);
  }

  VoterHabits(long[][] counts) {
    this.counts = counts;
  }

  public void add(Ballot ballot) {
    for (Slot slot : ballot.slots()) {
      for (int voter = 0; voter < counts.length; voter++) {
        int favourite = slot.favourites()[voter];
        if (favourite != Slot.ABSENT) {
          int sharing = 0;
          for (int other : slot.favourites()) {
            sharing += other == favourite ? 1 : 0;
          }
          int kind =
              (2 * sharing > counts.length ? 0 : 1)
                  + (slot.choices().get(favourite).isSilence() ? 2 : 0);
          counts[voter][kind * Slot.TRAITS + slot.traits()[voter]]++;
        }
      }
    }
  }

  /**
   * The two recognizers that are most clearly each like the other one of {@code learned}; else
   * none.
   */
  public int[] swappedSince(VoterHabits learned) {
    int[] swapped = {};
    double most = LEAST_EVIDENCE;
    for (int one = 0; one < counts.length; one++) {
      for (int other = one + 1; other < counts.length; other++) {
        double evidence =
            fit(one, learned.counts[other])
                + fit(other, learned.counts[one])
                - fit(one, learned.counts[one])
                - fit(other, learned.counts[other]);
        if (evidence > most
            && evidence > LEAST_EVIDENCE_PER_SLOT * Arrays.stream(counts[one]).sum()) {
          most = evidence;
          swapped = new int[] {one, other};
        }
      }
    }
    return swapped;
  }

  long[] of(int voter) {
    return counts[voter];
  }

  private double fit(int voter, long[] usual) {
    double total = Arrays.stream(usual).sum() + CELLS;
    double sum = 0;
    for (int cell = 0; cell < CELLS; cell++) {
      sum += counts[voter][cell] * Math.log((usual[cell] + 1) / total);
    }
    return sum;
  }
}
