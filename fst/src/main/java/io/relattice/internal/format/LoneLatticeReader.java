package io.relattice.internal.format;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.recording.Recording;
import io.relattice.lattice.Lattice;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads lattices that have no utterance id before them, and names them after their file. */
public final class LoneLatticeReader implements RecordingReader {
  private final ByteInput input;
  private final LineReader line;
  private final Function<LineReader, Lattice> body;
  private int count;

  /** {@code body} reads one lattice. */
  public LoneLatticeReader(ByteInput input, Function<LineReader, Lattice> body) {
    this.input = input;
    this.body = body;
    line = new LineReader(input);
  }

  @Override
  public @Nullable Recording next() {
    while (input.peek(0) == '\n' || input.peek(0) == '\r') {
      line.next();
    }
    if (input.atEnd()) {
      return null;
    }
    String id = UtteranceIds.ofLoneLattice(input, "", ++count);
    input.setContext("utterance " + id);
    return Recording.of(id, body.apply(line));
  }

  @Override
  public void close() {
    input.close();
  }
}
