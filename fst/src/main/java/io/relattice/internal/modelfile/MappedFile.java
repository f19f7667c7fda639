package io.relattice.internal.modelfile;

import io.relattice.internal.files.Mappings;
import io.relattice.internal.files.TemporaryFiles;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.log.Failures;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;

/** A read-only file of any size that is mapped into memory. Numbers are little-endian. */
public final class MappedFile implements AutoCloseable {
  // A buffer holds under 2 GiB. Windows overlap, so that any slice up to 1 GiB lies inside one.
  static final int WINDOW_BITS = 30;

  private final String name;
  private final long size;
  private final ByteBuffer[] windows;

  private MappedFile(String name, FileChannel channel) throws IOException {
    this.name = name;
    size = channel.size();
    windows = new ByteBuffer[(int) (size >> WINDOW_BITS) + 1];
    for (int i = 0; i < windows.length; i++) {
      long start = (long) i << WINDOW_BITS;
      windows[i] =
          channel
              .map(FileChannel.MapMode.READ_ONLY, start, Math.min(size - start, Integer.MAX_VALUE))
              .order(ByteOrder.LITTLE_ENDIAN);
    }
  }

  /**
   * Maps the input's file for a reader, and unmaps it if the reader fails. A pipe or a compressed
   * file is copied to a temporary one first.
   */
  public static <T> T open(ByteInput input, Function<MappedFile, T> reader) {
    MappedFile file = map(input);
    try {
      return reader.apply(file);
    } catch (RuntimeException e) {
      file.close();
      throw e;
    }
  }

  private static MappedFile map(ByteInput input) {
    Optional<Path> plain = input.plainFile();
    Path file = plain.orElseGet(() -> TemporaryFiles.spool(input));
    try (FileChannel channel = FileChannel.open(file)) {
      return new MappedFile(input.name(), channel);
    } catch (IOException e) {
      throw Failures.reading(input.name(), e);
    } finally {
      if (plain.isEmpty()) {
        TemporaryFiles.delete(file);
      }
    }
  }

  public String name() {
    return name;
  }

  public long size() {
    return size;
  }

  /** The byte as a number from 0 to 255. */
  public int byteAt(long offset) {
    return windowOf(offset).get(placeOf(offset)) & 0xff;
  }

  public int intAt(long offset) {
    return windowOf(offset).getInt(placeOf(offset));
  }

  public long longAt(long offset) {
    return windowOf(offset).getLong(placeOf(offset));
  }

  public float floatAt(long offset) {
    return windowOf(offset).getFloat(placeOf(offset));
  }

  /** A view of up to 1 GiB. */
  public ByteBuffer slice(long offset, int length) {
    return windowOf(offset).slice(placeOf(offset), length).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Unmaps the file. No slice may be used afterwards. */
  @Override
  public synchronized void close() {
    for (int i = 0; i < windows.length; i++) {
      ByteBuffer mapped = windows[i];
      windows[i] = ByteBuffer.allocate(0);
      Mappings.release(mapped);
    }
  }

  private ByteBuffer windowOf(long offset) {
    return windows[(int) (offset >> WINDOW_BITS)];
  }

  private static int placeOf(long offset) {
    return (int) offset & ((1 << WINDOW_BITS) - 1);
  }
}
