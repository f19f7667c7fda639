package io.relattice.testing;

import io.relattice.model.IncrementalModel;
import io.relattice.model.SentenceModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** An n-gram model with made-up costs, and a plain function that gives a sentence's cost. */
public final class HashedModel implements IncrementalModel {
  private final int order;
  private final long salt;
  private final boolean wideStates;

  /** With {@code wideStates}, states use all 64 bits. Its words are single letters. */
  public HashedModel(int order, long salt, boolean wideStates) {
    this.order = order;
    this.salt = salt;
    this.wideStates = wideStates;
  }

  public double cost(List<String> words) {
    String text = String.join("", words) + "$";
    return IntStream.range(0, text.length())
        .mapToDouble(end -> ngramCost(text.substring(Math.max(0, end + 1 - order), end + 1)))
        .sum();
  }

  /** The same costs from a model that is not incremental. */
  public SentenceModel asSentenceModel() {
    return new SentenceModel() {
      @Override
      public int wordId(String word) {
        return word.charAt(0);
      }

      @Override
      public double[] costs(int[][] sentences) {
        return Arrays.stream(sentences)
            .mapToDouble(ids -> cost(Arrays.stream(ids).mapToObj(Character::toString).toList()))
            .toArray();
      }
    };
  }

  @Override
  public int wordId(String word) {
    return word.charAt(0);
  }

  @Override
  public Scorer scorer() {
    List<String> histories = new ArrayList<>(List.of(""));
    long flip = wideStates ? 0x9876543210fedcbaL : 0;
    return new Scorer() {
      private String next = "";

      @Override
      public long start() {
        return flip;
      }

      @Override
      public double advance(long state, int wordId) {
        String ngram = histories.get((int) (state ^ flip)) + (char) wordId;
        next = ngram.substring(Math.max(0, ngram.length() + 1 - order));
        return ngramCost(ngram);
      }

      @Override
      public long nextState() {
        if (!histories.contains(next)) {
          histories.add(next);
        }
        return histories.indexOf(next) ^ flip;
      }

      @Override
      public double finalCost(long state) {
        return advance(state, '$');
      }
    };
  }

  private double ngramCost(String ngram) {
    return new SplittableRandom(salt * 1_000_003 + ngram.hashCode()).nextDouble(4);
  }
}
