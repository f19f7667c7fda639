package io.relattice.internal.automaton;

import io.relattice.error.RelatticeException;
import io.relattice.internal.hash.HashSlots;
import io.relattice.internal.numerics.Decimals;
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

  // Parent above word, so that one load checks a hash slot's key.
  private long[] keys = {};
  private int[] suffixes = {};
  private final HashSlots slots = new HashSlots(ngram -> HashSlots.hash(keys[ngram]));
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
    slots.add(HashSlots.hash(key));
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
    int hash = HashSlots.hash(key);
    for (int slot = slots.first(hash); slot != HashSlots.END; slot = slots.next(slot, hash)) {
      if (keys[slots.entry(slot)] == key) {
        return slots.entry(slot);
      }
    }
    return ROOT;
  }

  private void makeRoom() {
    if (size > HashSlots.MAX_SIZE) {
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
    keys = Arrays.copyOf(keys, Math.min(HashSlots.MAX_SIZE, capacity) + 1);
    suffixes = Arrays.copyOf(suffixes, keys.length);
    slots.reserve(keys.length);
  }
}
