package io.relattice.internal.automaton;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;

/** Numbers pairs of scorer states, so that one state can stand for several. Not thread-safe. */
public final class StatePairs {
  private static final int SMALL_BITS = 31;

  // Two small states are packed into one number. Other pairs are listed here and get negative ones.
  private long[] halves = {};
  // Each holds the number of a listed pair, or 0.
  private int[] slots = {};
  private int size;

  public long join(long first, long second) {
    return (first | second) >>> SMALL_BITS == 0
        ? (first << SMALL_BITS) | second
        : list(first, second);
  }

  public long first(long pair) {
    return pair >= 0 ? pair >>> SMALL_BITS : halves[2 * (int) ~pair];
  }

  public long second(long pair) {
    return pair >= 0 ? pair & Integer.MAX_VALUE : halves[2 * (int) ~pair + 1];
  }

  private long list(long first, long second) {
    if (2 * size == halves.length) {
      halves = Arrays.copyOf(halves, Math.max(512, 2 * halves.length));
      slots = new int[halves.length];
      for (int index = 0; index < size; index++) {
        slots[slotOf(halves[2 * index], halves[2 * index + 1])] = ~index;
      }
    }
    int slot = slotOf(first, second);
    if (slots[slot] == 0) {
      halves[2 * size] = first;
      halves[2 * size + 1] = second;
      slots[slot] = ~size++;
    }
    return slots[slot];
  }

  private int slotOf(long first, long second) {
    int mask = slots.length - 1;
    int slot = (int) HashCommon.mix(HashCommon.mix(first) + second) & mask;
    while (slots[slot] != 0 && (first(slots[slot]) != first || second(slots[slot]) != second)) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }
}
