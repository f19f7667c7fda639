package io.relattice.internal.archive;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.kaldi.ArchiveKeys;
import io.relattice.internal.openfst.FstHeader;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * OpenFst machines in one stream: bare if there is one and no archive is asked for, else a Kaldi
 * archive.
 */
final class MachineDestination implements Destination {
  private final Specifier specifier;
  private final WriteOptions options;
  private final StreamDestination stream;
  private boolean archive;
  private LatticeOutput.@Nullable Encoded first;

  MachineDestination(Specifier specifier, WriteOptions options, OutputStream standardOutput) {
    this.specifier = specifier;
    this.options = options;
    archive =
        specifier.isKaldi() || specifier.hasExtension(".ark", ".ark.txt", ".fsts", ".fsts.txt");
    stream = new StreamDestination(specifier, standardOutput, options.threads());
  }

  @Override
  public void write(LatticeOutput.Encoded lattice) {
    if (archive) {
      writeEntry(lattice);
    } else if (first == null) {
      first = lattice;
    } else {
      archive = true;
      writeEntry(first);
      first = null;
      writeEntry(lattice);
      options
          .log()
          .warn(
              (specifier.isStandardStream() ? "the output" : specifier.location())
                  + " is a Kaldi archive, since it holds several lattices; for OpenFst's tools"
                  + " write DIRECTORY/ or NAME.far");
    }
  }

  @Override
  public void commit() {
    if (first != null) {
      stream.write(first);
    }
    stream.commit();
  }

  @Override
  public void close() {
    stream.close();
  }

  private void writeEntry(LatticeOutput.Encoded lattice) {
    if (!options.fstType().equals(FstHeader.VECTOR)) {
      throw new RelatticeException(
          "a Kaldi archive holds only vector FSTs; with --fst-type, write DIRECTORY/ or NAME.far");
    }
    String lineBreak = options.format() == OutputFormat.OPENFST_TEXT ? "\n" : "";
    ByteOutput entry = new ByteOutput();
    ArchiveKeys.write(lattice.id(), entry);
    entry.print(lineBreak).writeBytes(lattice.bytes()).print(lineBreak);
    stream.write(new LatticeOutput.Encoded(lattice.id(), lattice.shard(), entry.toByteArray()));
  }
}
