package io.relattice.internal.archive;

import io.relattice.error.RelatticeException;
import io.relattice.internal.files.OutputFile;
import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.LatticeWriter;
import io.relattice.internal.format.OutputLabels;
import io.relattice.internal.format.WriteTarget;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Failures;
import io.relattice.internal.utterance.Utterance;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An OUT argument. Any thread may {@link #encode}; the results are then written one at a time.
 * Files appear only on {@link #commit}.
 */
public final class LatticeOutput implements AutoCloseable {
  /** An utterance as bytes. */
  @SuppressWarnings("ArrayRecordComponent") // Handed from one thread to another, never compared.
  public record Encoded(String id, int shard, byte[] bytes) {}

  /** An utterance in the forms that it can take: as the format has it, or as spelled Kaldi text. */
  public record Entry(@Nullable Encoded plain, @Nullable Encoded spelled) {}

  private final WriteOptions options;
  private final OutputLabels labels;
  private final LatticeWriter writer;
  private final Destination destination;
  private final IdsOrWords spelling;

  /** Opens OUT; it is a directory if it is one, ends in a slash, or is named like the input's. */
  public LatticeOutput(
      Specifier specifier,
      WriteOptions options,
      RecordingInput input,
      OutputStream standardOutput) {
    this.options = options;
    labels = new OutputLabels(options.words());
    FileFormat format = FileFormats.named(options.format());
    WriteTarget.Kind kind = kindOf(specifier, input);
    refuseUnwritable(specifier);
    writer =
        format.write(
            new WriteTarget(
                specifier.location(),
                kind,
                options.mayFallBackToText(),
                options.stateLevel(),
                options.fstType(),
                options.frameSeconds(),
                options.pictureArcs(),
                labels,
                options.log()));
    try {
      if (kind != WriteTarget.Kind.DIRECTORY) {
        destination = new StreamDestination(specifier, writer, standardOutput, options.threads());
      } else if (writer.isKeyed()) {
        destination = new DecodeDirectoryDestination(specifier.path(), input.shardNames(), options);
      } else {
        destination = new FileEachDestination(specifier.path(), format.extensions().get(0));
      }
    } catch (RelatticeException e) {
      writer.close();
      throw e;
    }
    spelling = new IdsOrWords(destination);
  }

  /** {@code acousticScale} goes into the formats that have one cost, or a header for it. */
  public Entry encode(Utterance utterance, double acousticScale) {
    Lattice lattice = utterance.lattice();
    boolean maySpell = !options.words().hasSymbolTable() && writer.maySpell();
    if (maySpell && OutputLabels.lacksLabels(lattice)) {
      return new Entry(null, spelled(utterance));
    }
    boolean fitsBoth =
        maySpell
            && IntStream.range(0, lattice.arcCount())
                .allMatch(arc -> lattice.wordId(arc) == Vocabulary.EPSILON);
    return new Entry(plain(utterance, acousticScale), fitsBoth ? spelled(utterance) : null);
  }

  private Encoded spelled(Utterance utterance) {
    ByteOutput bytes = new ByteOutput();
    writer.spell(utterance, bytes);
    return new Encoded(utterance.id(), utterance.shard(), bytes.toByteArray());
  }

  private Encoded plain(Utterance utterance, double acousticScale) {
    ByteOutput bytes = new ByteOutput();
    writer.encode(utterance, acousticScale, bytes);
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

  /** Whether it is an archive of lattices with their costs apart, and no header for their scale. */
  public boolean isKeyed() {
    return writer.isKeyed();
  }

  public void write(Entry entry) {
    spelling.write(entry);
  }

  public void commit() {
    spelling.flush();
    if (spelling.isSpelled() && options.mayFallBackToText()) {
      options
          .log()
          .note(
              "the words have no ids, so the archive is text that spells them; Kaldi's programs"
                  + " need --words or --write-words");
    }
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
    writer.close();
    destination.close();
  }

  private static WriteTarget.Kind kindOf(Specifier specifier, RecordingInput input) {
    if (specifier.isKaldi()) {
      return specifier.flags().contains("scp")
          ? WriteTarget.Kind.INDEXED_ARCHIVE
          : WriteTarget.Kind.ARCHIVE;
    } else if (specifier.isStandardStream()) {
      return WriteTarget.Kind.FILE;
    } else if (specifier.location().endsWith("/") || Files.isDirectory(specifier.path())) {
      return WriteTarget.Kind.DIRECTORY;
    }
    // Decode directories have names such as decode_test_0.5, so a dot alone marks no file.
    boolean namesFile =
        specifier.location().toLowerCase(Locale.ROOT).matches(".*\\.(gz|lats?|bin)")
            || FileFormats.all().stream()
                .flatMap(format -> format.extensions().stream())
                .anyMatch(specifier::hasExtension);
    return input.isDecodeDirectory() && !Files.exists(specifier.path()) && !namesFile
        ? WriteTarget.Kind.DIRECTORY
        : WriteTarget.Kind.FILE;
  }

  /** A name that promises another format would get lattices that nothing opens. */
  private static void refuseUnwritable(Specifier specifier) {
    String remedy = "";
    if (specifier.isKaldi() || Files.isDirectory(specifier.path())) {
      return;
    } else if (specifier.hasExtension(
        ".png", ".jpg", ".jpeg", ".gif", ".pdf", ".eps", ".ps", ".webp")) {
      remedy = "pictures are written as NAME.svg, or as NAME.dot for Graphviz to convert";
    } else if (specifier.hasExtension(".json", ".jsonl", ".tsv", ".csv", ".ctm", ".trn")) {
      remedy = "this writes lattices; decode and nbest write transcripts, tables and JSON";
    } else if (specifier.location().matches(".*\\.(xz|bz2|zst|zip)")) {
      remedy = "only gzip is written; end the name in .gz, or write to - and compress that";
    }
    if (!remedy.isEmpty()) {
      throw new RelatticeException("cannot write " + specifier.location() + ": " + remedy);
    }
  }
}
