package io.relattice.internal.compression;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Compresses to deflate blocks (RFC 1951), taking at each place the match that one hash probe
 * finds. zlib's fastest levels take twice as long on lattices, for the same size: they compare byte
 * by byte, and enter every position of a short match in their table.
 */
public final class GreedyDeflater {
  private static final VarHandle LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final int WINDOW = 1 << 15;
  private static final int HASH_BITS = 14;
  private static final int HASHED_BYTES = 6;
  private static final int LONGEST_MATCH = 258;
  private static final int BLOCK_TOKENS = 1 << 15;
  private static final int END_OF_BLOCK = 256;
  private static final int LETTERS = 286;
  private static final int DISTANCES = 30;
  // The kinds of token: each literal, the end, and each match length from 3 on.
  private static final int LENGTH_TOKENS = END_OF_BLOCK + 1 - 3;
  private static final int TOKEN_KINDS = LENGTH_TOKENS + LONGEST_MATCH + 1;
  private static final int[] LENGTH_ORDER = {
    16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15
  };

  private final byte[] input;
  private final int end;
  private final int[] lastSeen = new int[1 << HASH_BITS];
  // A token has its kind in bits 0 to 9, its distance code in 10 to 14, and above them that code's
  // extra bits.
  private final int[] tokens = new int[BLOCK_TOKENS + 1];
  private int tokenCount;
  private int position;
  private byte[] output = {};
  private int length;
  private long bits;
  private int bitCount;

  private GreedyDeflater(byte[] input, int end) {
    this.input = input;
    this.end = end;
  }

  /** Blocks that end on a whole byte, so that more can follow unless these are the {@code last}. */
  public static byte[] compress(byte[] input, int count, boolean last) {
    GreedyDeflater deflater = new GreedyDeflater(input, count);
    do {
      deflater.tokenCount = 0;
      while (deflater.position < count && deflater.tokenCount < BLOCK_TOKENS - 255) {
        deflater.findTokens();
      }
      deflater.writeBlock();
    } while (deflater.position < count);
    // An empty stored block.
    deflater.write(last ? 1 : 0, 3);
    deflater.write(0, -deflater.bitCount & 7);
    deflater.write(0xffff0000L, Integer.SIZE);
    return Arrays.copyOf(deflater.output, deflater.length);
  }

  /** Adds up to 256 tokens. Short calls get compiled sooner than one long loop. */
  private void findTokens() {
    int at = position;
    int count = tokenCount;
    int lastToken = count + 256;
    if (at == 0 || at >= end - Long.BYTES) {
      tokens[count++] = literal(input[at++]);
    }
    while (at < end - Long.BYTES && count < lastToken) {
      long ahead = (long) LONG.get(input, at);
      int slot =
          (int)
              (((ahead << (Long.SIZE - Byte.SIZE * HASHED_BYTES)) * 0x9e3779b97f4a7c15L)
                  >>> -HASH_BITS);
      int earlier = lastSeen[slot];
      lastSeen[slot] = at;
      long difference = ahead ^ (long) LONG.get(input, earlier);
      if ((int) difference != 0 || at - earlier > WINDOW) {
        tokens[count++] = literal((byte) ahead);
        at++;
      } else {
        int matched =
            difference != 0 ? Long.numberOfTrailingZeros(difference) >>> 3 : longMatch(at, earlier);
        tokens[count++] = match(matched, at - earlier);
        at += matched;
      }
    }
    position = at;
    tokenCount = count;
  }

  /** The length of a match that has at least eight bytes. */
  private int longMatch(int at, int earlier) {
    int most = Math.min(LONGEST_MATCH, end - at) - Long.BYTES;
    int matched = Long.BYTES;
    while (matched <= most) {
      long difference =
          (long) LONG.get(input, at + matched) ^ (long) LONG.get(input, earlier + matched);
      if (difference != 0) {
        return matched + (Long.numberOfTrailingZeros(difference) >>> 3);
      }
      matched += Long.BYTES;
    }
    return matched;
  }

  private static int literal(byte value) {
    return (value & 0xff) | DISTANCES << 10;
  }

  private static int match(int matched, int distance) {
    int rest = distance - 1;
    int extraBits = 30 - Integer.numberOfLeadingZeros(rest | 2);
    int code = 2 * extraBits + (rest >>> extraBits);
    return (LENGTH_TOKENS + matched) | code << 10 | (rest & ((1 << extraBits) - 1)) << 15;
  }

