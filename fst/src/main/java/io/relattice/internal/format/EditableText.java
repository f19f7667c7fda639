package io.relattice.internal.format;

import io.relattice.internal.io.LineReader;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The text of a file, and the changes to it that were asked for so far. Lines end as {@link
 * LineReader} has it.
 */
public final class EditableText {
  private record Splice(int from, int to, String text) {}

  private final String text;
  private final IntArrayList lineStarts = IntArrayList.of(0);
  private final List<Splice> splices = new ArrayList<>();

  public EditableText(String text) {
    this.text = text;
    for (int at = 0; at < text.length(); at++) {
      if (text.charAt(at) == '\n' || (text.charAt(at) == '\r' && !text.startsWith("\n", at + 1))) {
        lineStarts.add(at + 1);
      }
    }
  }

  /** Without the changes. */
  public String text() {
    return text;
  }

  public int lineCount() {
    return lineStarts.size();
  }

  /** Lines count from 1. The one after the last starts at the end of the text. */
  public int lineStart(long line) {
    return line > lineStarts.size() ? text.length() : lineStarts.getInt((int) line - 1);
  }

  /** Before its line break. */
  public int lineEnd(long line) {
    int end = lineStart(line + 1);
    while (end > lineStart(line)
        && (text.charAt(end - 1) == '\n' || text.charAt(end - 1) == '\r')) {
      end--;
    }
    return end;
  }

  public String line(long line) {
    return text.substring(lineStart(line), lineEnd(line));
  }

  /** That of the first line. */
  public String lineBreak() {
    return lineCount() == 1 ? "\n" : text.substring(lineEnd(1), lineStart(2));
  }

  /** Changes may come in any order. Where two overlap, both delete. */
  public void replace(int from, int to, String other) {
    splices.add(new Splice(from, to, other));
  }

  /** With the changes. */
  public String edited() {
    splices.sort(Comparator.comparingInt(Splice::from).thenComparingInt(Splice::to));
    StringBuilder edited = new StringBuilder();
    int at = 0;
    for (Splice splice : splices) {
      edited.append(text, at, Math.max(at, splice.from)).append(splice.text);
      at = Math.max(at, splice.to);
    }
    return edited.append(text, at, text.length()).toString();
  }
}
