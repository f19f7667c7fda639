package io.relattice.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.FirstLines;
import io.relattice.internal.format.LineListReader;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.TranscriptFormat;
import io.relattice.internal.format.UtteranceIds;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.log.Failures;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.SourceSegment;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * HTK's master label files: a quoted file name, a label on each line, and a full stop. Of several
 * alternatives the first counts, and of several levels the highest, which holds the words.
 */
public final class MlfFormat implements FileFormat {
  private static final String HEADER = "#!MLF!#";
  private static final Pattern FILE_NAME = Pattern.compile("\"?(?:\\*/|\\*)?(.+?)(\\.\\w+)?\"?");
  private static final Pattern ESCAPE = Pattern.compile("\\\\([0-3][0-7]{2}|.)");

  @Override
  public String name() {
    return "mlf";
  }

  @Override
  public boolean holdsTranscripts(ByteInput input, ReadOptions options) {
    List<List<String>> lines = FirstLines.fields(FirstLines.decoded(input));
    return !lines.isEmpty() && lines.get(0).get(0).equals(HEADER);
  }

  @Override
  public RecordingReader read(ByteInput input, ReadOptions options) {
    return new LineListReader(input, options) {
      @Override
      public @Nullable Recording next() {
        while (nextLine()) {
          if (!line.field(0).equals(HEADER)) {
            Recording.Name name = Recording.Name.stated(idOf(line));
            SourceSegment.Place place = SourceSegment.Place.at(line.lineNumber());
            int[] wordIds = lists.wordIds(lists.split(String.join(" ", words(line))));
            return lists.of(name, List.of(lists.segment(wordIds, place)));
          }
        }
        return null;
      }

      @Override
      public TranscriptFormat format() {
        return TranscriptFormat.MLF;
      }
    };
  }

  private static String idOf(LineReader line) {
    Matcher name = FILE_NAME.matcher(line.line().strip());
    if (!name.matches() || line.fields(1).contains("->") || line.fields(1).contains("=>")) {
      throw line.error(
          "expected a file name in quotes with its labels below, found "
              + Failures.quote(line.line()));
    }
    return UtteranceIds.withoutBlanks(name.group(1));
  }

  private static List<String> words(LineReader line) {
    List<String> words = new ArrayList<>();
    int wordLevel = 0;
    boolean inFirstAlternative = true;
    while (line.nextNonBlank()) {
      if (line.fieldCount() == 1 && line.field(0).equals(".")) {
        return words;
      } else if (line.field(0).startsWith("\"*/")) {
        break;
      }
      inFirstAlternative &= !line.field(0).equals("///");
      List<String> names = names(line);
      if (inFirstAlternative && names.size() >= wordLevel) {
        if (names.size() > wordLevel) {
          words.clear();
          wordLevel = names.size();
        }
        words.add(unescape(names.get(wordLevel - 1)));
      }
    }
    throw line.error("expected a line with a full stop, which ends the labels of a file");
  }

  /**
   * A line is {@code [start [end]] name [score]}, and then a name and score for each higher level.
   */
  private static List<String> names(LineReader line) {
    int field = 0;
    while (field < Math.min(2, line.fieldCount() - 1) && isNumber(line, field)) {
      field++;
    }
    List<String> names = new ArrayList<>();
    while (field < line.fieldCount()) {
      names.add(line.field(field++));
      field += field < line.fieldCount() && isNumber(line, field) ? 1 : 0;
    }
    return names;
  }

  private static boolean isNumber(LineReader line, int field) {
    return Double.isFinite(Decimals.parse(line.bytes(), line.start(field), line.end(field)));
  }

  /** HTK quotes some names, and writes bytes beyond ASCII in octal. */
  private static String unescape(String name) {
    boolean quoted =
        name.length() > 2
            && "\"'".indexOf(name.charAt(0)) >= 0
            && name.charAt(0) == name.charAt(name.length() - 1);
    String bytes =
        new String(
            (quoted ? name.substring(1, name.length() - 1) : name).getBytes(UTF_8), ISO_8859_1);
    byte[] plain =
        ESCAPE
            .matcher(bytes)
            .replaceAll(
                escape ->
                    Matcher.quoteReplacement(
                        escape.group(1).length() == 1
                            ? escape.group(1)
                            : Character.toString(Integer.parseInt(escape.group(1), 8))))
            .getBytes(ISO_8859_1);
    String word = new String(plain, UTF_8);
    return word.contains("\uFFFD") ? new String(plain, ISO_8859_1) : word;
  }
}
