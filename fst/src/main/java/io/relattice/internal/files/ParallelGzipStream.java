package io.relattice.internal.files;

import io.relattice.internal.compression.GreedyDeflater;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.parallel.Parallel;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.zip.CRC32;

/**
 * Writes one gzip member whose blocks are compressed on several threads. Each block starts with an
 * empty dictionary, so the bytes do not depend on the number of threads.
 */
final class ParallelGzipStream extends OutputStream {
  private static final int BLOCK_BYTES = 1 << 20;
  private static final byte[] HEADER = {0x1f, (byte) 0x8b, 8, 0, 0, 0, 0, 0, 0, (byte) 0xff};

  private final OutputStream target;
  private final int threads;
  private final ExecutorService pool;
  private final Deque<Future<byte[]>> pending = new ArrayDeque<>();
  // Blocks wait long enough to survive a collection, so new ones would fill the old generation.
  private final Queue<byte[]> free = new ConcurrentLinkedQueue<>();
  private final CRC32 checksum = new CRC32();
  private byte[] block = new byte[BLOCK_BYTES];
  private int length;
  private long total;

  ParallelGzipStream(OutputStream target, int threads) {
    this.target = target;
    this.threads = threads;
    pool = Executors.newFixedThreadPool(threads, Parallel::daemon);
    pending.add(CompletableFuture.completedFuture(HEADER));
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int count) throws IOException {
    checksum.update(bytes, offset, count);
    total += count;
    while (count > 0) {
      int batch = Math.min(count, BLOCK_BYTES - length);
      System.arraycopy(bytes, offset, block, length, batch);
      length += batch;
      offset += batch;
      count -= batch;
      if (length == BLOCK_BYTES) {
        byte[] full = block;
        pending.add(pool.submit(() -> compressAndFree(full)));
        drainTo(2 * threads);
        block = Objects.requireNonNullElseGet(free.poll(), () -> new byte[BLOCK_BYTES]);
        length = 0;
      }
    }
  }

  /** Writes the last block and the trailer. Without this call the data reads as truncated. */
  void finish() throws IOException {
    byte[] last = GreedyDeflater.compress(block, length, true);
    drainTo(0);
    target.write(last);
    target.write(
        new ByteOutput().writeInt((int) checksum.getValue()).writeInt((int) total).toByteArray());
  }

  /** Ends the threads; the target stays open. */
  @Override
  public void close() {
    pool.shutdownNow();
    free.clear();
  }

  private byte[] compressAndFree(byte[] full) {
    byte[] compressed = GreedyDeflater.compress(full, BLOCK_BYTES, false);
    free.add(full);
    return compressed;
  }

  private void drainTo(int most) throws IOException {
    while (pending.size() > most) {
      target.write(Parallel.await(pending.remove()));
    }
  }
}
