package io.relattice.internal.io;

import io.relattice.error.RelatticeException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.function.Consumer;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * An output that appears whole or not at all: a file is written beside its target and renamed by
 * {@link #commit}, and {@link #close} without that removes it. A name ending in {@code .gz} is
 * compressed. Devices, pipes and streams are written directly.
 */
public final class OutputFile implements AutoCloseable {
  private final String name;
  private final OutputStream stream;
  private final @Nullable ParallelGzipStream gzip;
  private final ByteOutput output;
  private final @Nullable Path target;
  private final @Nullable Path temporary;
  private boolean finished;

  private OutputFile(
      String name,
      OutputStream stream,
      int gzipThreads,
      @Nullable Path target,
      @Nullable Path temporary) {
    this.name = name;
    this.stream = stream;
    this.target = target;
    this.temporary = temporary;
    gzip = gzipThreads > 0 ? new ParallelGzipStream(stream, gzipThreads) : null;
    output = new ByteOutput(name, gzip != null ? gzip : stream);
  }

  /** Starts a file that is compressed, if at all, by one background thread. */
  public static OutputFile create(Path file) {
    return create(file, 1);
  }

  /** Starts a file that is compressed, if at all, on {@code threads} threads. */
  public static OutputFile create(Path file, int threads) {
    String name = file.toString();
    int gzipThreads = name.endsWith(".gz") ? threads : 0;
    if (Files.isDirectory(file)) {
      throw new RelatticeException("cannot write " + name + ": it is a directory");
    }
    try {
      if (isWrittenDirectly(file)) {
        return new OutputFile(name, new FileOutputStream(name, true), gzipThreads, null, null);
      }
      boolean exists = Files.exists(file);
      Path target = exists ? file.toRealPath() : file.toAbsolutePath();
      Path temporary = TemporaryFiles.beside(target);
      if (exists) {
        TemporaryFiles.copyPermissions(target, temporary);
      }
      return new OutputFile(
          name, new FileOutputStream(temporary.toFile()), gzipThreads, target, temporary);
    } catch (IOException e) {
      throw Failures.writing(name, e);
    }
  }

  /** Whether the name is that of a device, a pipe or one of the shell's descriptors. */
  public static boolean isWrittenDirectly(Path file) {
    return (Files.exists(file) && !Files.isRegularFile(file)) || isDescriptor(file);
  }

  /** Takes over a stream. */
  public static OutputFile of(String name, OutputStream stream) {
    return new OutputFile(name, stream, 0, null, null);
  }

  /** Writes a whole file. */
  public static void write(Path file, Consumer<ByteOutput> content) {
    try (OutputFile output = create(file)) {
      content.accept(output.output());
      output.commit();
    }
  }

  public ByteOutput output() {
    return output;
  }

  /** Ends the writing without renaming, so that several files can be committed together. */
  public void finish() {
    if (finished) {
      return;
    }
    output.flush();
    output.shrink();
    try {
      if (gzip != null) {
        gzip.finish();
        gzip.close();
      }
      finished = true;
      stream.close();
    } catch (IOException e) {
      throw Failures.writing(name, e);
    }
  }

  /** Makes the file appear under its name. */
  public void commit() {
    finish();
    if (temporary != null && target != null) {
      try {
        Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
      } catch (IOException e) {
        throw Failures.writing(name, e);
      }
    }
  }

  @Override
  public void close() {
    if (gzip != null) {
      gzip.close();
    }
    if (!finished) {
      finished = true;
      IOUtils.closeQuietly(stream);
    }
    if (temporary != null) {
      TemporaryFiles.delete(temporary);
    }
  }

  /**
   * Renaming over what such a name points to would cut the file off from the shell's descriptor.
   */
  private static boolean isDescriptor(Path file) {
    return file.startsWith("/dev/stdout")
        || file.startsWith("/dev/stderr")
        || file.startsWith("/dev/fd")
        || file.startsWith("/proc/self/fd");
  }
}
