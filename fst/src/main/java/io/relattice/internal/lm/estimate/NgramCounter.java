package io.relattice.internal.lm.estimate;

import io.relattice.internal.log.Log;
import io.relattice.internal.log.Progress;
import io.relattice.internal.sort.SortedRecords;
import io.relattice.internal.words.ModelWords;
import java.util.Arrays;

/**
 * Counts the n-grams of all orders in one pass over a text's sorted {@link Windows}. An n-gram is
 * open while the windows start with it. Arrays are indexed by the position of its last word.
 */
final class NgramCounter {
  private final int order;
  private final int wordCount;
  private final boolean countsWordsBefore;
  private final int[] cutoffs;
  private final Windows windows;
  private final CountedOrder[] orders;
  private final int[] wordIds;
  private final long[] firstWindows;
  private final int[] keptAfter;
  private final int[] wordsBefore;
  // By word: the last window that it came before. It is new to the n-grams that opened since.
  private final long[] lastWindows;
  private int openCount;
  private int nextUnigram = ModelWords.SENTENCE_START;
  // Windows are numbered from 1.
  private long window = 1;

  private NgramCounter(NgramCounts text, int wordCount, Smoothing smoothing, int[] cutoffs) {
    this.wordCount = wordCount;
    order = text.order();
    countsWordsBefore = smoothing == Smoothing.KNESER_NEY;
    this.cutoffs = new int[order];
    for (int last = 1; last < order && cutoffs.length > 0; last++) {
      this.cutoffs[last] = cutoffs[Math.min(last, cutoffs.length - 1)];
    }
    windows = new Windows(order, wordBits(wordCount));
    orders = new CountedOrder[order];
    Arrays.setAll(
        orders, last -> new CountedOrder(text.scratch(), wordBits(wordCount), last == order - 1));
    wordIds = new int[order];
    firstWindows = new long[order];
    keptAfter = new int[order];
    wordsBefore = new int[order];
    lastWindows = new long[wordCount];
  }

  /** The orders from 1. Every word is a unigram, even if the text lacks it. */
  static CountedOrder[] count(
      NgramCounts text, int wordCount, Smoothing smoothing, int[] cutoffs, Log log) {
    NgramCounter counter = new NgramCounter(text, wordCount, smoothing, cutoffs);
    SortedRecords sorted = counter.windows.sort(text, log);
    Progress progress = new Progress(log, "counting n-grams", text.positions());
    for (long[] record = counter.windows.newRecord(); sorted.next(record); ) {
      counter.add(record);
      if (counter.window % NgramEstimator.STEPS_PER_REPORT == 0) {
        progress.advance(NgramEstimator.STEPS_PER_REPORT);
      }
    }
    counter.closeFrom(0);
    counter.addUnseenWords(wordCount);
    return counter.orders;
  }

  static int wordBits(int wordCount) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(wordCount - 1);
  }

  private void add(long[] record) {
    int shared = 0;
    while (shared < openCount && windows.wordId(record, shared) == wordIds[shared]) {
      shared++;
    }
    closeFrom(shared);
    for (int wordId; openCount < order && (wordId = windows.wordId(record, openCount)) != 0; ) {
      wordIds[openCount] = wordId;
      firstWindows[openCount] = window;
      keptAfter[openCount] = 0;
      wordsBefore[openCount++] = 0;
    }
    int before = windows.wordIdBefore(record);
    if (before != 0) {
      for (int last = Math.min(openCount, order - 1) - 1;
          last >= 0 && firstWindows[last] > lastWindows[before];
          last--) {
        wordsBefore[last]++;
        orders[last].wordsBefore.add(before);
      }
      lastWindows[before] = window;
    }
    window++;
  }

  private void closeFrom(int shared) {
    while (openCount > shared) {
      int last = --openCount;
      long occurrences = window - firstWindows[last];
      // Kneser-Ney counts the words before an n-gram, where a longer n-gram has them.
      long count = countsWordsBefore && wordsBefore[last] > 0 ? wordsBefore[last] : occurrences;
      int wordId = wordIds[last];
      if (last == 0) {
        addUnseenWords(wordId);
        addUnigram(wordId == ModelWords.SENTENCE_START ? 0 : count, keptAfter[0], wordsBefore[0]);
      } else {
        boolean cut = occurrences <= cutoffs[last];
        keptAfter[last - 1] += cut ? 0 : 1;
        orders[last].add(wordId, count, cut, last > shared, keptAfter[last], wordsBefore[last]);
      }
    }
  }

  private void addUnseenWords(int end) {
    while (nextUnigram < end) {
      addUnigram(0, 0, 0);
    }
  }

  private void addUnigram(long count, int keptAfter, int wordsBefore) {
    int wordId = nextUnigram++;
    orders[0].add(wordId, count, false, nextUnigram == wordCount, keptAfter, wordsBefore);
  }
}
