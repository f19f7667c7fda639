package io.relattice.internal.format;

import io.relattice.internal.recording.WordEdit;
import java.util.List;

/** Changes words in the text of a file, and leaves everything else as it is. */
public interface SourceEditor {
  /**
   * The file's new text.
   *
   * @param name the file's, which may help to tell its layout
   * @param text its whole content, without a byte-order mark
   * @param options those that it was read with, but for an encoding of UTF-8
   * @param edits for each recording that the format's reader gives, in that order, its edits in the
   *     order of their places. They do not overlap.
   */
  String edit(String name, String text, ReadOptions options, List<List<WordEdit>> edits);
}
