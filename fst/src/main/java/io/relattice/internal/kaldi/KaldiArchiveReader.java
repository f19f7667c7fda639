package io.relattice.internal.kaldi;

import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.Limits;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.log.Failures;
import io.relattice.internal.recording.Recording;
import io.relattice.lattice.Lattice;
import org.jspecify.annotations.Nullable;

/** Reads a Kaldi archive: each entry is an utterance id, a space, and a binary or text lattice. */
final class KaldiArchiveReader implements RecordingReader {
  private final ByteInput input;
  private final LineReader line;
  private final KaldiEntryReader entries;

  KaldiArchiveReader(ByteInput input, ReadOptions options) {
    this.input = input;
    line = new LineReader(input);
    entries = new KaldiEntryReader(options);
  }

  @Override
  public @Nullable Recording next() {
    int keyLength = skipToKey();
    if (keyLength == 0) {
      return null;
    }
    String id;
    Lattice lattice;
    if (input.peek(keyLength) == ' ' && KaldiEntryReader.isBinaryAt(input, keyLength + 1)) {
      id = input.readText(keyLength);
      input.skip(1);
      input.setContext("utterance " + id);
      lattice = entries.read(input, line);
    } else {
      id = readTextKey();
      input.setContext("utterance " + id);
      lattice = entries.readTextBody(input, line);
    }
    input.setContext("after utterance " + id);
    return Recording.of(id, lattice);
  }

  @Override
  public void close() {
    input.close();
  }

  /** Skips blank space, and returns the length of the key after it; 0 at the end. */
  private int skipToKey() {
    for (int next;
        (next = input.peek(0)) == ' ' || next == '\t' || next == '\n' || next == '\r'; ) {
      if (next == '\n' || next == '\r') {
        line.next();
      } else {
        input.skip(1);
      }
    }
    int length = 0;
    while (length <= Limits.STRING_BYTES && input.peek(length) > ' ') {
      length++;
    }
    if (length > Limits.STRING_BYTES || (length == 0 && !input.atEnd())) {
      throw input.error("expected an utterance id; the file is corrupt, or is no lattice archive");
    }
    return length;
  }

  private String readTextKey() {
    line.next();
    if (line.fieldCount() != 1) {
      throw line.error(
          "expected a lattice that starts with its utterance id alone on a line, found "
              + Failures.quote(line.line()));
    } else if (!line.isTerminated()) {
      throw line.error(
          "the file is truncated: it ends at the utterance id " + Failures.quote(line.field(0)));
    }
    return line.field(0);
  }
}
