package io.relattice.internal.archive;

import io.relattice.error.RelatticeException;
import io.relattice.internal.files.Directories;
import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.TranscriptFormat;
import io.relattice.internal.format.UtteranceIds;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.log.Failures;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.OutOfMemoryAt;
import io.relattice.internal.log.Tally;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.utterance.Utterance;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The recordings of all IN arguments as one stream. Each file is opened when its turn comes. */
public final class RecordingInput implements RecordingReader {
  /**
   * An IN argument. If it is {@code -}, it stands for the stream, which messages call by its name.
   */
  public record Argument(Specifier specifier, InputStream stream, String streamName) {}

  private static final long UNKNOWN_SIZE = -1;

  /** A permissive shard ends with a warning where it is damaged. */
  private record Shard(
      String name, long bytes, boolean permissive, Supplier<RecordingReader> opener) {}

  private final List<Shard> shards = new ArrayList<>();
  private final Log log;
  private final SeenIds ids = new SeenIds();
  private final Set<String> descriptions = new LinkedHashSet<>();
  private final Map<String, Double> framesOfShards = new HashMap<>();
  private final Map<Integer, SourceFile> sources = new ConcurrentHashMap<>();
  private @Nullable Partners partners;
  private boolean keepsStreams;
  private boolean decodeDirectory;
  private int index = -1;
  private @Nullable RecordingReader current;
  private @Nullable ByteInput currentBytes;
  private TranscriptFormat format = TranscriptFormat.OTHER;
  private boolean shardIsEmpty;
  private double totalBytes;
  private double bytesBefore;
  private volatile double share;

  /** Fails at once if a file is missing, not after the ones before it were processed. */
  public RecordingInput(List<String> arguments, ReadOptions options, InputStream standardInput) {
    this(
        options,
        arguments.stream()
            .map(
                argument ->
                    new Argument(
                        Specifier.parse(argument), standardInput, ByteInput.STANDARD_INPUT))
            .toList());
  }

  /** Like that constructor, with a stream for each argument. */
  public static RecordingInput of(List<Argument> arguments, ReadOptions options) {
    return new RecordingInput(options, arguments);
  }

  private RecordingInput(ReadOptions options, List<Argument> arguments) {
    log = options.log();
    for (Argument argument : arguments) {
      Specifier specifier = argument.specifier;
      if (specifier.isStandardStream() || specifier.isInputPipe()) {
        addStream(argument, UNKNOWN_SIZE, options);
      } else if (Files.isDirectory(specifier.path())) {
        addDirectory(specifier.path(), options);
      } else if (Files.exists(specifier.path())) {
        if (LatticeDirectory.isShard(String.valueOf(specifier.path().getFileName()))) {
          noteFrames(specifier.location(), specifier.path().toAbsolutePath().resolveSibling("."));
        }
        if (!addJobs(specifier.path(), options)) {
          addStream(argument, sizeOf(specifier.path()), options);
        }
      } else if (ScriptReader.pointsIntoFile(specifier.location())) {
        add(
            specifier.location(),
            UNKNOWN_SIZE,
            isPermissive(specifier),
            () -> ScriptReader.readFrom(specifier.location(), options));
      } else {
        throw new RelatticeException(
            specifier.location()
                + ": no such file or directory"
                + (specifier.location().endsWith("|")
                    ? "; to run a command, start it with ark:"
                    : ""));
      }
    }
  }

  /** Files of any file system, each in a format that needs no other file. */
  public RecordingInput(
      List<String> files, Function<String, ByteInput> opener, ReadOptions options) {
    log = options.log();
    for (String file : files) {
      add(file, 1, false, () -> FileFormats.open(watched(opener.apply(file)), options));
    }
  }

  /**
   * Gives each recording those of other recognizers. Call it before reading. It takes them over.
   */
  public void combineWith(Partners others) {
    partners = others;
  }

  /** The name of each file, pipe or stream that is read. */
  public List<String> shardNames() {
    return shards.stream().map(Shard::name).toList();
  }

  /** What can be read again of this input and of those that are combined with it. */
  public List<SourceFile> sources() {
    List<SourceFile> sources = new ArrayList<>();
    for (int shard = 0; shard < shards.size(); shard++) {
      source(shard).ifPresent(sources::add);
    }
    if (partners != null) {
      partners.inputs().forEach(other -> sources.addAll(other.sources()));
    }
    return sources;
  }

