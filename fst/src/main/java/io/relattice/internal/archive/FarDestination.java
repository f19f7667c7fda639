package io.relattice.internal.archive;

import io.relattice.error.RelatticeException;
import io.relattice.internal.binding.ForeignWriter;
import io.relattice.internal.io.OutputFile;
import java.nio.file.Path;

/** An OpenFst archive, keyed by utterance id. */
final class FarDestination implements Destination {
  private final ForeignWriter writer;
  private final OutputFile file;

  FarDestination(Path path, WriteOptions options) {
    writer = new ForeignWriter(options.fstType());
    try {
      file = OutputFile.create(path, options.threads());
    } catch (RelatticeException e) {
      writer.close();
      throw e;
    }
  }

  @Override
  public void write(LatticeOutput.Encoded lattice) {
    writer.add(lattice.id(), lattice.bytes());
  }

  @Override
  public void commit() {
    writer.finish(file.output());
    file.commit();
  }

  @Override
  public void close() {
    writer.close();
    file.close();
  }
}
