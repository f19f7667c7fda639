package io.relattice.internal.nist;

import io.relattice.internal.format.EditableText;
import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.SegmentEditor;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.recording.SourceSegment;
import io.relattice.internal.recording.WordEdit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Changes the words of a ctm file. New words share the time of those that they replace, and an
 * inserted one takes no time. A block of alternatives gives way to the words that were chosen.
 */
final class CtmEditor extends SegmentEditor {
  private static final Pattern FIELDS =
      Pattern.compile("(\\s*\\S+\\s+\\S+\\s+)(\\S+)(\\s+)(\\S+)(\\s+)(\\S+)(.*)");

  CtmEditor(FileFormat format) {
    super(format);
  }

  @Override
  protected void edit(String name, EditableText file, ReadOptions options, List<Edited> segments) {
    for (int i = 0; i < segments.size(); i++) {
      Edited segment = segments.get(i);
      Matcher fields = FIELDS.matcher(file.line(segment.line()));
      if (!fields.matches()) {
        throw notFound(name, segment);
      }
      long first = segment.line();
      long last = segment.line();
      while (!segment.segment().isLone() && first > 1 && !isMark(file.line(first), "<alt_begin>")) {
        first--;
      }
      while (!segment.segment().isLone()
          && last < file.lineCount()
          && !isMark(file.line(last), "<alt_end>")) {
        last++;
      }
      List<String> lines = lines(segment, fields, endOfReplaced(segments, i));
      file.replace(
          file.lineStart(first),
          lines.isEmpty() ? file.lineStart(last + 1) : file.lineEnd(last),
          String.join(file.lineBreak(), lines));
    }
  }

  /** Words that go right after a changed one were part of it, as in "post gress". */
  private static double endOfReplaced(List<Edited> segments, int index) {
    int last = index;
    while (last + 1 < segments.size()
        && segments.get(last + 1).recording().equals(segments.get(index).recording())
        && segments.get(last + 1).index() == segments.get(last).index() + 1
        && WordEdit.applied(segments.get(last + 1).words(), segments.get(last + 1).edits())
            .isEmpty()) {
      last++;
    }
    return segments.get(last).segment().place().end();
  }

  private static List<String> lines(Edited segment, Matcher fields, double replacedEnd) {
    List<String> words = WordEdit.applied(segment.words(), segment.edits());
    SourceSegment.Place place = segment.segment().place();
    float[] times = segment.segment().hypotheses().rows().get(0).times();
    double start =
        segment.segment().isLone() || times.length == 0
            ? place.start()
            : Math.min(times[0], place.start());
    List<SourceSegment> all = segment.recording().segments();
    // A reader sorts by start, so no new word may start after the next old one.
    double latest =
        segment.index() + 1 < all.size()
            ? all.get(segment.index() + 1).place().start()
            : Double.POSITIVE_INFINITY;
    int kept =
        segment.segment().isLone()
                && segment.edits().stream().allMatch(edit -> edit.from() == edit.to())
                && segment.words().size() == 1
            ? segment.edits().stream()
                .filter(edit -> edit.from() == 0)
                .mapToInt(edit -> edit.words().size())
                .sum()
            : -1;
    double step = (replacedEnd - start) / words.size();
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < words.size(); i++) {
      if (i == kept
          || (words.size() == 1 && segment.segment().isLone() && replacedEnd == place.end())) {
        lines.add(line(fields, fields.group(2), fields.group(4), words.get(i)));
      } else if (kept >= 0) {
        lines.add(
            line(
                fields,
                i < kept ? fields.group(2) : like(fields.group(2), Math.min(latest, place.end())),
                like(fields.group(4), 0),
                words.get(i)));
      } else {
        double own =
            replacedEnd > place.end() ? start + i * step : Math.min(latest, start + i * step);
        lines.add(
            line(fields, like(fields.group(2), own), like(fields.group(4), step), words.get(i)));
      }
    }
    return lines;
  }

  private static String line(Matcher fields, String start, String duration, String word) {
    return fields.group(1)
        + start
        + fields.group(3)
        + duration
        + fields.group(5)
        + word
        + fields.group(7);
  }

  /** Seconds with as many decimals as a field has, and at least two. */
  private static String like(String field, double seconds) {
    return Decimals.fixed(
        Math.max(0, seconds),
        Math.max(
            2, field.contains(".") ? Math.min(9, field.length() - field.indexOf('.') - 1) : 0));
  }

  private static boolean isMark(String line, String mark) {
    return line.toLowerCase(Locale.ROOT).contains(mark);
  }
}
