package io.relattice.internal.models;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.error.RelatticeException;
import io.relattice.internal.files.TemporaryFiles;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.modelfile.ModelFile;
import io.relattice.lattice.Vocabulary;
import io.relattice.spi.ModelSource;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** A model file that can be read any number of times, even if it came from a pipe. */
final class OpenModelFile implements ModelSource, AutoCloseable {
  private static final int HEAD_BYTES = 1 << 16;

  private final String name;
  private final Path path;
  private final boolean spooled;
  private final byte[] head;
  private final LoadOptions options;
  private final boolean mayBeLattices;
  private final Consumer<AutoCloseable> closer;

  OpenModelFile(
      Path file, LoadOptions options, boolean mayBeLattices, Consumer<AutoCloseable> closer) {
    this.closer = closer;
    if (!Files.exists(file) && file.toString().matches("-|.*\\|")) {
      throw new RelatticeException(
          file + ": no such file; to read a model from a pipe, give /dev/stdin or <(COMMAND)");
    }
    this.mayBeLattices = mayBeLattices;
    this.options = options;
    name = file.toString();
    spooled = !Files.isRegularFile(file) && !Files.isDirectory(file);
    if (Files.isDirectory(file)) {
      head = new byte[0];
      path = file;
      return;
    }
    try (ByteInput input = ByteInput.open(file, options.encoding())) {
      head = input.head(HEAD_BYTES);
      path = spooled ? TemporaryFiles.spool(input) : file;
    }
  }

  /** The file as the user named it. */
  String name() {
    return name;
  }

  /** Whether the user has not said that this is a model. An FST can be either. */
  boolean mayBeLattices() {
    return mayBeLattices;
  }

  byte[] headBytes() {
    return head;
  }

  LoadOptions options() {
    return options;
  }

  boolean isCompiled(String kind) {
    return ModelFile.matches(head, kind);
  }

  <T> T read(Function<ByteInput, T> reader) {
    try (ByteInput input = ByteInput.open(path, options.encoding()).named(name)) {
      return reader.apply(input);
    }
  }

  /** Maps one of our own files, until the loader is closed. */
  ModelFile map() {
    return closedWithLoader(read(ModelFile::open));
  }

  <T extends AutoCloseable> T closedWithLoader(T resource) {
    closer.accept(resource);
    return resource;
  }

  @Override
  public Path path() {
    return path;
  }

  @Override
  public String head() {
    return new String(head, UTF_8);
  }

  @Override
  public Vocabulary latticeWords() {
    return options.latticeWords();
  }

  @Override
  public Optional<String> option(String option) {
    return Optional.ofNullable(options.named().get(option));
  }

  @Override
  public int threads() {
    return options.threads();
  }

  @Override
  public void notice(String message) {
    options.log().warn(name + ": " + message);
  }

  @Override
  public void close() {
    if (spooled) {
      TemporaryFiles.delete(path);
    }
  }
}
