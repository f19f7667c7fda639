package io.relattice.internal.subtitles;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.log.Failures;
import io.relattice.internal.words.Labels;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One subtitle.
 *
 * @param line that of its times
 * @param lines its text, with any markup
 * @param isWebVtt whether its text has character references, as HTML does
 */
record Cue(long line, double start, double end, List<Line> lines, boolean isWebVtt) {
  /** A line of text, and its number in the file. It ends where that line does, but for spaces. */
  record Line(int number, String text) {}

  private static final String TIME = "(?:(\\d{1,6}):)?(\\d{1,4}):(\\d{1,2})(?:[.,:](\\d{1,9}))?";
  private static final Pattern TIMES =
      Pattern.compile("(\\[?)" + TIME + "\\h*-->\\h*" + TIME + "(?:]\\h*(.*)|\\h.*)?");
  private static final Pattern DAMAGED_TIMES = Pattern.compile("\\[?-?\\d+:\\d\\S*\\h*--?>.*");
  private static final Pattern OTHER_BLOCK = Pattern.compile("(WEBVTT|NOTE|STYLE|REGION)(\\h.*)?");

  static List<Cue> readAll(ByteInput input) {
    List<String> lines = new ArrayList<>();
    for (LineReader line = new LineReader(input); line.next(); ) {
      lines.add(line.line().strip());
    }
    boolean isWebVtt =
        lines.stream()
            .filter(text -> !text.isEmpty())
            .limit(1)
            .anyMatch(text -> text.startsWith("WEBVTT"));
    List<Cue> cues = new ArrayList<>();
    // Null within a header or a comment.
    List<Line> text = null;
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      boolean startsBlock = i == 0 || lines.get(i - 1).isEmpty();
      Matcher times = TIMES.matcher(line);
      if (times.matches()) {
        text = new ArrayList<>();
        if (times.group(10) != null) {
          text.add(new Line(i + 1, times.group(10)));
        }
        cues.add(new Cue(i + 1L, seconds(times, 2), seconds(times, 6), text, isWebVtt));
      } else if (DAMAGED_TIMES.matcher(line).matches()) {
        throw input.errorAt(
            "line " + (i + 1),
            "expected times such as 00:00:01,000 --> 00:00:02,500, found " + Failures.quote(line));
      } else if (isWebVtt && startsBlock && OTHER_BLOCK.matcher(line).matches()) {
        text = null;
      } else if (text != null && !line.isEmpty() && !isLabel(lines, i, startsBlock, isWebVtt)) {
        text.add(new Line(i + 1, line));
      }
    }
    return cues;
  }

  /**
   * Whether a line is the number or name of the next cue. Text may go on after a blank line, and a
   * number may stand without one before it.
   */
  private static boolean isLabel(
      List<String> lines, int index, boolean startsBlock, boolean isWebVtt) {
    int next = index + 1;
    boolean isNumber = Labels.isNumber(lines.get(index));
    while (isNumber && startsBlock && next < lines.size() && lines.get(next).isEmpty()) {
      next++;
    }
    return next == lines.size()
        ? isNumber && startsBlock
        : (isNumber || (startsBlock && isWebVtt)) && TIMES.matcher(lines.get(next)).matches();
  }

  private static double seconds(Matcher times, int firstGroup) {
    String hours = times.group(firstGroup);
    String fraction = times.group(firstGroup + 3);
    return (hours == null ? 0 : 3600.0 * Integer.parseInt(hours))
        + 60.0 * Integer.parseInt(times.group(firstGroup + 1))
        + Double.parseDouble(
            times.group(firstGroup + 2) + "." + (fraction == null ? "0" : fraction));
  }
}