  /**
   * Makes streams keep their bytes, so that they too have a {@link #source}. Call it before
   * reading.
   */
  public void keepStreams() {
    keepsStreams = true;
  }

  /** A file of the input by its index, if it can be read again. A stream can once it was read. */
  public Optional<SourceFile> source(int shard) {
    return Optional.ofNullable(sources.get(shard));
  }

  /** Whether an argument was a directory of {@code lat.N.gz} files. */
  public boolean isDecodeDirectory() {
    return decodeDirectory;
  }

  /** The shortest frame of all inputs: Kaldi notes it beside a decode directory. */
  public double frameSeconds() {
    return framesOfShards.values().stream()
        .min(Double::compare)
        .orElse(Utterance.DEFAULT_FRAME_SECONDS);
  }

  /** The share of the raw bytes of all inputs; NaN if one is a stream. Any thread may ask. */
  @Override
  public double shareRead() {
    return Double.isNaN(totalBytes) ? Double.NaN : share;
  }

  /** That of the inputs that were read to their end. */
  @Override
  public String description() {
    return String.join("; ", descriptions);
  }

  /** The utterances so far whose id came before. */
  public Tally repeatedIds() {
    return ids.repeated();
  }

  @Override
  public TranscriptFormat format() {
    return format;
  }

  @Override
  public @Nullable Recording next() {
    Recording own = nextOwn();
    return partners == null
        ? own
        : own != null ? partners.joined(own) : partners.leftOver(shards.size());
  }

  @Override
  public void close() {
    closeShard();
    if (partners != null) {
      partners.close();
    }
  }

  private @Nullable Recording nextOwn() {
    while (current != null || index + 1 < shards.size()) {
      Recording recording = nextOfShard();
      Shard shard = shards.get(index);
      if (recording != null) {
        shardIsEmpty = false;
        share = (bytesBefore + shard.bytes * shareOfShard()) / totalBytes;
        ids.add(recording.id());
        return recording.inShard(
            index, framesOfShards.getOrDefault(shard.name, recording.frameSeconds()));
      } else if (shardIsEmpty) {
        log.warn(shard.name + " holds no lattices");
      }
      bytesBefore += shard.bytes;
      share = bytesBefore / totalBytes;
      closeShard();
      if (index + 1 == shards.size()) {
        ids.repeated()
            .warn(log, "utterance", "with the id of an earlier one, each kept on its own");
      }
    }
    return null;
  }

  private void closeShard() {
    if (current != null) {
      if (!current.description().isEmpty()) {
        descriptions.add(current.description());
      }
      current.close();
      current = null;
      currentBytes = null;
    }
  }

  private @Nullable Recording nextOfShard() {
    try {
      if (current == null) {
        shardIsEmpty = true;
        current = shards.get(++index).opener.get();
        format = current.format();
      }
      return current.next();
    } catch (RelatticeException e) {
      if (!shards.get(index).permissive) {
        throw e;
      }
      log.warn("skipped the rest of the archive, as ark,p allows: " + e.getMessage());
      return null;
    } catch (OutOfMemoryError e) {
      String context = currentBytes == null ? "" : currentBytes.context();
      // The reader holds what filled the heap.
      closeShard();
      throw new OutOfMemoryAt(shards.get(index).name + (context.isEmpty() ? "" : ", " + context));
    }
  }

  private double shareOfShard() {
    double ofReader = current == null ? Double.NaN : current.shareRead();
    double known =
        Double.isNaN(ofReader) && currentBytes != null ? currentBytes.shareRead() : ofReader;
    return Double.isNaN(known) ? 0 : known;
  }

  private ByteInput watched(ByteInput input) {
    currentBytes = input;
    return input;
  }

  private void add(String name, long bytes, boolean permissive, Supplier<RecordingReader> opener) {
    shards.add(new Shard(name, Math.max(1, bytes), permissive, opener));
    totalBytes += bytes == UNKNOWN_SIZE ? Double.NaN : Math.max(1, bytes);
  }

