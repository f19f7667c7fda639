package io.relattice.internal.sort;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.relattice.error.RelatticeException;
import io.relattice.internal.log.Failures;
import io.relattice.internal.numerics.Decimals;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * A temporary file that is made when it is first written. On Unix it loses its name at once, so
 * that not even a killed process leaves it behind.
 */
final class ScratchFile implements AutoCloseable {
  private final Path directory;
  private @Nullable FileChannel channel;
  private long size;

  ScratchFile(Path directory) {
    this.directory = directory;
  }

  long size() {
    return size;
  }

  void write(ByteBuffer bytes, long offset) {
    try {
      while (bytes.hasRemaining()) {
        offset += channel().write(bytes, offset);
        size = Math.max(size, offset);
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  void read(ByteBuffer bytes, long offset) {
    try {
      while (bytes.hasRemaining()) {
        if (channel().read(bytes, offset + bytes.position()) < 0) {
          throw new EOFException("it was cut short");
        }
      }
    } catch (IOException e) {
      throw Failures.reading("a temporary file in " + directory, e);
    }
  }

  /** Maps bytes that were written. They outlast {@link #close}. */
  ByteBuffer map(long offset, int length) {
    try {
      return channel().map(FileChannel.MapMode.READ_WRITE, offset, length);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(channel);
  }

  private FileChannel channel() throws IOException {
    if (channel == null) {
      channel =
          FileChannel.open(
              Files.createTempFile(directory, "relattice-", ".tmp"), READ, WRITE, DELETE_ON_CLOSE);
    }
    return channel;
  }

  private RelatticeException failure(IOException cause) {
    return new RelatticeException(
        Failures.writing("a temporary file in " + directory, cause).getMessage()
            + (size == 0 ? "" : ", after " + Decimals.grouped(size >> 20) + " MB")
            + ". Name a directory with more room in TMPDIR (in Java, java.io.tmpdir), or give more"
            + " heap",
        cause);
  }
}
