package io.relattice.internal.lm;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.Limits;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.log.Failures;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The start of an ARPA file: any preamble, {@code \data\} and the n-gram counts. */
final class ArpaHeader {
  private static final Pattern COUNT =
      Pattern.compile("\\s*ngram\\s*(\\d{1,9})\\s*=\\s*(\\d{1,18})\\s*(#.*)?");

  private ArpaHeader() {}

  /** Returns the declared count of each order from 1, and stops on the line after them. */
  static long[] read(LineReader line, String name) {
    RelatticeException problem =
        new RelatticeException(
            name
                + ": has no line \\data\\ followed by counts such as \"ngram 1=9000\"; it is not a"
                + " whole ARPA file");
    boolean more = line.nextNonBlank();
    while (more) {
      if (isMark(line, "iARPA") || line.field(0).equals("qARPA")) {
        throw line.error(
            "this is one of IRSTLM's own formats; convert it with compile-lm --text=yes");
      }
      boolean data = isMark(line, "\\data\\");
      more = line.nextNonBlank();
      if (data && more) {
        if (COUNT.matcher(line.line()).matches()) {
          return readCounts(line);
        }
        // A preamble may describe the format, so this is an error only if no real header follows.
        problem = notACount(line, 1);
      }
    }
    throw problem;
  }

  static boolean isMark(LineReader line, String mark) {
    return line.fieldCount() == 1 && line.field(0).trim().equalsIgnoreCase(mark);
  }

  private static long[] readCounts(LineReader line) {
    LongArrayList counts = new LongArrayList();
    while (!line.field(0).startsWith("\\")) {
      Matcher count = COUNT.matcher(line.line());
      if (!count.matches() || Integer.parseInt(count.group(1)) != counts.size() + 1) {
        throw notACount(line, counts.size() + 1);
      } else if (counts.size() == Limits.NGRAM_ORDER) {
        throw line.error("the order is above the limit of " + Limits.NGRAM_ORDER);
      }
      counts.add(Long.parseLong(count.group(2)));
      if (!line.nextNonBlank()) {
        throw line.error("the file ends after its counts; it is truncated");
      }
    }
    return counts.toLongArray();
  }

  private static RelatticeException notACount(LineReader line, int order) {
    return line.error(
        "expected \"ngram "
            + order
            + "=COUNT\" or \\1-grams:, found "
            + Failures.quote(line.line()));
  }
}
