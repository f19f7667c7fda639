package io.relattice.internal.confusion;

import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;

/**
 * What all paths of a lattice have at each place of one word sequence, the pivot. Slot {@code 2i +
 * 1} belongs to its word {@code i}, and the even slots to the gaps around its words. In each slot
 * the posteriors, epsilon's included, sum to one.
 */
final class ConfusionNetwork {
  private final int[] pivot;
  private final Long2IntOpenHashMap entries = new Long2IntOpenHashMap();
  private final IntArrayList slots = new IntArrayList();
  private final IntArrayList wordIds = new IntArrayList();
  // Three sums for each entry: its posterior, and its start and end weighted by posterior.
  private final DoubleArrayList sums = new DoubleArrayList();
  private final double[] wordPosteriors;

  ConfusionNetwork(int[] pivotWordIds) {
    pivot = new int[2 * pivotWordIds.length + 1];
    for (int i = 0; i < pivotWordIds.length; i++) {
      pivot[2 * i + 1] = pivotWordIds[i];
    }
    wordPosteriors = new double[pivot.length];
    entries.defaultReturnValue(-1);
  }

  /** The pivot's word in each slot. Not a copy. */
  int[] pivot() {
    return pivot;
  }

  /** Counts a word; epsilon has whatever the words of a slot leave. */
  void add(int slot, int wordId, double posterior, double start, double end) {
    int entry = entries.putIfAbsent(key(slot, wordId), slots.size());
    if (entry < 0) {
      entry = slots.size();
      slots.add(slot);
      wordIds.add(wordId);
      sums.size(3 * slots.size());
    }
    double[] values = sums.elements();
    values[3 * entry] += posterior;
    values[3 * entry + 1] += posterior * start;
    values[3 * entry + 2] += posterior * end;
    wordPosteriors[slot] += posterior;
  }

  double posterior(int slot, int wordId) {
    if (wordId == Vocabulary.EPSILON) {
      return Math.max(0, 1 - wordPosteriors[slot]);
    }
    int entry = entries.get(key(slot, wordId));
    return entry < 0 ? 0 : Math.min(1, sums.getDouble(3 * entry));
  }

  /** The likeliest word of each slot. The pivot's stays unless another is clearly likelier. */
  int[] consensus() {
    int[] best = pivot.clone();
    for (int slot = 0; slot < best.length; slot++) {
      prefer(best, slot, Vocabulary.EPSILON);
    }
    for (int entry = 0; entry < slots.size(); entry++) {
      prefer(best, slots.getInt(entry), wordIds.getInt(entry));
    }
    return best;
  }

  /**
   * A word of a slot with its mean times; one that no path has there stands at {@code otherwise}.
   */
  TimedWord timed(int slot, int wordId, double otherwise) {
    int entry = entries.get(key(slot, wordId));
    if (entry < 0) {
      return new TimedWord(wordId, otherwise, otherwise, 0);
    }
    double sum = sums.getDouble(3 * entry);
    return new TimedWord(
        wordId,
        sums.getDouble(3 * entry + 1) / sum,
        sums.getDouble(3 * entry + 2) / sum,
        posterior(slot, wordId));
  }

  private void prefer(int[] best, int slot, int wordId) {
    if (posterior(slot, wordId) > posterior(slot, best[slot]) + 1e-9) {
      best[slot] = wordId;
    }
  }

  private static long key(int slot, int wordId) {
    return (long) slot << Integer.SIZE | wordId;
  }
}
