package io.relattice.internal.voting;

import io.relattice.internal.align.ErrorCounts;
import io.relattice.internal.votes.Ballot;
import io.relattice.internal.votes.Slot;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * A ballot with what was said in each of its slots.
 *
 * @param group its speaker or recording
 * @param said for each slot, its stretch of the reference
 * @param spelling gives a choice's words in the ids of the reference
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record JudgedBallot(
    Ballot ballot, String group, int[][] said, UnaryOperator<int[]> spelling) {
  /** Of two ways with the same errors, the one that follows the majority is taken. */
  private static final float DISSENT = 1e-3f;

  /** And a missed word is rather put into a slot than between two. */
  private static final float MISSED = 1.002f;

  private static final long MOST_CELLS = 1 << 24;

  /**
   * Aligns the reference so that the best choices make the fewest errors. Empty if it is too long.
   */
  public static Optional<JudgedBallot> of(
      Ballot ballot, String group, int[] reference, UnaryOperator<int[]> spelling) {
    int count = ballot.slots().size();
    if ((count + 1L) * (reference.length + 1) > MOST_CELLS) {
      return Optional.empty();
    }
    // For each slot and each end in the reference, how many words it takes; -1 for one between
    // slots.
    int[][] lengths = new int[count][reference.length + 1];
    float[] costs = new float[reference.length + 1];
    for (int end = 0; end < costs.length; end++) {
      costs[end] = MISSED * end;
    }
    for (int at = 0; at < count; at++) {
      costs = extended(costs, ballot.slots().get(at), reference, spelling, lengths[at]);
    }
    int[][] said = new int[count][];
    for (int at = count - 1, end = reference.length; at >= 0; at--) {
      while (lengths[at][end] < 0) {
        end--;
      }
      said[at] = Arrays.copyOfRange(reference, end - lengths[at][end], end);
      end -= said[at].length;
    }
    return Optional.of(new JudgedBallot(ballot, group, said, spelling));
  }

  public JudgedBallot without(int voter) {
    return new JudgedBallot(ballot.without(voter), group, said, spelling);
  }

  /** The errors of each choice of a slot. */
  public int[] errors(int at) {
    return ballot.slots().get(at).choices().stream()
        .mapToInt(choice -> errors(spelling.apply(choice.wordIds()), said[at], 0, said[at].length))
        .toArray();
  }

  private static float[] extended(
      float[] before, Slot slot, int[] reference, UnaryOperator<int[]> spelling, int[] lengths) {
    float[] costs = new float[before.length];
    Arrays.fill(costs, Float.POSITIVE_INFINITY);
    int leader = slot.leader();
    for (int index = 0; index < slot.choices().size(); index++) {
      int[] words = spelling.apply(slot.choices().get(index).wordIds());
      for (int end = 0; end < costs.length; end++) {
        for (int length = 0;
            length <= Math.min(end, words.length > 1 ? 2 * words.length : 1);
            length++) {
          float cost =
              before[end - length]
                  + errors(words, reference, end - length, end)
                  + (index == leader ? 0 : DISSENT);
          if (cost < costs[end]) {
            costs[end] = cost;
            lengths[end] = length;
          }
        }
      }
    }
    for (int end = 1; end < costs.length; end++) {
      if (costs[end - 1] + MISSED < costs[end]) {
        costs[end] = costs[end - 1] + MISSED;
        lengths[end] = -1;
      }
    }
    return costs;
  }

  private static int errors(int[] words, int[] reference, int from, int to) {
    if (words.length == 0 || to == from) {
      return words.length + to - from;
    } else if (words.length == 1 && to == from + 1) {
      return words[0] == reference[from] ? 0 : 1;
    }
    return (int) ErrorCounts.of(Arrays.copyOfRange(reference, from, to), words).errors();
  }
}
