package io.relattice.internal.votes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One place of a recording, with what each recognizer has there.
 *
 * @param favourites each recognizer's choice, or {@link #ABSENT}
 * @param confidences each recognizer's own in its words, or NaN
 * @param traits for each recognizer, the bits that say how it wrote its words
 * @param start in seconds, as is {@code end}; NaN without times
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Slot(
    List<Choice> choices,
    int[] favourites,
    float[] confidences,
    int[] traits,
    float start,
    float end) {
  /** The choice of a recognizer that has no vote here. */
  public static final int ABSENT = -1;

  public static final int CAPITAL = 1;
  public static final int MARK = 2;
  public static final int DIGIT = 4;

  /** All traits lie below this. */
  public static final int TRAITS = 8;

  public int voterCount() {
    return favourites.length;
  }

  /** The choice with the most votes; of equals, that of the earliest recognizer. */
  public int leader() {
    int leader = 0;
    float most = 0;
    for (int favourite : favourites) {
      float votes = 0;
      for (int voter = 0; favourite != ABSENT && voter < favourites.length; voter++) {
        votes += choices.get(favourite).shares()[voter];
      }
      leader = votes > most ? favourite : leader;
      most = Math.max(most, votes);
    }
    return leader;
  }

  /** The slot as it would be without a recognizer. It offers silence if no other has a vote. */
  public Slot without(int voter) {
    List<Choice> kept = new ArrayList<>();
    int[] others = new int[favourites.length];
    Arrays.fill(others, ABSENT);
    for (int index = 0; index < choices.size(); index++) {
      Choice choice = choices.get(index);
      float[] shares = choice.shares().clone();
      shares[voter] = 0;
      boolean hasVotes = false;
      for (int other = 0; other < shares.length; other++) {
        hasVotes |= shares[other] > 0;
        others[other] = other != voter && favourites[other] == index ? kept.size() : others[other];
      }
      if (hasVotes) {
        kept.add(new Choice(choice.wordIds(), choice.key(), choice.support(), shares));
      }
    }
    if (kept.isEmpty()) {
      kept.add(new Choice(new int[0], "", 0, new float[others.length]));
    }
    return new Slot(kept, others, confidences, traits, start, end);
  }
}