  private void writeBlock() {
    tokens[tokenCount++] = END_OF_BLOCK | DISTANCES << 10;
    int[] kindCounts = new int[1 << 10];
    int[] distanceCounts = new int[1 << 5];
    count(kindCounts, distanceCounts);
    int[] letterCounts = new int[LETTERS];
    for (int kind = 0; kind < TOKEN_KINDS; kind++) {
      letterCounts[letterOf(kind)] += kindCounts[kind];
    }
    HuffmanCode letters = new HuffmanCode(letterCounts, 15);
    HuffmanCode distances = new HuffmanCode(Arrays.copyOf(distanceCounts, DISTANCES), 15);
    // A token takes at most 48 bits.
    int needed = length + 6 * tokenCount + 1024;
    if (needed > output.length) {
      output = Arrays.copyOf(output, Math.max(needed, 2 * output.length));
    }
    writeHeader(letters, distances);
    writeTokens(kindCodes(letters), distanceCodes(distances));
  }

  private void count(int[] kindCounts, int[] distanceCounts) {
    for (int i = 0; i < tokenCount; i++) {
      kindCounts[tokens[i] & 1023]++;
      distanceCounts[tokens[i] >>> 10 & 31]++;
    }
  }

  private static int letterOf(int kind) {
    int rest = kind - END_OF_BLOCK - 1;
    int extraBits = extraBitsOf(kind);
    return kind == TOKEN_KINDS - 1
        ? LETTERS - 1
        : kind <= END_OF_BLOCK ? kind : END_OF_BLOCK + 1 + 4 * extraBits + (rest >>> extraBits);
  }

  private static int extraBitsOf(int kind) {
    return kind <= END_OF_BLOCK || kind == TOKEN_KINDS - 1
        ? 0
        : 29 - Integer.numberOfLeadingZeros((kind - END_OF_BLOCK - 1) | 4);
  }

  /** For each kind of token, its bits above a byte that counts them. */
  private static int[] kindCodes(HuffmanCode letters) {
    int[] codes = new int[1 << 10];
    for (int kind = 0; kind < TOKEN_KINDS; kind++) {
      int letter = letterOf(kind);
      int extra = (kind - END_OF_BLOCK - 1) & ((1 << extraBitsOf(kind)) - 1);
      codes[kind] =
          (letters.codes[letter] | extra << letters.lengths[letter]) << 8
              | (letters.lengths[letter] + extraBitsOf(kind));
    }
    return codes;
  }

  /** For each distance code, its bits, their number, and that with the extra bits: a byte each. */
  private static int[] distanceCodes(HuffmanCode distances) {
    int[] codes = new int[1 << 5];
    for (int code = 0; code < DISTANCES; code++) {
      int size = distances.lengths[code];
      codes[code] = distances.codes[code] << 16 | size << 8 | (size + Math.max(0, code / 2 - 1));
    }
    return codes;
  }

  /** Lists every code length singly: blocks are too large for run lengths to matter. */
  private void writeHeader(HuffmanCode letters, HuffmanCode distances) {
    int[] sizes = Arrays.copyOf(letters.lengths, LETTERS + DISTANCES);
    System.arraycopy(distances.lengths, 0, sizes, LETTERS, DISTANCES);
    int[] counts = new int[LENGTH_ORDER.length];
    for (int size : sizes) {
      counts[size]++;
    }
    HuffmanCode code = new HuffmanCode(counts, 7);
    write(
        0b100 | (LETTERS - 257) << 3 | (DISTANCES - 1) << 8 | (LENGTH_ORDER.length - 4) << 13, 17);
    for (int size : LENGTH_ORDER) {
      write(code.lengths[size], 3);
    }
    for (int size : sizes) {
      write(code.codes[size], code.lengths[size]);
    }
  }

  /** A literal has a distance of no bits, which saves a branch that could not be predicted. */
  private void writeTokens(int[] kindCodes, int[] distanceCodes) {
    for (int i = 0; i < tokenCount; i++) {
      int token = tokens[i];
      int kind = kindCodes[token & 1023];
      int distance = distanceCodes[token >>> 10 & 31];
      long distanceBits = distance >>> 16 | (long) (token >>> 15) << (distance >>> 8 & 0xff);
      write(kind >>> 8 | distanceBits << (kind & 0xff), (kind + distance) & 0xff);
    }
  }

  private void write(long value, int count) {
    long all = bits | value << bitCount;
    int total = bitCount + count;
    LONG.set(output, length, all);
    length += total >>> 3;
    bits = all >>> (total & ~7);
    bitCount = total & 7;
  }
}
