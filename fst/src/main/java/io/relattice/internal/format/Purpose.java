package io.relattice.internal.format;

/**
 * What a file is read for. One reader serves all of these, and asks only where they must differ.
 */
public enum Purpose {
  /** A recognizer's output for the second pass. The file itself has to show its format. */
  DECODING,
  /** The same output, for counting its errors. */
  SCORING,
  REFERENCES,
  /** Sentences for a language model. */
  TEXT;

  /** Which side is wanted of a file that holds both hypotheses and references. */
  public boolean wantsHypotheses() {
    return this == DECODING || this == SCORING;
  }
}
