package io.relattice.internal.binding;

import io.relattice.error.RelatticeException;
import io.relattice.internal.files.TemporaryFiles;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.log.Failures;
import io.relattice.internal.openfst.FlatFst;
import io.relattice.internal.openfst.FstBinaryReader;
import io.relattice.internal.openfst.FstHeader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Reads what only OpenFst can: FAR archives, and FST types other than vector and const. A child
 * process rewrites the file as vector FSTs, which are then read, and checked, in Java.
 */
public final class ForeignReader implements AutoCloseable {
  /** A machine and its key, which is empty outside an archive. */
  public record Entry(String key, FlatFst fst) {}

  private final Path sequence;
  private final ByteInput entries;

  /** Consumes the input, which must be at its start. */
  public ForeignReader(ByteInput input) {
    Binding.require(
        input.name()
            + ": reading "
            + (FstHeader.matchesArchive(input)
                ? "a FAR archive"
                : FstHeader.peek(input).describe()));
    sequence = TemporaryFiles.create();
    try {
      unpack(input);
      entries =
          ByteInput.raw(
              input.name() + " (unpacked)", Files.newInputStream(sequence), 0, input.encoding());
    } catch (IOException e) {
      TemporaryFiles.delete(sequence);
      throw Failures.reading(input.name(), e);
    } catch (RelatticeException e) {
      TemporaryFiles.delete(sequence);
      throw e;
    }
  }

  /** The machine of a file that must hold just one; by the binding only if its type needs it. */
  public static FlatFst readOnly(ByteInput input) {
    if (!FstHeader.needsBinding(input)) {
      return FlatFst.read(input);
    }
    try (ForeignReader reader = new ForeignReader(input)) {
      Entry entry = reader.next();
      if (entry == null || reader.next() != null) {
        throw new RelatticeException(
            input.name()
                + ": expected one FST, found an archive with "
                + (entry == null ? "none" : "several; take one out with farextract"));
      }
      return entry.fst;
    }
  }

  /** Null at the end. */
  public @Nullable Entry next() {
    if (entries.atEnd()) {
      return null;
    }
    String key = entries.readString();
    entries.setContext(key.isEmpty() ? "" : "entry " + Failures.quote(key));
    return new Entry(key, FstBinaryReader.read(entries));
  }

  @Override
  public void close() {
    entries.close();
    TemporaryFiles.delete(sequence);
  }

  private void unpack(ByteInput input) throws IOException {
    Path source = input.plainFile().orElseGet(() -> TemporaryFiles.spool(input));
    try {
      Budget budget = Budget.forFile(Files.size(source));
      int status =
          Binding.library()
              .unpack(
                  source.toAbsolutePath().toString(),
                  sequence.toString(),
                  budget.megabytes(),
                  budget.seconds());
      Binding.check(
          status,
          input.name() + ": the file is corrupt, or of a type that OpenFst lacks",
          budget,
          "");
    } finally {
      if (input.plainFile().isEmpty()) {
        TemporaryFiles.delete(source);
      }
    }
  }
}
