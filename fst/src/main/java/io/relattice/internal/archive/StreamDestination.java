package io.relattice.internal.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.error.RelatticeException;
import io.relattice.internal.files.OutputFile;
import io.relattice.internal.format.LatticeWriter;
import io.relattice.internal.log.Failures;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** All lattices in one file or stream, with an scp index beside it for {@code ark,scp:}. */
final class StreamDestination implements Destination {
  private final Specifier archiveSpecifier;
  private final LatticeWriter writer;
  private final OutputFile archive;
  private final @Nullable OutputFile index;

  StreamDestination(
      Specifier specifier, LatticeWriter writer, OutputStream standardOutput, int threads) {
    this.writer = writer;
    boolean indexed = specifier.flags().contains("scp");
    String location = specifier.location();
    int comma = location.indexOf(',');
    if (indexed && (comma < 0 || !specifier.flags().contains("ark"))) {
      throw new RelatticeException(
          "cannot write to "
              + Failures.quote(location)
              + ": an scp file goes with an archive, as in ark,scp:lat.ark,lat.scp");
    }
    archiveSpecifier =
        indexed ? new Specifier(specifier.flags(), location.substring(0, comma)) : specifier;
    if (indexed && (archiveSpecifier.isStandardStream() || archiveSpecifier.isOutputPipe())) {
      throw new RelatticeException("an scp file can only point into an archive that is a file");
    }
    archive = archiveSpecifier.create(standardOutput, threads);
    try {
      index =
          indexed
              ? new Specifier(specifier.flags(), location.substring(comma + 1))
                  .create(standardOutput, 1)
              : null;
    } catch (RelatticeException e) {
      archive.close();
      throw e;
    }
  }

  @Override
  public void write(LatticeOutput.Encoded lattice) {
    if (index != null) {
      long afterKey = archive.output().offset() + lattice.id().getBytes(UTF_8).length + 1;
      index
          .output()
          .print(lattice.id() + " " + archiveSpecifier.location() + ":")
          .print(afterKey)
          .print('\n');
    }
    writer.append(lattice.id(), lattice.bytes(), archive.output());
  }

  @Override
  public void commit() {
    writer.finish(archive.output());
    archive.finish();
    if (index != null) {
      index.commit();
    }
    archive.commit();
  }

  @Override
  public Optional<Path> wordsFile() {
    String location = archiveSpecifier.location();
    return archiveSpecifier.isStandardStream()
            || archiveSpecifier.isOutputPipe()
            || location.startsWith("/dev/")
        ? Optional.empty()
        : Optional.of(Specifier.toPath(location + ".words.txt"));
  }

  @Override
  public void close() {
    archive.close();
    if (index != null) {
      index.close();
    }
  }
}
