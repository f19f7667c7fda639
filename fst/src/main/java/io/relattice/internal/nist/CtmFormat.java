package io.relattice.internal.nist;

import io.relattice.internal.format.Alternative;
import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.FirstLines;
import io.relattice.internal.format.Patterns;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.SourceEditor;
import io.relattice.internal.format.TranscriptFormat;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.FileNames;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.recording.SourceSegment;
import io.relattice.internal.utterance.Markup;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * NIST's time-marked words: {@code recording channel start duration word [confidence]}. Each word
 * is a segment, as is each block of sclite's alternatives.
 */
public final class CtmFormat implements FileFormat {
  private static final int MOST_FIELDS = 8;
  private static final String CONFIDENCE = "[-\\d.e]++|NA";
  private static final Map<String, Integer> MARKS =
      Map.of("<alt_begin>", Markup.OPEN, "<alt>", Markup.OR, "<alt_end>", Markup.CLOSE);

  @Override
  public String name() {
    return "ctm";
  }

  /** Beside lattices and other text, only a time with decimals or the file's name is evidence. */
  @Override
  public Match recognize(ByteInput input) {
    List<List<String>> lines = FirstLines.fields(FirstLines.raw(input));
    boolean evident =
        FileNames.hasExtension(input.name(), ".ctm")
            || lines.stream()
                .anyMatch(
                    fields -> fields.stream().skip(2).limit(2).anyMatch(ChannelReader::isDecimal));
    return evident
            && !FileNames.hasExtension(input.name(), ".stm")
            && ChannelReader.fit(
                lines,
                true,
                2,
                fields ->
                    fields.size() == 5
                        || (fields.size() <= MOST_FIELDS
                            && Patterns.of(CONFIDENCE).matcher(fields.get(5)).matches()))
        ? Match.HYPOTHESES
        : Match.NONE;
  }

  @Override
  public boolean holdsTranscripts(ByteInput input, ReadOptions options) {
    List<List<String>> lines = FirstLines.fields(FirstLines.decoded(input));
    boolean named = FileNames.hasExtension(input.name(), ".ctm");
    return (named && lines.isEmpty())
        || ChannelReader.fit(lines, named, 2, fields -> fields.size() <= MOST_FIELDS);
  }

  @Override
  public Optional<SourceEditor> editor() {
    return Optional.of(new CtmEditor(this));
  }

  @Override
  public RecordingReader read(ByteInput input, ReadOptions options) {
    return new Words(input, options);
  }

  /** A channel's finished segments, and the block of alternatives that is open. */
  private static final class Channel {
    final List<SourceSegment> segments = new ArrayList<>();
    final List<Alternative> branches = new ArrayList<>();
    final List<Alternative> branch = new ArrayList<>();
    final IntArrayList marked = new IntArrayList();
    SourceSegment.@Nullable Place place;
    int depth;
  }

  private static final class Words extends ChannelReader<Channel> {
    private final boolean isDecoding;

    Words(ByteInput input, ReadOptions options) {
      super(input, options, "a recording, channel, start, duration and word, as in ctm");
      isDecoding = options.isDecoding();
    }

    @Override
    public TranscriptFormat format() {
      return TranscriptFormat.CTM;
    }

    @Override
    public String description() {
      return "CTM, no scores";
    }

    @Override
    Channel newChannel() {
      return new Channel();
    }

    @Override
    void add(Channel channel) {
      String word = line.field(4);
      Integer mark = word.startsWith("<") ? MARKS.get(word.toLowerCase(Locale.ROOT)) : null;
      if (mark == null) {
        addWord(word, channel);
      } else if (channel.depth == 0 && mark != Markup.OPEN) {
        throw line.error("expected <ALT_BEGIN> before " + word);
      } else {
        channel.marked.add((int) mark);
        channel.depth += mark == Markup.OPEN ? 1 : mark == Markup.CLOSE ? -1 : 0;
      }
      if (channel.depth == 0 || (mark != null && (mark != Markup.OPEN || channel.depth > 1))) {
        channel.branches.add(Alternative.joined(channel.branch));
        channel.branch.clear();
      }
      if (channel.depth == 0) {
        endSegment(channel);
      }
    }

    @Override
    List<SourceSegment> finish(Channel channel) {
      if (channel.depth > 0) {
        throw line.error("the recording ends before <ALT_END>");
      }
      channel.segments.sort(Comparator.comparingDouble(segment -> segment.place().start()));
      return channel.segments;
    }

    private void addWord(String word, Channel channel) {
      if (word.equals("@") && line.field(2).equals("*")) {
        return;
      }
      double start = seconds(2);
      double end = start + seconds(3);
      // sclite places alternatives by their latest word.
      if (channel.place == null || start + end > channel.place.start() + channel.place.end()) {
        channel.place = new SourceSegment.Place(line.lineNumber(), "", start, end);
      }
      if (!isDecoding) {
        Markup.addWord(word, lists.vocabulary(), channel.marked);
      }
      if (!word.equals("@")) {
        double confidence = line.fieldCount() > 5 ? Decimals.parse(line.field(5)) : Double.NaN;
        channel.branch.add(Alternative.timed(word, 0, start, end, confidence));
      }
    }

    /** A plain word keeps its confidence. */
    private SourceSegment scored(Channel channel, SourceSegment.Place place) {
      int[] marked = channel.marked.toIntArray();
      SourceSegment timed = lists.segment(channel.branches, place);
      return timed.isLone() && Arrays.equals(timed.firstWordIds(), marked)
          ? new SourceSegment(timed.hypotheses(), place, marked, false)
          : lists.markedSegment(marked, place, false);
    }

    private void endSegment(Channel channel) {
      if (channel.place != null) {
        channel.segments.add(
            isDecoding
                ? lists.segment(channel.branches, channel.place)
                : scored(channel, channel.place));
      }
      channel.branches.clear();
      channel.marked.clear();
      channel.place = null;
    }
  }
}
