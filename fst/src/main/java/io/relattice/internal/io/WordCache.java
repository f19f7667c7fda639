package io.relattice.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.function.ToIntFunction;

/** Finds the id of a word from its UTF-8 bytes, and makes a string only of a new one. */
public final class WordCache {
  private final ToIntFunction<String> lookup;
  private byte[][] keys = new byte[1 << 10][];
  private int[] ids = new int[keys.length];
  private int size;

  /** A cache in front of {@code lookup}, which is called once for each distinct word. */
  public WordCache(ToIntFunction<String> lookup) {
    this.lookup = lookup;
  }

  /** The id of a field of the current line. */
  public int idOf(LineReader line, int field) {
    return idOf(line.bytes(), line.start(field), line.end(field));
  }

  public int idOf(byte[] text, int from, int to) {
    int slot = slotOf(text, from, to);
    if (keys[slot] != null) {
      return ids[slot];
    }
    int id = lookup.applyAsInt(new String(text, from, to - from, UTF_8));
    keys[slot] = Arrays.copyOfRange(text, from, to);
    ids[slot] = id;
    if (++size > keys.length / 3) {
      grow();
    }
    return id;
  }

  private int slotOf(byte[] text, int from, int to) {
    int hash = 0;
    for (int at = from; at < to; at++) {
      hash = (hash + text[at]) * 0x9e3779b1;
    }
    int mask = keys.length - 1;
    int slot = (hash ^ (hash >>> 15)) & mask;
    while (keys[slot] != null && !matches(keys[slot], text, from, to)) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  // Words are too short for Arrays.equals to pay for its set-up.
  private static boolean matches(byte[] key, byte[] text, int from, int to) {
    if (key.length != to - from) {
      return false;
    }
    for (int i = 0; i < key.length; i++) {
      if (key[i] != text[from + i]) {
        return false;
      }
    }
    return true;
  }

  private void grow() {
    byte[][] oldKeys = keys;
    int[] oldIds = ids;
    keys = new byte[2 * oldKeys.length][];
    ids = new int[keys.length];
    for (int i = 0; i < oldKeys.length; i++) {
      if (oldKeys[i] != null) {
        int slot = slotOf(oldKeys[i], 0, oldKeys[i].length);
        keys[slot] = oldKeys[i];
        ids[slot] = oldIds[i];
      }
    }
  }
}
