package io.relattice.internal.openfst;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;

/**
 * Keeps the state numbers of a text file, but for high ones: a stray one must not fill the heap.
 */
public final class StateNumbers {
  private static final int KEPT = 1 << 20;

  private final Int2IntOpenHashMap renumbered = new Int2IntOpenHashMap();

  public int of(int number) {
    if (number < KEPT) {
      return number;
    }
    renumbered.putIfAbsent(number, KEPT + renumbered.size());
    return renumbered.get(number);
  }

  public void clear() {
    renumbered.clear();
  }
}
