package io.relattice.internal.format;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.Limits;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.log.Failures;
import io.relattice.internal.log.Log;

/** The base of readers whose lists are lines of text, with a line of look-ahead. */
public abstract class LineListReader implements RecordingReader {
  protected final ByteInput input;
  protected final LineReader line;
  protected final ListLattices lists;
  private final Log log;
  private boolean held;

  protected LineListReader(ByteInput input, ReadOptions options) {
    this.input = input;
    line = new LineReader(input);
    lists = new ListLattices(options);
    // People's own transcripts often end without a line break.
    log = options.isDecoding() ? options.log() : Log.SILENT;
  }

  /** Moves to the next line that is not blank; false at the end. */
  protected boolean nextLine() {
    if (held) {
      held = false;
      return true;
    } else if (!line.nextNonBlank()) {
      return false;
    } else if (!line.isTerminated()) {
      RecordingReader.warnOfMissingLineBreak(input, log);
    }
    return true;
  }

  /** Makes the current line the next one again. */
  protected void holdLine() {
    held = true;
  }

  /** The cost for a score on the current line. */
  protected double cost(ScoreKind kind, double score, String written) {
    double cost = kind.cost(score);
    if (!ScoreKind.isCost(cost)) {
      throw line.error("expected a score, found " + Failures.quote(written));
    }
    return cost;
  }

  /** A field as a time. */
  protected double seconds(int field) {
    double seconds = line.number(field, "a time in seconds");
    if (Math.abs(seconds) > Limits.SECONDS) {
      throw line.expected("a time in seconds", field);
    }
    return seconds;
  }

  @Override
  public void close() {
    input.close();
  }
}
