package io.relattice.internal.archive;

import io.relattice.internal.format.LineIds;
import io.relattice.internal.format.Purpose;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.TranscriptFormat;
import io.relattice.internal.format.UtteranceIds;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.recording.Recording;
import org.jspecify.annotations.Nullable;

/** Reads one file of a folder. Its only recording can be paired by the file's name. */
final class FolderFileReader implements RecordingReader {
  private final RecordingReader reader;
  private final String prefix;
  private final String stem;
  private @Nullable Recording ahead;
  private boolean started;

  /**
   * Takes over the input. {@code prefix} tells it from a file of its name in another folder, or is
   * empty.
   */
  FolderFileReader(ByteInput input, String prefix, ReadOptions options) {
    this.prefix = UtteranceIds.withoutBlanks(prefix);
    stem = this.prefix + UtteranceIds.ofAnyFile(input.name());
    reader = FileFormats.open(input, optionsFor(input, options));
  }

  static ReadOptions optionsFor(ByteInput input, ReadOptions options) {
    if (options.isDecoding() && !TranscriptFolder.isText(input.name())) {
      return options;
    } else if (LatticeDirectory.holdsLattices(input)) {
      return options.with(Purpose.DECODING, LineIds.EXPECTED);
    }
    return options.with(options.purpose(), LineIds.OR_FILE_NAME);
  }

  @Override
  public @Nullable Recording next() {
    if (started) {
      Recording next = ahead != null ? ahead : reader.next();
      ahead = null;
      return next;
    }
    started = true;
    Recording first = reader.next();
    if (first == null || first.isLattice()) {
      return first;
    }
    ahead = reader.next();
    return ahead == null
        ? first.named(
            (first.name().isStated() || prefix.isEmpty()
                    ? first.name()
                    : Recording.Name.implied(prefix + first.id()))
                .inFile(stem))
        : first;
  }

  @Override
  public TranscriptFormat format() {
    return reader.format();
  }

  @Override
  public double shareRead() {
    return reader.shareRead();
  }

  @Override
  public String description() {
    return reader.description();
  }

  @Override
  public void close() {
    reader.close();
  }
}
