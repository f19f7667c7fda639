package io.relattice.internal.archive;

import java.nio.file.Path;
import java.util.Optional;

/** Where encoded lattices go. Nothing appears under its name before {@link #commit}. */
interface Destination extends AutoCloseable {
  void write(LatticeOutput.Encoded lattice);

  void commit();

  /** Where a symbol table can go with Kaldi lattices, unless they are streamed. */
  default Optional<Path> wordsFile() {
    return Optional.empty();
  }

  @Override
  void close();
}
