package io.relattice.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import org.jspecify.annotations.Nullable;

/**
 * Reads a stream on a thread of its own, so that decompression overlaps parsing. A failure is
 * delivered after the bytes that came before it, so that the error names the right utterance.
 */
final class ReadAheadStream extends InputStream {
  private static final int CHUNKS = 8;
  private static final int CHUNK_BYTES = 1 << 18;

  private static final class Chunk {
    final byte[] bytes = new byte[CHUNK_BYTES];
    int length;
    boolean last;
    @Nullable IOException failure;
  }

  private final BlockingQueue<Chunk> filled = new ArrayBlockingQueue<>(CHUNKS);
  private final BlockingQueue<Chunk> free = new ArrayBlockingQueue<>(CHUNKS + 1);
  private final Thread thread;
  private Chunk current = new Chunk();
  private int position;

  ReadAheadStream(InputStream source) {
    for (int i = 1; i < CHUNKS; i++) {
      free.add(new Chunk());
    }
    thread = new Thread(() -> pump(source), "relattice-read-ahead");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public int read() throws IOException {
    return advance() ? current.bytes[position++] & 0xff : -1;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    if (!advance()) {
      return -1;
    }
    int count = Math.min(length, current.length - position);
    System.arraycopy(current.bytes, position, target, offset, count);
    position += count;
    return count;
  }

  @Override
  public void close() {
    thread.interrupt();
  }

  private boolean advance() throws IOException {
    while (position == current.length) {
      if (current.failure != null) {
        throw current.failure;
      } else if (current.last) {
        return false;
      }
      free.add(current);
      try {
        current = filled.take();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new IOException("interrupted", e);
      }
      position = 0;
    }
    return true;
  }

  private void pump(InputStream source) {
    try (source) {
      for (boolean last = false; !last; ) {
        Chunk chunk = free.take();
        fill(chunk, source);
        last = chunk.last;
        filled.put(chunk);
      }
    } catch (InterruptedException | IOException e) {
      // The reader has closed this stream, or has all of its bytes: nobody is left to tell.
    }
  }

  private static void fill(Chunk chunk, InputStream source) {
    chunk.length = 0;
    try {
      while (chunk.length < CHUNK_BYTES && !chunk.last) {
        int count = source.read(chunk.bytes, chunk.length, CHUNK_BYTES - chunk.length);
        chunk.last = count < 0;
        chunk.length += Math.max(0, count);
      }
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      chunk.failure = e instanceof IOException io ? io : new IOException(e.toString(), e);
      chunk.last = true;
    }
  }
}
