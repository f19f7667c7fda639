package io.relattice.internal.archive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.error.RelatticeException;
import io.relattice.internal.compression.Compression;
import io.relattice.internal.files.Shell;
import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.kaldi.KaldiEntryReader;
import io.relattice.internal.log.Failures;
import io.relattice.internal.recording.Recording;
import io.relattice.lattice.LatticeBuilder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the lattices that a Kaldi scp file points to. A line is an utterance id and then a file,
 * {@code file:offset} or {@code command |}.
 */
final class ScriptReader implements RecordingReader {
  private static final Pattern WITH_OFFSET = Pattern.compile("(.+):(\\d{1,18})");

  private static final Pattern FIRST_LINE =
      Pattern.compile("\\s*+[^\\x00- ]++\\h++(?![\\d:]++\\s)[^\\x00- ]+:\\d++\\h*+(\\R|\\z)");
  private static final Pattern KEY_AT_END =
      Pattern.compile("(?<![^\\x00- \\x7f])([^\\x00- \\x7f]++) \\z");
  private static final int LONGEST_ID_BYTES = 1 << 10;
  private static final int SNIFFED_BYTES = 1 << 12;

  private final ByteInput script;
  private final LineReader line;
  private final boolean permissive;
  private final ReadOptions options;
  private final KaldiEntryReader entries;
  // Stays open, because the next line nearly always points further into the same archive.
  private @Nullable ByteInput archive;

  /** A permissive reader skips and names the entries that it cannot read. */
  ScriptReader(ByteInput script, ReadOptions options, boolean permissive) {
    this.permissive = permissive;
    this.script = script;
    this.options = options;
    line = new LineReader(script);
    entries = new KaldiEntryReader(options);
  }

  /** Whether the input starts with a line such as {@code utt1 lat.ark:12}. */
  static boolean matches(ByteInput input) {
    return FIRST_LINE.matcher(input.headText(SNIFFED_BYTES)).lookingAt()
        && FileFormats.match(input).compareTo(FileFormat.Match.POSSIBLE) <= 0;
  }

  /** Whether this is {@code FILE:OFFSET}, with a file that exists. */
  static boolean pointsIntoFile(String location) {
    Matcher withOffset = WITH_OFFSET.matcher(location);
    return withOffset.matches() && Files.isRegularFile(Specifier.toPath(withOffset.group(1)));
  }

  /**
   * Reads from {@code FILE:OFFSET}: the archive from there on if an id stands there, as Kaldi does,
   * and else the one lattice that an scp line with this offset means.
   */
  static RecordingReader readFrom(String location, ReadOptions options) {
    int colon = location.lastIndexOf(':');
    long offset = Long.parseLong(location.substring(colon + 1));
    Path file = Specifier.toPath(location.substring(0, colon));
    long start = Math.max(0, offset - LONGEST_ID_BYTES);
    ByteInput input = openAt(file, start, options);
    String before;
    try {
      input.skip(start - input.offset());
      before = new String(input.readBytes((int) (offset - start)), ISO_8859_1);
    } catch (RelatticeException e) {
      input.close();
      throw new RelatticeException(location + " points past the end of the archive", e);
    }
    Matcher key = KEY_AT_END.matcher(before);
    if (!key.find()) {
      return FileFormats.open(input, options);
    }
    input.close();
    String id = new String(key.group(1).getBytes(ISO_8859_1), options.encoding());
    return new ScriptReader(
        ByteInput.of(location, (id + " " + location).getBytes(UTF_8)), options, false);
  }

  @Override
  public @Nullable Recording next() {
    while (line.nextNonBlank()) {
      if (line.fieldCount() < 2) {
        throw line.error(
            "expected an utterance id and a file, found " + Failures.quote(line.line()));
      }
      String id = line.field(0);
      String location =
          new String(
              line.bytes(), line.start(1), line.end(line.fieldCount() - 1) - line.start(1), UTF_8);
      if (location.endsWith("|") && !options.allowPipes()) {
        throw line.error(
            "utterance "
                + id
                + " is read from the command "
                + Failures.quote(location)
                + "; pass --allow-pipes if you trust this file");
      }
      try {
        return read(id, location);
      } catch (RelatticeException e) {
        if (!permissive) {
          throw e;
        }
        options.log().warn("skipped utterance " + id + ", as scp,p allows: " + e.getMessage());
        closeArchive();
      }
    }
    return null;
  }

  private Recording read(String id, String location) {
    Matcher withOffset = WITH_OFFSET.matcher(location);
    if (withOffset.matches()) {
      ByteInput input =
          seek(resolve(withOffset.group(1), id), Long.parseLong(withOffset.group(2)), id);
      return Recording.of(id, entries.read(input, new LineReader(input)));
    }
    try (ByteInput input = openWhole(location, id)) {
      input.setContext("utterance " + id);
      return readWhole(input, id);
    }
  }

  @Override
  public void close() {
    script.close();
    closeArchive();
  }

  private void closeArchive() {
    if (archive != null) {
      archive.close();
      archive = null;
    }
  }

  private Recording readWhole(ByteInput input, String id) {
    try (RecordingReader reader = FileFormats.open(input, options)) {
      Recording only = reader.next();
      if (only == null) {
        return Recording.of(id, new LatticeBuilder(options.words()).build());
      } else if (reader.next() != null) {
        throw line.error(
            "utterance "
                + id
                + " is in "
                + input.name()
                + ", which does not hold exactly one lattice");
      }
      return only.named(Recording.Name.stated(id));
    }
  }

  private ByteInput openWhole(String location, String id) {
    if (!location.endsWith("|")) {
      return ByteInput.open(resolve(location, id), options.encoding());
    }
    return ByteInput.of(
        location, Shell.readFrom(location.substring(0, location.length() - 1)), options.encoding());
  }

  /** Like Kaldi, starts from the working directory; failing that, from the scp file's. */
  private Path resolve(String name, String id) {
    Path file = Specifier.toPath(name);
    Path besideScript = script.plainFile().map(path -> path.resolveSibling(file)).orElse(file);
    if (!Files.exists(file) && !Files.exists(besideScript)) {
      throw line.error("utterance " + id + " is in " + name + ", which does not exist");
    }
    return Files.exists(file) ? file : besideScript;
  }

  private ByteInput seek(Path file, long offset, String id) {
    ByteInput input = archive;
    if (input == null
        || !input.name().equals(file.toString())
        || offset < input.offset()
        || offset - input.offset() > (1 << 20)) {
      closeArchive();
      input = openAt(file, offset, options);
      archive = input;
    }
    input.setContext("utterance " + id);
    input.skip(offset - input.offset());
    if (input.atEnd()) {
      throw input.error(script.name() + " points past the end of the archive");
    }
    return input;
  }

  /** An offset into a compressed file counts uncompressed bytes, so that is read from its start. */
  private static ByteInput openAt(Path file, long offset, ReadOptions options) {
    try {
      FileChannel channel = FileChannel.open(file);
      ByteBuffer magic = ByteBuffer.allocate(Compression.MAGIC_BYTES);
      channel.read(magic);
      if (Compression.of(magic.array()).isPresent()) {
        return ByteInput.of(
            file.toString(), Channels.newInputStream(channel.position(0)), options.encoding());
      }
      return ByteInput.raw(
          file.toString(),
          Channels.newInputStream(channel.position(offset)),
          offset,
          options.encoding());
    } catch (IOException e) {
      throw Failures.reading(file, e);
    }
  }
}
