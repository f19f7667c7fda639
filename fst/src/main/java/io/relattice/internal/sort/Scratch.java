package io.relattice.internal.sort;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * The working storage of one job: a budget of memory, and temporary files for what exceeds it. A
 * small job never touches the disk. Not thread-safe.
 *
 * <p>Half of the budget holds the blocks of {@link LongQueue}s, and half is for the {@link
 * RecordSorter} that is being filled. As much again may be {@linkplain #keep kept} off the heap.
 */
public final class Scratch implements AutoCloseable {
  // The rest is for vocabularies, and for the collector, which keeps a third for young objects.
  private static final int HEAP_SHARE = 4;
  private static final int BLOCKS_IN_BUDGET = 1 << 10;
  private static final int MOST_BLOCK_LONGS = 1 << 15;
  private static final int LEAST_BLOCK_LONGS = 16;

  /** Component of a queue: in memory, or else at an offset of the file. */
  @SuppressWarnings("ArrayRecordComponent")
  record Block(long @Nullable [] values, long offset, int length) {}

  private final long budgetBytes;
  private final int blockLongs;
  private final ScratchFile blockFile;
  private final ScratchFile mappedFile;
  private final ArrayDeque<long[]> spareArrays = new ArrayDeque<>();
  private final LongArrayList spareOffsets = new LongArrayList();
  private @Nullable ByteBuffer transfer;
  private long heldBytes;
  private long keptBytes;
  private long fileEnd;

  public Scratch(long budgetBytes, Path directory) {
    this.budgetBytes = budgetBytes;
    blockLongs =
        (int)
            Math.max(
                LEAST_BLOCK_LONGS,
                Math.min(MOST_BLOCK_LONGS, budgetBytes / BLOCKS_IN_BUDGET / Long.BYTES));
    blockFile = new ScratchFile(directory);
    mappedFile = new ScratchFile(directory);
  }

  /** Uses a share of the JVM's heap, and its temporary directory. */
  public static Scratch withinHeap() {
    return new Scratch(
        Runtime.getRuntime().maxMemory() / HEAP_SHARE,
        Path.of(System.getProperty("java.io.tmpdir")));
  }

  /** The most that the temporary files have held. */
  public long diskBytes() {
    return blockFile.size() + mappedFile.size();
  }

  /**
   * A writable little-endian copy of the first {@code length} bytes, off the heap. It outlasts
   * {@link #close}. Its room on the disk is taken now, since a mapped write cannot report failure.
   */
  public ByteBuffer keep(byte[] bytes, int length) {
    ByteBuffer copy;
    if (keptBytes + length <= budgetBytes) {
      keptBytes += length;
      copy = ByteBuffer.allocateDirect(length).put(0, bytes, 0, length);
    } else {
      long offset = mappedFile.size();
      mappedFile.write(ByteBuffer.wrap(bytes, 0, length), offset);
      copy = mappedFile.map(offset, length);
    }
    return copy.order(ByteOrder.LITTLE_ENDIAN);
  }

  @Override
  public void close() {
    spareArrays.clear();
    blockFile.close();
    mappedFile.close();
  }

  long sortBytes() {
    return budgetBytes / 2;
  }

  /** How many queues may be read side by side, at one block of memory each. */
  int mostOpenQueues() {
    return (int) Math.max(2, Math.min(BLOCKS_IN_BUDGET, budgetBytes / blockBytes()) / 4);
  }

  long[] takeArray() {
    return spareArrays.isEmpty() ? new long[blockLongs] : spareArrays.pop();
  }

  void giveBack(long[] array) {
    if (array.length == blockLongs) {
      spareArrays.push(array);
    }
  }

  /** Takes over an array from {@link #takeArray}. */
  Block store(long[] values, int length) {
    if (heldBytes + blockBytes() <= budgetBytes / 2) {
      heldBytes += blockBytes();
      return new Block(values, 0, length);
    } else if (spareOffsets.isEmpty()) {
      spareOffsets.add(fileEnd);
      fileEnd += blockBytes();
    }
    long offset = spareOffsets.popLong();
    ByteBuffer bytes = transfer(length);
    bytes.asLongBuffer().put(values, 0, length);
    blockFile.write(bytes, offset);
    giveBack(values);
    return new Block(null, offset, length);
  }

  /** The block's values. Its room goes to the next one that is stored. */
  long[] load(Block block) {
    if (block.values != null) {
      heldBytes -= blockBytes();
      return block.values;
    }
    ByteBuffer bytes = transfer(block.length);
    blockFile.read(bytes, block.offset);
    spareOffsets.add(block.offset);
    long[] values = takeArray();
    bytes.flip().asLongBuffer().get(values, 0, block.length);
    return values;
  }

  private int blockBytes() {
    return blockLongs * Long.BYTES;
  }

  private ByteBuffer transfer(int longs) {
    if (transfer == null) {
      transfer = ByteBuffer.allocateDirect(blockBytes()).order(ByteOrder.nativeOrder());
    }
    return transfer.clear().limit(longs * Long.BYTES);
  }
}
