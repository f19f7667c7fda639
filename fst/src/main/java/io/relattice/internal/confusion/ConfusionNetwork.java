package io.relattice.internal.confusion;

import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * What all paths of a lattice have at each place of one word sequence, the pivot. Slot {@code 2i +
 * 1} belongs to its word {@code i}, and the even slots to the gaps around its words. In each slot
 * the posteriors, epsilon's included, sum to one.
 */
final class ConfusionNetwork {
  private static final double TIE = 1e-9;

  private final int[] pivot;
  // An entry is a word in a slot. A slot's entries form a list, which 0 ends.
  private final int[] firstEntries;
  private int[] nextEntries = new int[64];
  private int[] wordIds = new int[64];
  // Three sums for each entry: its posterior, and its start and end weighted by posterior.
  private double[] sums = new double[3 * 64];
  private int size = 1;
  // The entry last used at each hash of a slot and a word, which spares most walks along a list.
  private final int[] recent = new int[1 << 9];
  private int[] slots = new int[64];
  private final double[] wordPosteriors;

  ConfusionNetwork(int[] pivotWordIds) {
    pivot = new int[2 * pivotWordIds.length + 1];
    for (int i = 0; i < pivotWordIds.length; i++) {
      pivot[2 * i + 1] = pivotWordIds[i];
    }
    wordPosteriors = new double[pivot.length];
    firstEntries = new int[pivot.length];
  }

  /** The pivot's word in each slot. Not a copy. */
  int[] pivot() {
    return pivot;
  }

  /** Counts a word; epsilon has whatever the words of a slot leave. */
  void add(int slot, int wordId, double posterior, double start, double end) {
    int hash = (wordId + 67 * slot) & (recent.length - 1);
    int entry = recent[hash];
    if (wordIds[entry] != wordId || slots[entry] != slot) {
      entry = entryOf(slot, wordId);
    }
    if (entry == 0) {
      if (size == wordIds.length) {
        wordIds = Arrays.copyOf(wordIds, 2 * size);
        slots = Arrays.copyOf(slots, 2 * size);
        nextEntries = Arrays.copyOf(nextEntries, 2 * size);
        sums = Arrays.copyOf(sums, 6 * size);
      }
      entry = size++;
      wordIds[entry] = wordId;
      slots[entry] = slot;
      nextEntries[entry] = firstEntries[slot];
      firstEntries[slot] = entry;
    }
    recent[hash] = entry;
    sums[3 * entry] += posterior;
    sums[3 * entry + 1] += posterior * start;
    sums[3 * entry + 2] += posterior * end;
    wordPosteriors[slot] += posterior;
  }

  double posterior(int slot, int wordId) {
    if (wordId == Vocabulary.EPSILON) {
      return Math.max(0, 1 - wordPosteriors[slot]);
    }
    return Math.min(1, sums[3 * entryOf(slot, wordId)]);
  }

  /** The likeliest word of each slot. The pivot's stays unless another is clearly likelier. */
  int[] consensus() {
    int[] best = pivot.clone();
    for (int slot = 0; slot < best.length; slot++) {
      double most = posterior(slot, best[slot]);
      if (posterior(slot, Vocabulary.EPSILON) > most + TIE) {
        best[slot] = Vocabulary.EPSILON;
        most = posterior(slot, Vocabulary.EPSILON);
      }
      double toBeat = most + TIE;
      // Of equals, the word that was added first wins, and the list has it last.
      for (int entry = firstEntries[slot]; entry != 0; entry = nextEntries[entry]) {
        double posterior = Math.min(1, sums[3 * entry]);
        if (posterior > toBeat) {
          best[slot] = wordIds[entry];
          toBeat = Math.max(toBeat, posterior - TIE);
        }
      }
    }
    return best;
  }

  /**
   * A word of a slot with its mean times; one that no path has there stands at {@code otherwise}.
   */
  TimedWord timed(int slot, int wordId, double otherwise) {
    int entry = entryOf(slot, wordId);
    if (entry == 0) {
      return new TimedWord(wordId, otherwise, otherwise, 0);
    }
    double sum = sums[3 * entry];
    return new TimedWord(
        wordId, sums[3 * entry + 1] / sum, sums[3 * entry + 2] / sum, posterior(slot, wordId));
  }

  /** The words of a slot that have at least some posterior, the likeliest first. */
  List<TimedWord> words(int slot, double least) {
    List<TimedWord> words = new ArrayList<>();
    for (int entry = firstEntries[slot]; entry != 0; entry = nextEntries[entry]) {
      if (sums[3 * entry] >= least) {
        words.add(timed(slot, wordIds[entry], 0));
      }
    }
    words.sort(Comparator.comparingDouble(word -> -word.confidence()));
    return words;
  }

  private int entryOf(int slot, int wordId) {
    int entry = firstEntries[slot];
    while (entry != 0 && wordIds[entry] != wordId) {
      entry = nextEntries[entry];
    }
    return entry;
  }
}
