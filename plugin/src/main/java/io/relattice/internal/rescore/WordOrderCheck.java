package io.relattice.internal.rescore;

import io.relattice.internal.words.Sentences;
import io.relattice.model.SentenceModel;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.List;

/**
 * Whether a model finds first-pass transcripts no better than the same words backwards. Another
 * system's symbol table may have every id, and then turns transcripts into random words.
 * Thread-safe.
 */
public final class WordOrderCheck {
  private static final int MOST_WORDS = 2000;
  private static final int FEWEST_TOKENS = 200;

  /** Per word. A fitting n-gram model prefers real word order by ten times as much, or more. */
  private static final double LEAST_PREFERENCE = 0.1;

  private final SentenceModel model;
  private final List<int[]> unscored = new ArrayList<>();
  private int words;
  private long tokens;
  private double preference;
  private boolean orderMatters;

  public WordOrderCheck(SentenceModel model) {
    this.model = model;
  }

  synchronized boolean isFull() {
    return words >= MOST_WORDS;
  }

  synchronized void add(int[] modelIds) {
    unscored.add(modelIds);
    words += modelIds.length + 1;
  }

  synchronized boolean looksScrambled() {
    if (!unscored.isEmpty()) {
      int[][] forward = unscored.toArray(new int[0][]);
      double[] forwardCosts = model.costs(forward);
      double[] backwardCosts =
          model.costs(
              unscored.stream()
                  .map(sentence -> IntArrays.reverse(sentence.clone()))
                  .toArray(int[][]::new));
      for (int i = 0; i < forward.length; i++) {
        preference += backwardCosts[i] - forwardCosts[i];
        orderMatters |= Math.abs(backwardCosts[i] - forwardCosts[i]) > 1e-3;
      }
      tokens += Sentences.tokenCount(forward);
      unscored.clear();
    }
    return orderMatters && tokens >= FEWEST_TOKENS && preference < LEAST_PREFERENCE * tokens;
  }
}
