package io.relattice.internal.features;

import io.relattice.error.RelatticeException;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.stream.IntStream;

/**
 * A hash map from tuples of one width to natural numbers. A key is read in place, as {@code
 * source[base + steps[i]]}, and is stored beside its value, so that a look-up costs one cache miss
 * for any width and vocabulary.
 */
final class TupleMap {
  static final int ABSENT = -1;

  private final int width;
  // Per slot: the value plus one, or 0 if the slot is free; then the key.
  private int[] cells;
  private int capacity;
  private int size;

  TupleMap(int width, int expectedSize) {
    this.width = width;
    cells = allocate(expectedSize);
  }

  int get(int[] source, int base, int[] steps) {
    return cells[cellOf(source, base, steps)] - 1;
  }

  /**
   * Loads the key's place into the cache. Nothing branches on the result, so the misses of many
   * calls overlap; the caller must store it somewhere, or the compiler drops the load.
   */
  int prefetch(int[] source, int base, int[] steps) {
    return cells[homeOf(source, base, steps)];
  }

  /** Adds to the key's value, which starts at 0. */
  void add(int[] source, int base, int[] steps, int amount) {
    int cell = cellOf(source, base, steps);
    if (cells[cell] != 0) {
      cells[cell] += amount;
      return;
    }
    cells[cell] = amount + 1;
    for (int i = 0; i < width; i++) {
      cells[cell + 1 + i] = source[base + steps[i]];
    }
    if (++size > capacity / 2) {
      grow();
    }
  }

  /** The keys whose value is at least {@code least}, one after the other. */
  int[] keys(int least) {
    IntArrayList keys = new IntArrayList();
    for (int cell = 0; cell < cells.length; cell += width + 1) {
      if (cells[cell] > least) {
        keys.addElements(keys.size(), cells, cell + 1, width);
      }
    }
    return keys.toIntArray();
  }

  /** The steps of a key whose symbols are adjacent. */
  static int[] adjacent(int width) {
    return IntStream.range(0, width).toArray();
  }

  private int homeOf(int[] source, int base, int[] steps) {
    long hash = 0;
    for (int step : steps) {
      hash = (Long.rotateLeft(hash, 26) + source[base + step]) * 0x9e3779b97f4a7c15L;
    }
    return (int) (((hash >>> 32) * capacity) >>> 32) * (width + 1);
  }

  private int cellOf(int[] source, int base, int[] steps) {
    int cell = homeOf(source, base, steps);
    while (cells[cell] != 0 && !holds(cell, source, base, steps)) {
      cell += width + 1;
      if (cell == cells.length) {
        cell = 0;
      }
    }
    return cell;
  }

  private boolean holds(int cell, int[] source, int base, int[] steps) {
    for (int i = 0; i < steps.length; i++) {
      if (cells[cell + 1 + i] != source[base + steps[i]]) {
        return false;
      }
    }
    return true;
  }

  private int[] allocate(long keys) {
    long slots = 2 * keys + 2;
    if (slots * (width + 1) > Integer.MAX_VALUE - 8) {
      throw new RelatticeException(
          "a template has too many features to index; use less text or a lower order");
    }
    capacity = (int) slots;
    return new int[capacity * (width + 1)];
  }

  private void grow() {
    int[] old = cells;
    int[] steps = adjacent(width);
    cells = allocate(2L * size);
    for (int cell = 0; cell < old.length; cell += width + 1) {
      if (old[cell] != 0) {
        System.arraycopy(old, cell, cells, cellOf(old, cell + 1, steps), width + 1);
      }
    }
  }
}
