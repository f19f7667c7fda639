package io.relattice.internal.votes;

import io.relattice.lattice.Lattice;
import io.relattice.lattice.LatticeBuilder;
import io.relattice.lattice.Vocabulary;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A ballot whose votes were counted.
 *
 * @param probabilities as the model gives them
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Count(Ballot ballot, VoteModel model, double[][] probabilities) {
  /** A choice that is less likely than this would only slow the search. */
  private static final double LEAST_SHARE = 2e-3;

  public static Count of(Ballot ballot, VoteModel model) {
    return new Count(ballot, model, model.probabilities(ballot));
  }

  /** The likeliest choice of a slot; of equals, the first. */
  public int winner(int slot) {
    double[] own = probabilities[slot];
    int winner = 0;
    for (int choice = 1; choice + 1 < own.length; choice++) {
      winner = own[choice] > own[winner] ? choice : winner;
    }
    return winner;
  }

  /** Whether any winner is not the first recognizer's choice. */
  public boolean overrulesFirst() {
    return IntStream.range(0, probabilities.length)
        .anyMatch(slot -> winner(slot) != ballot.slots().get(slot).favourites()[0]);
  }

  /**
   * The words of all winners, each with a value of its slot. A phrase shares that among its words.
   */
  public void forEachWinningWord(IntToDoubleFunction ofSlot, BiConsumer<Integer, Double> action) {
    for (int slot = 0; slot < probabilities.length; slot++) {
      int[] wordIds = ballot.slots().get(slot).choices().get(winner(slot)).wordIds();
      for (int wordId : wordIds) {
        action.accept(wordId, Math.pow(ofSlot.applyAsDouble(slot), 1.0 / wordIds.length));
      }
    }
  }

  /** The probability that one of a slot's choices is right. */
  public double trust(int slot) {
    return 1 - probabilities[slot][probabilities[slot].length - 1];
  }

  /** A path for each way to choose in the slots, whose graph cost is that of its probability. */
  public Lattice toLattice(Vocabulary words) {
    LatticeBuilder builder = new LatticeBuilder(words);
    List<Slot> slots = ballot.slots();
    int state = builder.addState();
    float now = slots.isEmpty() ? Float.NaN : slots.get(0).start();
    builder.setTime(state, now);
    for (int index = 0; index < slots.size(); index++) {
      Slot slot = slots.get(index);
      if (slot.start() > now) {
        int spoken = builder.addState();
        builder.addArc(state, spoken, Vocabulary.EPSILON, 0, 0).setTime(spoken, slot.start());
        state = spoken;
      }
      int end = builder.addState();
      now = slot.end();
      builder.setTime(end, now);
      int winner = winner(index);
      for (int choice = 0; choice < slot.choices().size(); choice++) {
        double share = probabilities[index][choice] / trust(index);
        if (choice == winner || share >= LEAST_SHARE) {
          add(
              slot,
              choice,
              share > 0 ? (float) -Math.log(Math.min(1, share)) : 0,
              state,
              end,
              builder);
        }
      }
      state = end;
    }
    return builder.setFinal(state, 0, 0).build();
  }

  private static void add(
      Slot slot, int choice, float cost, int start, int end, LatticeBuilder builder) {
    int[] wordIds = slot.choices().get(choice).wordIds();
    int state = start;
    for (int i = 1; i < wordIds.length; i++) {
      int next = builder.addState();
      builder
          .addArc(state, next, wordIds[i - 1], i == 1 ? cost : 0, 0)
          .setTime(next, slot.start() + (slot.end() - slot.start()) * i / wordIds.length);
      state = next;
    }
    builder.addArc(
        state,
        end,
        wordIds.length == 0 ? Vocabulary.EPSILON : wordIds[wordIds.length - 1],
        wordIds.length > 1 ? 0 : cost,
        0);
  }
}
