package io.relattice.internal.binding;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.error.RelatticeException;
import io.relattice.internal.files.OutputFile;
import io.relattice.internal.files.TemporaryFiles;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Failures;
import io.relattice.internal.openfst.FstHeader;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Writes what only OpenFst can: FAR archives, and FST types other than vector. */
public final class ForeignWriter implements AutoCloseable {
  private record Spooled(long offset, int length) {}

  private final String type;
  private final Path spoolFile;
  private final OutputFile spool;
  // A FAR wants its keys in the order of their bytes.
  private final Map<byte[], Spooled> entries = new TreeMap<>(Arrays::compareUnsigned);

  /** Starts an archive of FSTs of this type. */
  public ForeignWriter(String type) {
    Binding.require("writing a FAR archive");
    this.type = type;
    spoolFile = TemporaryFiles.create();
    spool = OutputFile.create(spoolFile);
  }

  /** The bytes of a vector FST as an FST of another type, such as {@code compact_acceptor}. */
  public static byte[] convert(byte[] vector, String type) {
    if (type.equals(FstHeader.VECTOR)) {
      return vector;
    }
    Binding.require("writing an FST of type " + Failures.quote(type));
    ByteOutput converted = new ByteOutput();
    throughFiles(output -> output.writeBytes(vector), Binding.library()::convert, type, converted);
    return converted.toByteArray();
  }

  /** Adds the bytes of a vector FST. Keys may come in any order. */
  public void add(String key, byte[] vector) {
    if (entries.put(key.getBytes(UTF_8), new Spooled(spool.output().offset(), vector.length))
        != null) {
      throw new RelatticeException(
          "the key " + Failures.quote(key) + " comes twice, and a FAR archive has each once");
    }
    spool.output().writeBytes(vector);
  }

  /** Writes the archive. */
  public void finish(ByteOutput far) {
    spool.commit();
    throughFiles(this::writeSorted, Binding.library()::pack, type, far);
  }

  @Override
  public void close() {
    spool.close();
    TemporaryFiles.delete(spoolFile);
  }

  private void writeSorted(ByteOutput sequence) {
    try (RandomAccessFile file = new RandomAccessFile(spoolFile.toFile(), "r")) {
      for (Map.Entry<byte[], Spooled> entry : entries.entrySet()) {
        byte[] vector = new byte[entry.getValue().length];
        file.seek(entry.getValue().offset);
        file.readFully(vector);
        sequence.writeInt(entry.getKey().length).writeBytes(entry.getKey()).writeBytes(vector);
      }
    } catch (IOException e) {
      throw Failures.reading(spoolFile, e);
    }
  }

  private interface FileJob {
    int run(String source, String type, String target, long megabytes, long seconds);
  }

  /**
   * OpenFst writes a temporary file, so that the real output can be atomic, a pipe or compressed.
   */
  private static void throughFiles(
      Consumer<ByteOutput> content, FileJob job, String type, ByteOutput output) {
    Path source = TemporaryFiles.create();
    Path target = TemporaryFiles.create();
    try {
      OutputFile.write(source, content);
      Budget budget = Budget.forFile(Files.size(source));
      int status =
          job.run(source.toString(), type, target.toString(), budget.megabytes(), budget.seconds());
      Binding.check(status, "cannot write an FST of type " + Failures.quote(type), budget, "");
      try (InputStream written = Files.newInputStream(target)) {
        byte[] chunk = new byte[1 << 16];
        for (int count; (count = written.read(chunk)) >= 0; ) {
          output.writeBytes(chunk, 0, count);
        }
      }
    } catch (IOException e) {
      throw Failures.reading(target, e);
    } finally {
      TemporaryFiles.delete(source);
      TemporaryFiles.delete(target);
    }
  }
}
