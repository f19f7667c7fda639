package io.relattice.internal.files;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Failures;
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
  /** What the bytes go to until they are whole. */
  public interface Draft {
    /** Gives it its final name. */
    default void publish() throws IOException {}

    /** Removes it, unless it was published. */
    default void discard() {}
  }

  private record LocalDraft(Path temporary, Path target) implements Draft {
    @Override
    public void publish() throws IOException {
      Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void discard() {
      TemporaryFiles.delete(temporary);
    }
  }

  private static final Draft DIRECT = new Draft() {};

  private final String name;
  private final OutputStream stream;
  private final @Nullable ParallelGzipStream gzip;
  private final ByteOutput output;
  private final Draft draft;
  private boolean finished;

  private OutputFile(String name, OutputStream stream, int gzipThreads, Draft draft) {
    this.name = name;
    this.stream = stream;
    this.draft = draft;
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

    if (Files.isDirectory(file)) {
      throw new RelatticeException("cannot write " + name + ": it is a directory");
    }
    try {
      if (isWrittenDirectly(file)) {
        return of(name, new FileOutputStream(name, true), threads, DIRECT);
      }
      boolean exists = Files.exists(file);
      Path target = exists ? file.toRealPath() : file.toAbsolutePath();
      Path temporary = TemporaryFiles.beside(target);
      if (exists) {
        TemporaryFiles.copyPermissions(target, temporary);
      }
      return of(
          name,
          new FileOutputStream(temporary.toFile()),
          threads,
          new LocalDraft(temporary, target));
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
    return new OutputFile(name, stream, 0, DIRECT);
  }

  /** Takes over the stream to a draft, which may lie on any file system. */
  public static OutputFile of(String name, OutputStream stream, int threads, Draft draft) {
    return new OutputFile(name, stream, name.endsWith(".gz") ? threads : 0, draft);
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
    try {
      draft.publish();
    } catch (IOException e) {
      throw Failures.writing(name, e);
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
    draft.discard();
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
