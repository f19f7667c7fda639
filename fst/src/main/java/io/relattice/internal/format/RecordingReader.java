package io.relattice.internal.format;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.log.Log;
import io.relattice.internal.parallel.Source;
import io.relattice.internal.recording.Recording;

/** The recordings of one input, in order. */
public interface RecordingReader extends Source<Recording>, AutoCloseable {
  @Override
  void close();

  /** That of the recording that was handed out last, or of an empty file. */
  default TranscriptFormat format() {
    return TranscriptFormat.OTHER;
  }

  /** The share of the input that was handed out, from 0 to 1; NaN if this reader cannot tell. */
  default double shareRead() {
    return Double.NaN;
  }

  /** For the summary: how what was read so far was understood, where that took a choice. */
  default String description() {
    return "";
  }

  /** For a text format without an end mark, whose last line may have lost digits. */
  static void warnOfMissingLineBreak(ByteInput input, Log log) {
    log.warn(
        input.name()
            + " ends without a line break; if it was cut off, its last lattice is incomplete");
  }
}
