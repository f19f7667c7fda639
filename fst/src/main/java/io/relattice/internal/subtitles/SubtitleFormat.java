package io.relattice.internal.subtitles;

import io.relattice.internal.format.Alternative;
import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.LineListReader;
import io.relattice.internal.format.ListLattices;
import io.relattice.internal.format.Patterns;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.SourceEditor;
import io.relattice.internal.format.TimedText;
import io.relattice.internal.format.TranscriptFormat;
import io.relattice.internal.format.UtteranceIds;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.FileNames;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.SourceSegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * SubRip (SRT), WebVTT, and the timed lines that Whisper prints. A file is one recording, named
 * after it, with a segment for each speaker in each cue.
 */
public final class SubtitleFormat implements FileFormat {
  public static final String NAME = "subtitles";

  private static final int SNIFFED_BYTES = 1 << 12;
  private static final String START =
      "\\s*+(WEBVTT(\\s|\\z)|(\\d++\\h*+\\R++\\h*+)?\\[?\\d++:[\\d:.,]++\\h*+-->)";

  @Override
  public String name() {
    return NAME;
  }

  /** Whether the input starts as subtitles do. */
  public static boolean matches(ByteInput input) {
    String head = input.headText(SNIFFED_BYTES);
    return ((head.contains("-->") || head.contains("WEBVTT"))
            && Patterns.of(START).matcher(head).lookingAt())
        || (head.isBlank() && FileNames.hasExtension(input.name(), ".srt", ".vtt"));
  }

  @Override
  public Match recognize(ByteInput input) {
    return matches(input) ? Match.HYPOTHESES : Match.NONE;
  }

  @Override
  public boolean holdsTranscripts(ByteInput input, ReadOptions options) {
    return matches(input);
  }

  @Override
  public Optional<SourceEditor> editor() {
    return Optional.of(new CueEditor(this));
  }

  @Override
  public RecordingReader read(ByteInput input, ReadOptions options) {
    return new LineListReader(input, options) {
      private boolean done;

      @Override
      public @Nullable Recording next() {
        if (done) {
          return null;
        }
        done = true;
        List<SourceSegment> segments = new ArrayList<>();
        CueText text = new CueText();
        for (Cue cue : Cue.readAll(input)) {
          addSegments(cue, text.turnsOf(cue, unused -> 0), lists, segments);
        }
        return lists.of(Recording.Name.implied(UtteranceIds.ofAnyFile(input.name())), segments);
      }

      @Override
      public TranscriptFormat format() {
        return TranscriptFormat.SUBTITLES;
      }

      @Override
      public String description() {
        return "subtitles, no scores, times spread over the words of each cue";
      }
    };
  }

  private static void addSegments(
      Cue cue, List<CueText.Turn> turns, ListLattices lists, List<SourceSegment> segments) {
    List<List<String>> words =
        turns.stream().map(turn -> lists.split(turn.text().toString())).toList();
    List<String> all = words.stream().flatMap(List::stream).toList();
    Alternative timed = TimedText.spread(all, cue.start(), cue.end());
    for (int i = 0, from = 0; i < turns.size(); from += words.get(i++).size()) {
      segments.add(
          lists.segment(
              List.of(timed.slice(from, from + words.get(i).size(), Double.NaN)),
              new SourceSegment.Place(cue.line(), turns.get(i).speaker(), cue.start(), cue.end())));
    }
  }
}
