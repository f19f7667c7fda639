package io.relattice.internal.text;

import io.relattice.internal.format.EditableText;
import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.FirstLines;
import io.relattice.internal.format.LineListReader;
import io.relattice.internal.format.Patterns;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.SegmentEditor;
import io.relattice.internal.format.SourceEditor;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.log.Failures;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.SourceSegment;
import io.relattice.internal.recording.WordEdit;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The {@code recogs} files of icefall, which have the reference and the hypothesis of each cut as
 * Python's lists: {@code ID: ref=['A', 'B']}, and the same with {@code hyp=}.
 */
public final class IcefallFormat implements FileFormat {
  private static final String LINE = "(?s)(\\S+):\\h++((?:timestamp_)?(?:ref|hyp))=(.*)";
  private static final String STRING = "'((?:[^'\\\\]|\\\\.)*+)'|\"((?:[^\"\\\\]|\\\\.)*+)\"";
  private static final String ESCAPE = "\\\\(x\\p{XDigit}{2}|u\\p{XDigit}{4}|.)";

  @Override
  public String name() {
    return "icefall";
  }

  @Override
  public Match recognize(ByteInput input) {
    if (!input.headText(1 << 10).contains("ref=")) {
      return Match.NONE;
    }
    List<String> lines = FirstLines.raw(input);
    Predicate<String> isLine = Patterns.of(LINE).asMatchPredicate();
    return lines.stream().limit(1).anyMatch(isLine)
            || FirstLines.areMost(lines.stream().filter(isLine).count(), lines)
        ? Match.HYPOTHESES
        : Match.NONE;
  }

  @Override
  public boolean holdsTranscripts(ByteInput input, ReadOptions options) {
    return recognize(input) != Match.NONE;
  }

  @Override
  public RecordingReader read(ByteInput input, ReadOptions options) {
    String wanted = options.purpose().wantsHypotheses() ? "hyp" : "ref";
    return new LineListReader(input, options) {
      @Override
      public @Nullable Recording next() {
        while (nextLine()) {
          Matcher parts = Patterns.of(LINE).matcher(line.line().strip());
          if (!parts.matches()
              || (parts.group(3).startsWith("[") && !parts.group(3).endsWith("]"))) {
            throw line.error(
                "expected an id, a colon and ref=[...] or hyp=[...], found "
                    + Failures.quote(line.line()));
          } else if (parts.group(2).equals(wanted)) {
            int[] wordIds = lists.wordIds(lists.split(textOf(parts.group(3))));
            return lists.of(
                Recording.Name.stated(parts.group(1)),
                List.of(lists.segment(wordIds, SourceSegment.Place.at(line.lineNumber()))));
          }
        }
        return null;
      }

      @Override
      public String description() {
        return "icefall's recogs, no scores";
      }
    };
  }

  @Override
  public Optional<SourceEditor> editor() {
    return Optional.of(
        new SegmentEditor(this) {
          @Override
          protected void edit(
              String name, EditableText file, ReadOptions options, List<Edited> segments) {
            for (Edited segment : segments) {
              int start =
                  file.lineStart(segment.line())
                      + file.line(segment.line()).indexOf("hyp=")
                      + "hyp=".length();
              List<String> words = WordEdit.applied(segment.words(), segment.edits());
              file.replace(
                  start,
                  file.lineEnd(segment.line()),
                  file.text().startsWith("[", start)
                      ? words.stream()
                          .map(IcefallFormat::quoted)
                          .collect(Collectors.joining(", ", "[", "]"))
                      : String.join(" ", words));
            }
          }
        });
  }

  /** Some recipes write the text as it is, and no list. */
  private static String textOf(String value) {
    if (!value.startsWith("[")) {
      return value;
    }
    return Patterns.of(STRING)
        .matcher(value)
        .results()
        .map(string -> string.group(string.group(1) != null ? 1 : 2))
        .map(
            word ->
                Patterns.of(ESCAPE)
                    .matcher(word)
                    .replaceAll(escape -> Matcher.quoteReplacement(unescaped(escape.group(1)))))
        .collect(Collectors.joining(" "));
  }

  private static String unescaped(String escape) {
    return escape.length() > 1
        ? Character.toString(Integer.parseInt(escape.substring(1), 16))
        : "tnr".contains(escape) ? " " : escape;
  }

  private static String quoted(String word) {
    String quote = word.contains("'") && !word.contains("\"") ? "\"" : "'";
    return quote + word.replace("\\", "\\\\").replace(quote, "\\" + quote) + quote;
  }
}
