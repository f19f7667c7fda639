package io.relattice.internal.output;

import static java.util.Objects.requireNonNull;

import io.relattice.error.RelatticeException;
import io.relattice.error.UsageException;
import io.relattice.internal.archive.PendingDirectory;
import io.relattice.internal.archive.RecordingInput;
import io.relattice.internal.archive.SourceFile;
import io.relattice.internal.files.OutputFile;
import io.relattice.internal.format.UtteranceIds;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.io.FileNames;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Tally;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.WordEdit;
import io.relattice.internal.rescore.Change;
import io.relattice.internal.rescore.Rescored;
import io.relattice.internal.subtitles.SubtitleFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where transcripts go: all into one file, or into a folder with a file for each recording or for
 * each file of the input. Nothing appears before {@link #commit}.
 */
public final class TranscriptOutput implements AutoCloseable {
  private final RecordingInput input;
  private final TranscriptPrinter printer;
  private final @Nullable OutputFile file;
  private final @Nullable PendingDirectory folder;
  private final Path place;
  private final boolean insistsOnSame;
  private final Log log;
  private final Set<String> names = new HashSet<>();
  private final Set<Path> inputFiles = new HashSet<>();
  private final Tally asPlainText = new Tally();
  private final Tally besideInput = new Tally();
  private final List<List<WordEdit>> edits = new ArrayList<>();
  private final List<String> shardNames;
  private @Nullable Set<String> sharedNames;
  private int shard = -1;
  private boolean isWrittenBack;
  private boolean cameAsSubtitles;
  private long recordings;

  private TranscriptOutput(
      RecordingInput input,
      TranscriptPrinter printer,
      @Nullable OutputFile file,
      Path place,
      boolean insistsOnSame,
      Log log) {
    this.input = input;
    shardNames = input.shardNames();
    this.printer = printer;
    this.file = file;
    this.place = place;
    this.insistsOnSame = insistsOnSame;
    this.log = log;
    if (mayWriteBack()) {
      input.keepStreams();
    }
    if (file == null) {
      input
          .sources()
          .forEach(source -> realPath(Path.of(source.name())).ifPresent(inputFiles::add));
    }
    folder = file == null ? new PendingDirectory(place) : null;
  }

  /** Takes over the file. */
  public static TranscriptOutput toFile(
      RecordingInput input, TranscriptPrinter printer, Supplier<OutputFile> file, Log log) {
    if (printer.kind() == TranscriptKind.SAME && input.shardNames().size() > 1) {
      throw needsFolder(Decimals.counted(input.shardNames().size(), "file"));
    }
    return new TranscriptOutput(input, printer, file.get(), Path.of(""), true, log);
  }

  /** Unless it {@code insistsOnSame}, input that cannot be written back becomes plain text. */
  public static TranscriptOutput toFolder(
      RecordingInput input,
      TranscriptPrinter printer,
      Path folder,
      boolean insistsOnSame,
      Log log) {
    return new TranscriptOutput(input, printer, null, folder, insistsOnSame, log);
  }

  /** Call it in input order. */
  public void add(Recording recording, Rescored rescored) {
    advanceTo(recording.shard());
    // Another recognizer's words have no place in a file that has none of its own.
    boolean hasPlace =
        isWrittenBack && (!recording.segments().isEmpty() || rescored.changes().isEmpty());
    if (isWrittenBack) {
      edits.add(hasPlace ? Change.inSource(rescored.changes(), recording) : List.of());
    }
    if (!hasPlace
        && !recording.voters().isEmpty()
        && printer.kind() == TranscriptKind.SAME
        && (isWrittenBack || shard == shardNames.size())) {
      if (folder == null) {
        throw new UsageException(
            "only the other recognizers have words for "
                + recording.id()
                + ", and the first input's file has no place for them; give -o a folder, as in -o"
                + " out/");
      }
      besideInput.add(recording.id());
      addFile(UtteranceIds.fileName(recording.id(), ".combined.txt"), recording, rescored);
    } else if (isWrittenBack) {
      recordings++;
      return;
    } else if (folder != null) {
      String stem = recording.name().file().isEmpty() ? recording.id() : recording.name().file();
      String extension =
          printer.kind() == TranscriptKind.SAME
              ? TranscriptKind.PLAIN.extension()
              : printer.kind().extension();
      String name =
          recording.name().file().contains("/")
              ? stem + extension
              : UtteranceIds.fileName(stem, extension);
      addFile(name, recording, rescored);
    } else {
      requireRoomInFile();
      next("").print(printer.print(recording, rescored, cameAsSubtitles));
    }
    recordings++;
  }

  private void addFile(String name, Recording recording, Rescored rescored) {
    next(name).print(printer.print(recording, rescored, cameAsSubtitles)).print(printer.finish());
  }

  /** Makes the files appear, and returns what the summary says of them, after a semicolon. */
  public String commit() {
    advanceTo(shardNames.size());
    besideInput.warn(
        log,
        "recording",
        "without words in the first input, written as plain text to ID.combined.txt");
    asPlainText.warn(
        log,
        "input",
        "in a format that cannot be written back, so each recording is written as plain text");
    if (folder != null) {
      folder.commit();
      return "; wrote " + Decimals.counted(names.size(), "file") + " to " + place;
    }
    requireNonNull(file).output().print(printer.finish());
    file.commit();
    return "";
  }

  @Override
  public void close() {
    if (folder != null) {
      folder.close();
    } else {
      requireNonNull(file).close();
    }
  }

  private boolean mayWriteBack() {
    return printer.kind() == TranscriptKind.SAME
        || printer.kind().isSubtitles()
        || printer.kind() == TranscriptKind.PLAIN;
  }

  /** A file without a recording is written too. */
  private void advanceTo(int wanted) {
    while (shard < wanted && mayWriteBack()) {
      if (isWrittenBack) {
        SourceFile source = input.source(shard).orElseThrow();
        if (file != null && printer.kind().isSubtitles() && recordings > edits.size()) {
          throw needsFolder("several recordings");
        }
        next(nameOf(source)).writeBytes(source.edited(edits));
        edits.clear();
      }
      isWrittenBack = ++shard < shardNames.size() && startShard();
    }
  }

  /** Returns whether it is written back. Subtitles are, if they are wanted in their own format. */
  private boolean startShard() {
    Optional<SourceFile> source = input.source(shard);
    Optional<String> format = source.flatMap(SourceFile::editableFormat);
    cameAsSubtitles = format.equals(Optional.of(SubtitleFormat.NAME));
    if (printer.kind() != TranscriptKind.SAME) {
      return cameAsSubtitles
          && printer.kind().isSubtitles()
          && FileNames.hasExtension(source.orElseThrow().name(), printer.kind().extension())
          && source.orElseThrow().startsWith(printer.kind() == TranscriptKind.VTT ? "WEBVTT" : "1");
    } else if (format.isEmpty() && insistsOnSame) {
      throw new UsageException(
          shardNames.get(shard)
              + " cannot be written back in its own format; choose another with --to, or write"
              + " lattices with relattice rescore");
    } else if (format.isEmpty()) {
      asPlainText.add(shardNames.get(shard));
    }
    return format.isPresent();
  }

  /** Only gzip is written. Files of one name from several folders keep the names of those. */
  private String nameOf(SourceFile source) {
    String name = source.relativeName().replaceFirst("\\.(xz|bz2|zst)$", "");
    if (sharedNames().contains(source.relativeName())) {
      Path whole = Path.of(source.name()).toAbsolutePath().normalize();
      int start = whole.getNameCount() - Path.of(source.relativeName()).getNameCount() - 1;
      return start < 0 ? name : whole.getName(start) + "/" + name;
    }
    return name;
  }

  private Set<String> sharedNames() {
    if (sharedNames == null) {
      Set<String> seen = new HashSet<>();
      sharedNames =
          IntStream.range(0, shardNames.size())
              .mapToObj(input::source)
              .flatMap(Optional::stream)
              .map(SourceFile::relativeName)
              .filter(name -> !seen.add(name))
              .collect(Collectors.toSet());
    }
    return sharedNames;
  }

  private void requireRoomInFile() {
    if (printer.kind().isSubtitles() && recordings > 0) {
      throw needsFolder("several recordings");
    }
  }

  private ByteOutput next(String name) {
    if (folder == null) {
      return requireNonNull(file).output();
    } else if (!names.add(name)) {
      throw new RelatticeException(
          "cannot write "
              + place
              + ": two recordings would both be named "
              + name
              + "; decode them into different folders");
    } else if (realPath(place.resolve(name)).filter(inputFiles::contains).isPresent()) {
      throw new UsageException(
          "-o "
              + place
              + " would replace the input "
              + place.resolve(name)
              + "; write to another folder");
    }
    return folder.nextFile(name, 1);
  }

  private static Optional<Path> realPath(Path file) {
    try {
      return Optional.of(file.toRealPath());
    } catch (IOException missing) {
      return Optional.empty();
    }
  }

  private static UsageException needsFolder(String what) {
    return new UsageException(
        "the input has "
            + what
            + ", and this format holds one in each file; give -o a folder, as in -o out/");
  }
}
