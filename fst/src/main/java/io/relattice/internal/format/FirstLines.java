package io.relattice.internal.format;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.Limits;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.words.Spaces;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;

/** The start of a text file, for telling its format. Nothing is consumed. */
public final class FirstLines {
  private static final int SNIFFED_BYTES = 1 << 16;
  private static final int FEW = 50;

  private FirstLines() {}

  /** A few lines that are whole and not blank, a letter for each byte; none of binary data. */
  public static List<String> raw(ByteInput input) {
    String head = input.headText(SNIFFED_BYTES);
    int end =
        head.length() < SNIFFED_BYTES
            ? -1
            : Math.max(head.lastIndexOf('\n'), head.lastIndexOf('\r'));
    return head.indexOf(0) >= 0
        ? List.of()
        : head.substring(0, end < 0 ? head.length() : end)
            .lines()
            .filter(text -> !text.isBlank())
            .limit(FEW)
            .toList();
  }

  /** At least two whole lines that are not blank, if the file has them, in its encoding. */
  public static List<String> decoded(ByteInput input) {
    for (int size = SNIFFED_BYTES; ; size *= 4) {
      byte[] head = input.head(size);
      int end = head.length;
      while (head.length == size && end > 0 && head[end - 1] != '\n' && head[end - 1] != '\r') {
        end--;
      }
      List<String> lines = new ArrayList<>();
      LineReader line =
          new LineReader(
              ByteInput.raw(
                  input.name(), new ByteArrayInputStream(head, 0, end), 0, input.encoding()));
      while (line.nextNonBlank()) {
        lines.add(line.line());
      }
      boolean enough = lines.stream().filter(text -> !text.startsWith(";;")).count() > 1;
      if (enough || head.length < size || size >= Limits.LINE_BYTES) {
        return lines;
      }
    }
  }

  /** The fields of each line, but for sclite's comments. */
  public static List<List<String>> fields(List<String> lines) {
    return lines.stream()
        .map(line -> Spaces.split(line, word -> false))
        .filter(fields -> !isComment(fields))
        .toList();
  }

  public static boolean isComment(List<String> fields) {
    return fields.isEmpty() || fields.get(0).startsWith(";;");
  }

  /** Whether enough of the first lines fit a format. A damaged one is for its reader to name. */
  public static boolean areMost(long fitting, List<?> lines) {
    return 4 * fitting > 3L * lines.size();
  }
}