  private void addStream(Argument argument, long bytes, ReadOptions options) {
    Specifier specifier = argument.specifier;
    boolean script =
        specifier.flags().contains("scp")
            || (!specifier.isKaldi() && specifier.hasExtension(".scp"));
    String name = specifier.isStandardStream() ? argument.streamName : specifier.location();
    boolean isWhole = !script && !specifier.isInputPipe();
    int shard = shards.size();
    if (isWhole && bytes != UNKNOWN_SIZE) {
      sources.put(
          shard,
          sourceOf(
              specifier.path(), String.valueOf(specifier.path().getFileName()), false, options));
    }
    add(
        name,
        bytes,
        isPermissive(specifier) && !script,
        () -> {
          if (keepsStreams && isWhole && bytes == UNKNOWN_SIZE) {
            SourceFile kept =
                kept(
                    name,
                    specifier.isStandardStream() ? argument.stream : openFile(specifier.path()),
                    options);
            sources.put(shard, kept);
            return FileFormats.open(
                watched(ByteInput.of(name, kept.bytes().get(), options.encoding())), options);
          }
          ByteInput input =
              watched(
                  specifier.isStandardStream()
                      ? ByteInput.of(name, argument.stream, options.encoding())
                      : specifier.open(argument.stream, options.encoding()));
          return script || (!specifier.isKaldi() && ScriptReader.matches(input))
              ? new ScriptReader(input, options, isPermissive(specifier))
              : FileFormats.open(input, options);
        });
  }

  private static SourceFile sourceOf(
      Path file, String relativeName, boolean isInFolder, ReadOptions options) {
    return new SourceFile(file.toString(), relativeName, isInFolder, options, () -> openFile(file));
  }

  private static SourceFile kept(String name, InputStream stream, ReadOptions options) {
    try (stream) {
      byte[] content = stream.readAllBytes();
      return new SourceFile(
          name,
          UtteranceIds.fileName(name.equals(ByteInput.STANDARD_INPUT) ? "stdin" : name, ""),
          false,
          options,
          () -> new ByteArrayInputStream(content));
    } catch (IOException e) {
      throw Failures.reading(name, e);
    }
  }

  private static InputStream openFile(Path file) {
    try {
      return Files.newInputStream(file);
    } catch (IOException e) {
      throw Failures.reading(file, e);
    }
  }

  /** False if there are none. */
  private boolean addJobs(Path path, ReadOptions options) {
    int before = shards.size();
    FileFormat matrices = options.layout().matrices();
    if (matrices != null) {
      matrices.jobsAt(path, options).forEach((name, opener) -> add(name, 1, false, opener));
    }
    for (FileFormat format : shards.size() > before ? List.<FileFormat>of() : FileFormats.all()) {
      format.jobsAt(path, options).forEach((name, opener) -> add(name, 1, false, opener));
    }
    return shards.size() > before;
  }

  /** In a decode directory, lists are only what its lattices came from. */
  private void addDirectory(Path directory, ReadOptions options) {
    boolean hasShards = Directories.names(directory).stream().anyMatch(LatticeDirectory::isShard);
    decodeDirectory |= hasShards;
    if (hasShards || !addJobs(directory, options)) {
      List<Path> files = LatticeDirectory.list(directory, options.purpose(), log);
      boolean repeatsNames =
          files.stream().map(Path::getFileName).distinct().count() < files.size();
      for (Path file : files) {
        String below = directory.relativize(file).toString().replace(File.separatorChar, '/');
        String prefix = repeatsNames ? below.substring(0, below.lastIndexOf('/') + 1) : "";
        sources.put(shards.size(), sourceOf(file, below, true, options));
        if (hasShards) {
          noteFrames(file.toString(), directory);
        }
        add(
            file.toString(),
            sizeOf(file),
            false,
            () ->
                new FolderFileReader(
                    watched(ByteInput.open(file, options.encoding())), prefix, options));
      }
    }
  }

  private void noteFrames(String shard, Path directory) {
    LatticeDirectory.frameSeconds(directory, log)
        .ifPresent(seconds -> framesOfShards.put(shard, seconds));
  }

  private static boolean isPermissive(Specifier specifier) {
    return specifier.flags().lastIndexOf("p") > specifier.flags().lastIndexOf("np");
  }

  private static long sizeOf(Path file) {
    return Files.isRegularFile(file) ? file.toFile().length() : UNKNOWN_SIZE;
  }
}
