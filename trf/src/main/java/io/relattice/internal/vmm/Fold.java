package io.relattice.internal.vmm;

import io.relattice.internal.words.Sentences;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A text split in two. What is held out is spread over the text, but in long runs: a word's
 * neighbours in the same document predict it better than they would predict new text.
 */
final class Fold {
  /** More tokens would add time, but little to a network this small. */
  static final int MOST_TOKENS = 100_000;

  private static final int FEWEST_FOLDS = 10;
  private static final int RUNS = 20;

  final int[][] heldOut;
  final int[][] rest;

  /** One of {@link #count} folds, whose held-out parts make up the text. */
  Fold(int[][] sentences, int index) {
    int folds = count(sentences);
    long runs =
        looksSorted(sentences) ? sentences.length : Math.min(sentences.length, (long) RUNS * folds);
    IntPredicate isHeldOut = sentence -> sentence * runs / sentences.length % folds == index;
    heldOut = select(sentences, isHeldOut);
    rest = select(sentences, isHeldOut.negate());
  }

  static int count(int[][] sentences) {
    return (int)
        Math.min(
            sentences.length,
            Math.max(FEWEST_FOLDS, Sentences.tokenCount(sentences) / MOST_TOKENS));
  }

  /** A run of a sorted text would hold all sentences that start alike, and is no document. */
  private static boolean looksSorted(int[][] sentences) {
    long alike =
        IntStream.range(1, sentences.length)
            .filter(i -> Arrays.mismatch(sentences[i - 1], sentences[i]) != 0)
            .count();
    return alike > sentences.length / 2;
  }

  private static int[][] select(int[][] sentences, IntPredicate wanted) {
    return IntStream.range(0, sentences.length)
        .filter(wanted)
        .mapToObj(sentence -> sentences[sentence])
        .toArray(int[][]::new);
  }
}
