package io.relattice.internal.wsme;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.IntConsumer;

/**
 * Finds the trigger pairs with the most mutual information between "the first word is in the
 * history" and "the second word comes next". Pairs are counted one second word at a time, so memory
 * follows the text's length and not the number of pairs.
 */
final class TriggerSearch {
  private record Scored(long pair, double information) {}

  private static final Comparator<Scored> WEAKEST_FIRST =
      Comparator.comparingDouble(Scored::information).thenComparingLong(Scored::pair);

  private final int[][] sentences;
  private final int textSize;
  // By word: the sentence and the position of each occurrence.
  private final IntArrayList[] places;
  // By word: the text's positions that have it, and those that have it in their history.
  private final double[] occurrences;
  private final double[] histories;
  private final double positions;
  private final long[] visits;
  private long visit;

  private TriggerSearch(int[][] sentences, int textSize, int wordLimit) {
    this.sentences = sentences;
    this.textSize = textSize;
    places = new IntArrayList[wordLimit];
    Arrays.setAll(places, wordId -> new IntArrayList());
    occurrences = new double[wordLimit];
    histories = new double[wordLimit];
    visits = new long[wordLimit];
    IntConsumer countHistory = first -> histories[first]++;
    for (int i = 0; i < sentences.length; i++) {
      for (int position = Triggers.NEAREST; position < sentences[i].length; position++) {
        int wordId = sentences[i][position];
        if (wordId >= 0) {
          places[wordId].add(i);
          places[wordId].add(position);
          if (i < textSize) {
            occurrences[wordId]++;
            forEachInHistory(sentences[i], position, countHistory);
          }
        }
      }
    }
    positions = Arrays.stream(occurrences).sum();
  }

  /**
   * The best {@code most} of the pairs that occur {@code minCount} times.
   *
   * @param sentences the text's, then samples of the prior. Those only nominate pairs, since a pair
   *     that the text avoids is informative too.
   */
  static Triggers find(int[][] sentences, int textSize, int wordLimit, int minCount, int most) {
    TriggerSearch search = new TriggerSearch(sentences, textSize, wordLimit);
    PriorityQueue<Scored> best = new PriorityQueue<>(WEAKEST_FIRST);
    int[] inText = new int[wordLimit];
    int[] inAll = new int[wordLimit];
    for (int second = 0; second < wordLimit; second++) {
      for (int first : search.countBefore(second, inText, inAll).toIntArray()) {
        if (inAll[first] >= minCount) {
          best.add(
              new Scored(
                  Triggers.pair(first, second),
                  Information.of(
                      inText[first],
                      search.histories[first],
                      search.occurrences[second],
                      search.positions)));
          if (best.size() > most) {
            best.remove();
          }
        }
        inText[first] = 0;
        inAll[first] = 0;
      }
    }
    return new Triggers(best.stream().mapToLong(Scored::pair).sorted().toArray());
  }

  /** Counts the words in the histories of a word, and lists them. */
  private IntArrayList countBefore(int second, int[] inText, int[] inAll) {
    IntArrayList firsts = new IntArrayList();
    IntConsumer countSample =
        first -> {
          if (inAll[first]++ == 0) {
            firsts.add(first);
          }
        };
    IntConsumer countText = countSample.andThen(first -> inText[first]++);
    for (int i = 0; i < places[second].size(); i += 2) {
      int sentence = places[second].getInt(i);
      forEachInHistory(
          sentences[sentence],
          places[second].getInt(i + 1),
          sentence < textSize ? countText : countSample);
    }
    return firsts;
  }

  private void forEachInHistory(int[] sentence, int position, IntConsumer action) {
    visit++;
    for (int i = Math.max(0, position - Triggers.FARTHEST); i <= position - Triggers.NEAREST; i++) {
      if (sentence[i] >= 0 && visits[sentence[i]] != visit) {
        visits[sentence[i]] = visit;
        action.accept(sentence[i]);
      }
    }
  }
}
