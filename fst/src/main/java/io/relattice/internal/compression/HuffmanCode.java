package io.relattice.internal.compression;

import java.util.Arrays;

/** A canonical prefix code as deflate wants it (RFC 1951, section 3.2.2), bits reversed. */
final class HuffmanCode {
  final int[] lengths;
  final int[] codes;

  /** The shortest code for these counts, or nearly so if that has codes above {@code mostBits}. */
  HuffmanCode(int[] counts, int mostBits) {
    lengths = new int[counts.length];
    codes = new int[counts.length];
    long[] leaves = leaves(counts);
    // Raising the rare symbols' counts flattens the tree.
    for (int leastCount = 1; assignLengths(leaves, leastCount) > mostBits; ) {
      leastCount *= 2;
    }
    int[] nextCodes = new int[mostBits + 2];
    for (long leaf : leaves) {
      nextCodes[lengths[(int) leaf] + 1]++;
    }
    for (int length = 2; length <= mostBits; length++) {
      nextCodes[length] = (nextCodes[length - 1] + nextCodes[length]) << 1;
    }
    for (int symbol = 0; symbol < codes.length; symbol++) {
      if (lengths[symbol] > 0) {
        codes[symbol] = Integer.reverse(nextCodes[lengths[symbol]]++) >>> -lengths[symbol];
      }
    }
  }

  /** Count above symbol, rarest first. A complete code needs two symbols, so 0 and 1 have one. */
  private static long[] leaves(int[] counts) {
    long[] leaves = new long[counts.length];
    int size = 0;
    for (int symbol = 0; symbol < counts.length; symbol++) {
      if (counts[symbol] > 0 || symbol < 2) {
        leaves[size++] = (long) counts[symbol] << Integer.SIZE | symbol;
      }
    }
    Arrays.sort(leaves, 0, size);
    return Arrays.copyOf(leaves, size);
  }

  /** Huffman's algorithm on two queues (van Leeuwen, 1976). Returns the longest length. */
  private int assignLengths(long[] leaves, int leastCount) {
    int size = leaves.length;
    long[] weights = new long[2 * size - 1];
    int[] parents = new int[weights.length];
    for (int leaf = 0; leaf < size; leaf++) {
      weights[leaf] = Math.max(leastCount, leaves[leaf] >>> Integer.SIZE);
    }
    for (int taken = 0, leaf = 0, inner = size; taken < weights.length - 1; taken++) {
      int parent = size + taken / 2;
      boolean takesLeaf = leaf < size && (inner == parent || weights[leaf] <= weights[inner]);
      int child = takesLeaf ? leaf++ : inner++;
      parents[child] = parent;
      weights[parent] += weights[child];
    }
    int[] depths = new int[weights.length];
    int longest = 0;
    for (int node = weights.length - 2; node >= 0; node--) {
      depths[node] = depths[parents[node]] + 1;
      if (node < size) {
        lengths[(int) leaves[node]] = depths[node];
        longest = Math.max(longest, depths[node]);
      }
    }
    return longest;
  }
}
