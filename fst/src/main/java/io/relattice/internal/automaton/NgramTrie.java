package io.relattice.internal.automaton;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.Decimals;
import java.util.Arrays;

/**
 * A growing set of n-grams, numbered from 1 as they are added. With each n-gram it holds the one
 * without its last word (its parent) and the one without its first (its suffix); both have lower
 * numbers. Callers keep what they know about n-grams in arrays indexed by those numbers. Reading is
 * thread-safe while nothing is added.
 */
public final class NgramTrie {
  /** The empty n-gram. */
  public static final int ROOT = 0;

  /** Returned for an n-gram that is not in the set. */
  public static final int ABSENT = -1;

  private static final int MAX_SLOTS = 1 << 30;

  // Parent above word, so that one load checks a hash slot's key.
  private long[] keys = {};
  private int[] suffixes = {};
  // An n-gram in the low bits, and more of its hash in those above. A large set would otherwise
  // miss the cache for the key of every n-gram that a lookup passes.
  private int[] slots = {};
  private int shift;
  private int size = 1;

  public NgramTrie() {
    this(1 << 10);
  }

  public NgramTrie(int expectedSize) {
    reserve(Math.max(1, expectedSize));
  }

  /** The number of n-grams, the root included. */
  public int size() {
    return size;
  }

  public int parent(int ngram) {
    return (int) (keys[ngram] >>> 32);
  }

  /** The n-gram's last word. */
  public int wordId(int ngram) {
    return (int) keys[ngram];
  }

  public int suffix(int ngram) {
    return suffixes[ngram];
  }

  /** The number of words in the n-gram. */
  public int order(int ngram) {
    int order = 0;
    for (; ngram != ROOT; ngram = parent(ngram)) {
      order++;
    }
    return order;
  }

  public int[] wordIds(int ngram) {
    int[] wordIds = new int[order(ngram)];
    for (int i = wordIds.length - 1; i >= 0; i--, ngram = parent(ngram)) {
      wordIds[i] = wordId(ngram);
    }
    return wordIds;
  }

  /** The n-gram that extends {@code parent} by a word, or {@link #ABSENT}. */
  public int find(int parent, int wordId) {
    int ngram = ngramOf(key(parent, wordId));
    return ngram == ROOT ? ABSENT : ngram;
  }

  /** The n-gram that extends {@code parent} by a word; it and its suffixes are added if new. */
  public int add(int parent, int wordId) {
    long key = key(parent, wordId);
    int known = ngramOf(key);
    if (known != ROOT) {
      return known;
    }
    int suffix = parent == ROOT ? ROOT : add(suffixes[parent], wordId);
    makeRoom();
    keys[size] = key;
    suffixes[size] = suffix;
    insert(size);
    return size++;
  }

  /** Adds the n-gram of {@code wordIds[from]} up to, but not including, {@code wordIds[to]}. */
  public int add(int[] wordIds, int from, int to) {
    int ngram = ROOT;
    for (int i = from; i < to; i++) {
      ngram = add(ngram, wordIds[i]);
    }
    return ngram;
  }

  /**
   * The longest n-gram in the set that {@code history} and then the word end with; else the root.
   */
  public int longestMatch(int history, int wordId) {
    while (true) {
      int ngram = ngramOf(key(history, wordId));
      if (ngram != ROOT || history == ROOT) {
        return ngram;
      }
      history = suffixes[history];
    }
  }

  private static long key(int parent, int wordId) {
    return ((long) parent << 32) | (wordId & 0xffffffffL);
  }

  /** The root if there is none. */
  private int ngramOf(long key) {
    int hash = hashOf(key);
    int mask = slots.length - 1;
    int tag = hash << (Integer.SIZE - shift);
    for (int slot = hash >>> shift; slots[slot] != ROOT; slot = (slot + 1) & mask) {
      int ngram = slots[slot] ^ tag;
      if ((ngram & ~mask) == 0 && keys[ngram] == key) {
        return ngram;
      }
    }
    return ROOT;
  }

  private void insert(int ngram) {
    int hash = hashOf(keys[ngram]);
    int slot = hash >>> shift;
    while (slots[slot] != ROOT) {
      slot = (slot + 1) & (slots.length - 1);
    }
    slots[slot] = (hash << (Integer.SIZE - shift)) | ngram;
  }

  private static int hashOf(long key) {
    return (int) ((key * 0x9e3779b97f4a7c15L) >>> Integer.SIZE);
  }

  private void makeRoom() {
    if (size > MAX_SLOTS - MAX_SLOTS / 8) {
      throw new RelatticeException(
          "more than " + Decimals.grouped(size) + " n-grams, which is the limit; prune the model");
    } else if (size == keys.length) {
      reserve(size + size / 2);
    }
  }

  /** Makes room for this many n-grams in all, so that the set need not grow step by step. */
  public void reserve(int capacity) {
    if (capacity < keys.length) {
      return;
    }
    keys = Arrays.copyOf(keys, Math.min(MAX_SLOTS, capacity) + 1);
    suffixes = Arrays.copyOf(suffixes, keys.length);
    // Between a third and two thirds of the slots are in use when the set is full.
    int slotCount = (int) Math.min(MAX_SLOTS, Long.highestOneBit(3L * keys.length));
    if (slotCount > slots.length) {
      slots = new int[slotCount];
      shift = Integer.numberOfLeadingZeros(slotCount - 1);
      for (int ngram = 1; ngram < size; ngram++) {
        insert(ngram);
      }
    }
  }
}
