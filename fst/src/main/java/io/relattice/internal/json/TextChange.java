package io.relattice.internal.json;

import io.relattice.internal.align.Alignment;
import io.relattice.internal.align.WindowedAlignment;
import java.util.ArrayList;
import java.util.List;

/**
 * A change to the text that was read. Places count its {@link Spelling#printed} characters, since
 * those are what all copies of a text share.
 *
 * @param text with the space that parts it from its neighbour, if it is added to one
 */
record TextChange(Kind kind, int from, int to, String text) {
  /** What happens to the characters from {@code from} to {@code to}, in the order of doing. */
  enum Kind {
    REPLACE,
    /** They go, and so does a space beside them. */
    DROP_WORDS,
    ADD_AFTER,
    ADD_BEFORE
  }

  boolean adds() {
    return kind == Kind.ADD_AFTER || kind == Kind.ADD_BEFORE;
  }

  /** What the stretch between two places sees of it. New text goes to one stretch only. */
  TextChange within(int start, int end) {
    boolean getsText = kind == Kind.ADD_AFTER ? to <= end : from >= start;
    return new TextChange(
        getsText || adds() ? kind : Kind.REPLACE,
        Math.max(from, start),
        Math.min(to, end),
        getsText ? text : "");
  }

  /**
   * The changes within a word of Chinese or Japanese, which is a whole sentence or more, and whose
   * other characters must keep their segments and times.
   */
  static List<TextChange> inside(int start, String word, String replacement) {
    List<Alignment.Step> steps =
        new ArrayList<>(
            WindowedAlignment.of(word.codePoints().toArray(), replacement.codePoints().toArray()));
    // One more match ends the last change.
    steps.add(new Alignment.Step(' ', ' '));
    List<TextChange> changes = new ArrayList<>();
    StringBuilder added = new StringBuilder();
    int from = start;
    int at = start;
    for (Alignment.Step step : steps) {
      int length =
          step.isInsertion() || Spelling.isSpace(step.reference())
              ? 0
              : Character.charCount(step.reference());
      if (step.isCorrect()) {
        if (at > from) {
          changes.add(new TextChange(Kind.REPLACE, from, at, added.toString()));
        } else if (!added.isEmpty()) {
          changes.add(
              at > start
                  ? new TextChange(Kind.ADD_AFTER, at - 1, at, added.toString())
                  : new TextChange(Kind.ADD_BEFORE, at, at + 1, added.toString()));
        }
        added.setLength(0);
        from = at + length;
      } else if (!step.isDeletion()) {
        added.appendCodePoint(step.hypothesis());
      }
      at += length;
    }
    return changes;
  }
}
