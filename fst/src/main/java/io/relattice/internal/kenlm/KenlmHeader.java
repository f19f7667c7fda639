package io.relattice.internal.kenlm;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.modelfile.MappedFile;
import io.relattice.internal.numerics.Decimals;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * The start of a KenLM binary file. Its tables follow, and then, optionally, its words.
 *
 * <pre>
 *   0  the magic line, padded with zeros
 *  56  test values: float32 0, 1, -0.5; uint32 1, the highest, 0; uint64 1
 *  88  uint8 order; at 92, float32 slots per entry of a hash table
 *  96  uint32 layout; at 100, a byte that is 1 if there are words; at 104, uint32 layout version
 * 108  a uint64 count for each order, then padding to a multiple of 8
 * </pre>
 */
final class KenlmHeader {
  static final String MAGIC = "mmap lm http://kheafield.com/code ";

  private static final String VERSION = "format version 5\n";
  private static final int TEST_VALUES = 56;
  private static final int COUNTS = 108;

  final MappedFile file;
  final int order;
  final float slotsPerEntry;
  final KenlmLayout layout;
  final boolean hasWords;
  private final long[] counts;

  @SuppressWarnings("EnumOrdinal") // The layouts are listed by their numbers.
  KenlmHeader(MappedFile file) {
    this.file = file;
    checkMagic();
    order = file.byteAt(88);
    slotsPerEntry = file.floatAt(92);
    int layoutNumber = file.intAt(96);
    hasWords = file.byteAt(100) != 0;
    if (order < 2 || layoutNumber < 0 || layoutNumber >= KenlmLayout.values().length) {
      throw corrupt("its order or its layout is impossible");
    }
    layout = KenlmLayout.values()[layoutNumber];
    if (file.intAt(104) != (layout.isProbing() ? 0 : 1)) {
      throw unreadable("has another version of its layout than Relattice reads");
    }
    require(end());
    counts = new long[order];
    for (int n = 0; n < order; n++) {
      counts[n] = file.longAt(COUNTS + (long) n * Long.BYTES);
      // This also keeps the sizes of the tables from overflowing.
      if (counts[n] < 0 || counts[n] > Byte.SIZE * file.size()) {
        throw corrupt("it is truncated, or its count of " + (n + 1) + "-grams is wrong");
      }
    }
    if (counts[0] == 0 || counts[0] > Integer.MAX_VALUE / 2) {
      throw corrupt("its count of words is impossible");
    }
  }

  /** The number of n-grams of so many words. */
  long count(int length) {
    return counts[length - 1];
  }

  long ngramCount() {
    return Arrays.stream(counts).sum();
  }

  /** Where the tables start. */
  long end() {
    return aligned(COUNTS + (long) order * Long.BYTES);
  }

  static long aligned(long offset) {
    return (offset + Long.BYTES - 1) & -Long.BYTES;
  }

  /** Returns the offset, or fails if the file ends before it. */
  long require(long offset) {
    if (offset > file.size()) {
      throw corrupt("it is truncated: it ends before byte " + Decimals.grouped(offset));
    }
    return offset;
  }

  RelatticeException corrupt(String reason) {
    return new RelatticeException(
        file.name() + ": the KenLM file is corrupt: " + reason + ". Copy it or build it again");
  }

  RelatticeException unreadable(String why) {
    return new RelatticeException(
        file.name()
            + ": the KenLM file "
            + why
            + "; give the ARPA file that it was built from, or run a current build_binary on that");
  }

  private void checkMagic() {
    String line =
        ISO_8859_1.decode(file.slice(0, (int) Math.min(TEST_VALUES, file.size()))).toString();
    if (line.startsWith(MAGIC + "incomplete")) {
      throw corrupt("build_binary did not finish writing it");
    }
    require(COUNTS);
    if (!line.startsWith(MAGIC + VERSION)) {
      throw unreadable("is not of " + VERSION.strip());
    }
    byte[] expected =
        new ByteOutput()
            .writeFloats(new float[] {0, 1, -0.5f})
            .writeInts(new int[] {1, -1, 0})
            .writeLong(1)
            .toByteArray();
    if (!file.slice(TEST_VALUES, expected.length).equals(ByteBuffer.wrap(expected))) {
      throw unreadable("is damaged, or from a big-endian or old 32-bit machine");
    }
  }
}
