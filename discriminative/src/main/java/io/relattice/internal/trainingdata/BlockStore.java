package io.relattice.internal.trainingdata;

import io.relattice.internal.log.Failures;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** A list of blocks in a {@link BlockCache}. One thread fills it; then any number may read it. */
public final class BlockStore implements AutoCloseable {
  private final BlockCache cache;
  private final Path directory;
  private final List<Supplier<LatticeBlock>> blocks = new ArrayList<>();
  private BlockBuilder pending = new BlockBuilder();
  private @Nullable FileChannel file;
  private long fileBytes;
  private long heapBytes;
  private long fingerprint;

  BlockStore(BlockCache cache, Path directory) {
    this.cache = cache;
    this.directory = directory;
  }

  /**
   * Adds the lattices of a small plain block to a growing one; {@link #flush} must follow the last.
   */
  public void gather(LatticeBlock lattices) {
    fingerprint = 31 * fingerprint + lattices.fingerprint();
    if (pending.add(lattices).isFull()) {
      add(pending.build());
    }
  }

  public void flush() {
    if (!pending.isEmpty()) {
      add(pending.build());
    }
    pending = new BlockBuilder();
  }

  public void add(LatticeBlock block) {
    if (cache.claim(block.byteCount())) {
      heapBytes += block.byteCount();
      blocks.add(() -> block);
    } else {
      blocks.add(spill(block));
    }
  }

  /** Each block, to be fetched on the thread that will use it. */
  public List<Supplier<LatticeBlock>> blocks() {
    return List.copyOf(blocks);
  }

  /** All blocks at once, on the heap. */
  public List<LatticeBlock> fetchAll() {
    return blocks.stream().map(Supplier::get).toList();
  }

  /** Changes with any lattice that was gathered. */
  public long fingerprint() {
    return fingerprint;
  }

  /** Gives back the memory and the disk space. */
  @Override
  public void close() {
    blocks.clear();
    cache.release(heapBytes);
    heapBytes = 0;
    IOUtils.closeQuietly(file);
  }

  private Supplier<LatticeBlock> spill(LatticeBlock block) {
    long offset = fileBytes;
    int length = block.byteCount();
    try {
      FileChannel channel = openFile();
      for (ByteBuffer bytes = ByteBuffer.wrap(block.toBytes()); bytes.hasRemaining(); ) {
        fileBytes += channel.write(bytes, fileBytes);
      }
      return () -> read(channel, offset, length);
    } catch (IOException e) {
      throw Failures.writing("the lattice cache in " + directory + " (see --cache-dir)", e);
    }
  }

  private FileChannel openFile() throws IOException {
    if (file == null) {
      // On Unix this unlinks the file at once, so that not even a kill leaves it behind.
      file =
          FileChannel.open(
              Files.createTempFile(directory, "relattice-", ".cache"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    }
    return file;
  }

  private LatticeBlock read(FileChannel channel, long offset, int length) {
    ByteBuffer bytes = ByteBuffer.allocate(length);
    try {
      while (bytes.hasRemaining()) {
        if (channel.read(bytes, offset + bytes.position()) < 0) {
          throw new EOFException("it has been cut short");
        }
      }
    } catch (IOException e) {
      throw Failures.reading("the lattice cache in " + directory, e);
    }
    return LatticeBlock.fromBytes(bytes.flip());
  }
}
