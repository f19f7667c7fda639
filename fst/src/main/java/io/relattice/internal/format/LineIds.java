package io.relattice.internal.format;

/** What the first word of a line of plain words is. */
public enum LineIds {
  /** The id of a transcript. In language model text, an id only if all look like ids. */
  EXPECTED,
  /** An id only if all look like ids. Transcripts are joined by their position. */
  BY_LINE,
  /** A word: every line is just words, whatever it looks like. */
  NONE,
  /** An id only if all look like ids. Else the file, which is one of a folder, is one recording. */
  OR_FILE_NAME
}
