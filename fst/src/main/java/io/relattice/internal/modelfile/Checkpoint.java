package io.relattice.internal.modelfile;

import io.relattice.error.RelatticeException;
import io.relattice.internal.files.OutputFile;
import io.relattice.internal.files.TemporaryFiles;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Failures;
import io.relattice.internal.log.Log;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The results of a run's finished stages, each a checksummed file in one directory. Training is
 * deterministic, so a resumed run just takes the same course, and reads what it would have
 * computed. Thread-safe.
 */
public final class Checkpoint {
  /** Keeps nothing. */
  public static final Checkpoint NONE = new Checkpoint(null);

  private static final String KIND = "checkpoint";
  private static final String SECTION = "stage";
  private static final String SUFFIX = ".stage";
  private static final String RUN = "run";

  private final @Nullable Path directory;

  private Checkpoint(@Nullable Path directory) {
    this.directory = directory;
  }

  /**
   * Continues or replaces the checkpoint in a directory.
   *
   * @param fingerprint stands for the data and the settings
   */
  public static Checkpoint open(Path directory, long fingerprint, boolean resume, Log log) {
    Checkpoint checkpoint = new Checkpoint(directory);
    Optional<Long> earlier = resume ? checkpoint.load(RUN, ByteInput::readLong) : Optional.empty();
    if (earlier.isPresent()) {
      if (earlier.get() != fingerprint) {
        throw new RelatticeException(
            directory
                + ": this checkpoint is of a run with other input or options; repeat"
                + " that command, or leave out --resume");
      }
      log.note("resuming from " + directory);
      return checkpoint;
    } else if (resume) {
      log.warn(directory + " holds no checkpoint; starting from the beginning");
    } else if (Files.exists(fileOf(directory, RUN))) {
      log.warn("replacing the checkpoint in " + directory + ", as --resume was not given");
    }
    checkpoint.delete();
    try {
      Files.createDirectories(directory);
    } catch (IOException e) {
      throw Failures.writing(directory + " (see --checkpoint)", e);
    }
    checkpoint.save(RUN, output -> output.writeLong(fingerprint));
    return checkpoint;
  }

  /** Removes the stages, and the directory unless it holds something else. */
  public void delete() {
    if (directory == null || !Files.isDirectory(directory)) {
      return;
    }
    // A kill can leave a stage that was being written.
    try (DirectoryStream<Path> files =
        Files.newDirectoryStream(directory, "{*" + SUFFIX + ",.*" + SUFFIX + ".*.tmp}")) {
      files.forEach(TemporaryFiles::delete);
    } catch (IOException e) {
      throw Failures.writing(directory, e);
    }
    if (!Files.isSymbolicLink(directory)) {
      TemporaryFiles.delete(directory);
    }
  }

  /** The stage's saved result; if there is none, it is computed and saved. */
  public <T> T remember(
      String stage,
      Function<ByteInput, T> reader,
      BiConsumer<T, ByteOutput> writer,
      Supplier<T> work) {
    return load(stage, reader)
        .orElseGet(
            () -> {
              T result = work.get();
              save(stage, output -> writer.accept(result, output));
              return result;
            });
  }

  public <T> Optional<T> load(String stage, Function<ByteInput, T> reader) {
    return Optional.ofNullable(directory)
        .map(parent -> fileOf(parent, stage))
        .filter(Files::exists)
        .map(file -> reader.apply(ModelFile.open(file).requireKind(KIND).read(SECTION)));
  }

  public void save(String stage, Consumer<ByteOutput> content) {
    if (directory != null) {
      OutputFile.write(
          fileOf(directory, stage),
          output -> ModelFileWriter.write(output, KIND, file -> file.section(SECTION, content)));
    }
  }

  public void forget(String stage) {
    if (directory != null) {
      TemporaryFiles.delete(fileOf(directory, stage));
    }
  }

  private static Path fileOf(Path directory, String stage) {
    return directory.resolve(stage + SUFFIX);
  }
}
