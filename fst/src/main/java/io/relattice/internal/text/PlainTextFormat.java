package io.relattice.internal.text;

import io.relattice.internal.format.EditableText;
import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.LineIds;
import io.relattice.internal.format.LineListReader;
import io.relattice.internal.format.Patterns;
import io.relattice.internal.format.Purpose;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.SegmentEditor;
import io.relattice.internal.format.SourceEditor;
import io.relattice.internal.format.SpokenText;
import io.relattice.internal.format.TranscriptFormat;
import io.relattice.internal.format.UtteranceIds;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.FileNames;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.SourceSegment;
import io.relattice.internal.words.Punctuation;
import io.relattice.internal.words.Spaces;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Text without ids. A file is one recording, named after it, with a segment for each line. Where
 * lines are sentences, or are joined by their position, each is a recording of its own.
 */
public final class PlainTextFormat implements FileFormat {
  /** Letters, in UTF-8's bytes, with the marks that stand in and around words. */
  private static final String WORD =
      "[\"'(\\[<*-]*+[a-zA-Z\\x80-\\xff][a-zA-Z\\x80-\\xff'.-]*+[\"')\\]>*,;:!?.]*+";

  /** A file of such a name that holds prose is a program's error message. */
  private static final String[] OTHER_EXTENSIONS = {
    ".json", ".jsonl", ".ctm", ".csv", ".tsv", ".srt", ".vtt", ".ark", ".lat", ".slf", ".fst"
  };

  private static final int SNIFFED_BYTES = 1 << 12;

  @Override
  public String name() {
    return "plain";
  }

  /** A damaged file of another format must not pass for prose, so most of it has to be words. */
  @Override
  public Match recognize(ByteInput input) {
    String head = input.headText(SNIFFED_BYTES);
    List<String> tokens = Spaces.split(head, word -> true);
    long words = tokens.stream().filter(Patterns.of(WORD).asMatchPredicate()).count();
    // Ids alone on their lines are empty lattices.
    boolean prose =
        tokens.size() > head.lines().filter(line -> !line.isBlank()).count()
            || head.chars().anyMatch(letter -> letter >= 0x80)
            || tokens.stream().anyMatch(Punctuation::endsSentence);
    return prose
            && !FileNames.hasExtension(input.name(), OTHER_EXTENSIONS)
            && head.chars().allMatch(letter -> letter >= '\t')
            && 3 * words >= 2L * tokens.size()
        ? Match.POSSIBLE
        : Match.NONE;
  }

  @Override
  public boolean holdsTranscripts(ByteInput input, ReadOptions options) {
    return true;
  }

  @Override
  public Optional<SourceEditor> editor() {
    return Optional.of(
        new SegmentEditor(this) {
          @Override
          protected void edit(
              String name, EditableText file, ReadOptions options, List<Edited> segments) {
            for (Edited segment : segments) {
              int start = file.lineStart(segment.line());
              SpokenText spoken =
                  SpokenText.of(
                      file.text(),
                      start + (file.text().startsWith("\uFEFF", start) ? 1 : 0),
                      file.lineEnd(segment.line()));
              edit(name, segment, spoken, UnaryOperator.identity(), options, file);
            }
          }
        });
  }

  @Override
  public RecordingReader read(ByteInput input, ReadOptions options) {
    boolean byLine =
        options.purpose() == Purpose.TEXT
            || options.ids() == LineIds.BY_LINE
            || options.ids() == LineIds.NONE;
    return new LineListReader(input, options) {
      private boolean done;

      @Override
      public @Nullable Recording next() {
        if (byLine) {
          // A blank line is an empty transcript.
          return line.next() ? named(Long.toString(line.lineNumber()), List.of(segment())) : null;
        } else if (done) {
          return null;
        }
        done = true;
        List<SourceSegment> segments = new ArrayList<>();
        while (line.nextNonBlank()) {
          segments.add(segment());
        }
        return named(UtteranceIds.ofAnyFile(input.name()), segments);
      }

      @Override
      public TranscriptFormat format() {
        return TranscriptFormat.PLAIN;
      }

      @Override
      public String description() {
        return "plain text without ids, one recording in each file";
      }

      private SourceSegment segment() {
        return lists.segment(lists.wordIds(line, 0), SourceSegment.Place.at(line.lineNumber()));
      }

      private Recording named(String id, List<SourceSegment> segments) {
        return lists.of(Recording.Name.implied(id), segments);
      }
    };
  }
}
