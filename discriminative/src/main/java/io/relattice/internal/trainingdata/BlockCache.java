package io.relattice.internal.trainingdata;

import io.relattice.internal.log.Log;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Room for blocks: the heap up to a budget, and beyond it temporary files. Closing it closes its
 * stores. Thread-safe.
 */
public final class BlockCache implements AutoCloseable {
  private final Path directory;
  private final Log log;
  private final List<BlockStore> stores = new ArrayList<>();
  private long freeBytes;
  private boolean announced;

  public BlockCache(long heapBytes, Path directory, Log log) {
    freeBytes = heapBytes;
    this.directory = directory;
    this.log = log;
  }

  /** The share of the heap that leaves room for the model and the optimizer. */
  public static long defaultHeapBytes() {
    return Runtime.getRuntime().maxMemory() / 4;
  }

  public synchronized BlockStore newStore() {
    BlockStore store = new BlockStore(this, directory);
    stores.add(store);
    return store;
  }

  @Override
  public synchronized void close() {
    stores.forEach(BlockStore::close);
  }

  /** Takes bytes from the budget, if it has them. */
  synchronized boolean claim(long bytes) {
    if (bytes <= freeBytes) {
      freeBytes -= bytes;
      return true;
    } else if (!announced) {
      announced = true;
      log.note("the lattices outgrow their share of the heap; the rest are cached in " + directory);
    }
    return false;
  }

  synchronized void release(long bytes) {
    freeBytes += bytes;
  }
}
