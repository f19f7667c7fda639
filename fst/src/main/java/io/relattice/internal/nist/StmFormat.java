package io.relattice.internal.nist;

import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.FirstLines;
import io.relattice.internal.format.Patterns;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.TranscriptFormat;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.FileNames;
import io.relattice.internal.recording.SourceSegment;
import io.relattice.internal.utterance.Markup;
import java.util.ArrayList;
import java.util.List;

/**
 * NIST's segments: {@code recording channel speaker start end [<labels>] words}. They serve as
 * references and as text.
 */
public final class StmFormat implements FileFormat {
  private static final String IGNORED = "(?i)IGNORE_?TIME_?SEGMENT_?IN_?SCORING";

  @Override
  public String name() {
    return "stm";
  }

  @Override
  public boolean holdsTranscripts(ByteInput input, ReadOptions options) {
    return ChannelReader.fit(
        FirstLines.fields(FirstLines.decoded(input)),
        FileNames.hasExtension(input.name(), ".stm"),
        3,
        fields -> !ChannelReader.isDecimal(fields.get(2)));
  }

  @Override
  public RecordingReader read(ByteInput input, ReadOptions options) {
    return new ChannelReader<List<SourceSegment>>(
        input, options, "a file, channel, speaker, start and end, as in stm") {
      @Override
      List<SourceSegment> newChannel() {
        return new ArrayList<>();
      }

      @Override
      void add(List<SourceSegment> channel) {
        SourceSegment.Place place =
            new SourceSegment.Place(line.lineNumber(), line.field(2), seconds(3), seconds(4));
        if (place.end() < place.start()) {
          throw line.error("the segment ends before it starts");
        }
        boolean labelled = line.fieldCount() > 5 && line.field(5).startsWith("<");
        List<String> words = lists.split(String.join(" ", line.fields(labelled ? 6 : 5)));
        boolean ignored = words.stream().anyMatch(Patterns.of(IGNORED).asPredicate());
        channel.add(
            lists.markedSegment(
                ignored ? new int[0] : Markup.parse(words, lists.vocabulary(), line::error),
                place,
                ignored));
      }

      @Override
      List<SourceSegment> finish(List<SourceSegment> channel) {
        return channel;
      }

      @Override
      public TranscriptFormat format() {
        return TranscriptFormat.STM;
      }
    };
  }
}
