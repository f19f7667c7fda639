package io.relattice.evaluate;

import io.relattice.io.CallBuilder;
import io.relattice.io.Input;
import java.util.List;

/**
 * Counts errors, as {@code relattice wer} and {@code oracle} do.
 *
 * <pre>{@code
 * double percent = new Evaluator().fold(true).errorRate(Input.of(corrected), Input.of(recognized)).percent();
 * }</pre>
 */
public final class Evaluator extends CallBuilder<Evaluator> {
  public Evaluator() {}

  /** Whether to count characters, for languages without spaces. By default it counts words. */
  public Evaluator characters(boolean wanted) {
    return set("cer", wanted);
  }

  /**
   * Whether to pair transcripts by their position. By default they pair up by id or by file name.
   */
  public Evaluator byLine(boolean wanted) {
    return set("by-line", wanted);
  }

  /** Each side is a file or a folder, in any format. */
  public ErrorRate errorRate(Input references, Input hypotheses) {
    return Evaluation.errorRate(references, hypotheses, options());
  }

  /** The errors of two systems, and whether they really differ. */
  public SystemComparison compare(Input references, Input first, Input second) {
    return Evaluation.compare(references, first, second, options());
  }

  /** The lowest error rate that any choice among a recognizer's alternatives gives. */
  public ErrorRate oracle(Input references, Input recordings) {
    return Evaluation.oracle(List.of(recordings), references, options());
  }
}
