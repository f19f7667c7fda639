package io.relattice.internal.archive;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.io.Failures;
import io.relattice.internal.io.OutputFile;
import io.relattice.internal.kaldi.KaldiBinaryWriter;
import io.relattice.internal.kaldi.KaldiTextWriter;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/**
 * An OUT argument. Any thread may {@link #encode}; the results are then written one at a time.
 * Files appear only on {@link #commit}.
 */
public final class LatticeOutput implements AutoCloseable {
  /** An utterance as bytes. */
  @SuppressWarnings("ArrayRecordComponent") // Handed from one thread to another, never compared.
  public record Encoded(String id, int shard, byte[] bytes) {}

  private final WriteOptions options;
  private final OutputLabels labels;
  private final Destination destination;

  /** Opens OUT; it is a directory if it is one, ends in a slash, or is named like the input's. */
  public LatticeOutput(
      Specifier specifier, WriteOptions options, LatticeInput input, OutputStream standardOutput) {
    this.options = options;
    labels = new OutputLabels(options.words());
    destination =
        isDirectory(specifier, input)
            ? new DecodeDirectoryDestination(
                specifier.path(), input.shardNames(), options.threads())
            : new StreamDestination(specifier, standardOutput, options.threads());
  }

  public Encoded encode(Utterance utterance) {
    ByteOutput bytes = new ByteOutput();
    switch (options.format()) {
      case KALDI -> KaldiBinaryWriter.write(utterance, options.stateLevel(), labels, bytes);
      case KALDI_TEXT -> KaldiTextWriter.write(utterance, options.stateLevel(), labels, bytes);
    }
    if (options.wordsFile() == null
        && labels.newlyLabelledWord().isPresent()
        && destination.wordsFile().isEmpty()) {
      throw new RelatticeException(
          "the word "
              + Failures.quote(labels.newlyLabelledWord().get())
              + " has no id to be written with; give --words with a table that has it, or"
              + " --write-words FILE for a new table");
    }
    return new Encoded(utterance.id(), utterance.shard(), bytes.toByteArray());
  }

  public void write(Encoded lattice) {
    destination.write(lattice);
  }

  public void commit() {
    Path wordsFile = options.wordsFile();
    if (wordsFile == null && labels.newlyLabelledWord().isPresent()) {
      wordsFile = destination.wordsFile().orElseThrow();
      options.log().warn("some words had no id; read the output with --words " + wordsFile);
    }
    if (wordsFile != null) {
      OutputFile.write(wordsFile, labels::writeTable);
    }
    destination.commit();
  }

  @Override
  public void close() {
    destination.close();
  }

  private static boolean isDirectory(Specifier specifier, LatticeInput input) {
    if (specifier.isKaldi() || specifier.isStandardStream()) {
      return false;
    } else if (specifier.location().endsWith("/") || Files.isDirectory(specifier.path())) {
      return true;
    }
    // Decode directories have names such as decode_test_0.5, so a dot alone marks no file.
    return input.isDecodeDirectory()
        && !Files.exists(specifier.path())
        && !specifier
            .location()
            .toLowerCase(Locale.ROOT)
            .matches(".*\\.(gz|ark|txt|lats?|bin|fsts?|far|slf|dot|svg)");
  }
}
