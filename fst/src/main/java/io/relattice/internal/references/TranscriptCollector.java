package io.relattice.internal.references;

import io.relattice.error.RelatticeException;
import io.relattice.internal.archive.TranscriptSource;
import io.relattice.internal.format.LineIds;
import io.relattice.internal.format.Purpose;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.TranscriptFormat;
import io.relattice.internal.format.UtteranceIds;
import io.relattice.internal.log.Failures;
import io.relattice.internal.log.Tally;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.SourceSegment;
import io.relattice.internal.text.IdEvidence;
import io.relattice.internal.utterance.Span;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes {@link Transcripts} of what a reader gives. */
final class TranscriptCollector {
  private final String name;
  private final Vocabulary words;
  private final Map<String, int[]> marked = new LinkedHashMap<>();
  private final Map<String, String> fileNames = new HashMap<>();
  private final List<TimedPart> timed = new ArrayList<>();
  private final Tally lists = new Tally();
  // The lines of Kaldi's text with their first words, should those be no ids.
  private final IntArrayList allWords = new IntArrayList();
  private int wordLikeIds;
  private int count;
  private boolean hasIds = true;
  private @Nullable RelatticeException repeatedId;

  private TranscriptCollector(String name, Vocabulary words) {
    this.name = name;
    this.words = words;
  }

  static Transcripts read(TranscriptSource source, Purpose purpose, TranscriptOptions options) {
    ReadOptions reading = options.forReading(purpose);
    TranscriptCollector found = new TranscriptCollector(source.name(), reading.words());
    TranscriptFormat format = null;
    try (RecordingReader reader = source.opener().apply(reading)) {
      for (Recording recording; (recording = reader.next()) != null; ) {
        format =
            format == null || format == reader.format() ? reader.format() : TranscriptFormat.OTHER;
        found.add(recording, reader.format());
      }
      format = format == null ? reader.format() : format;
    }
    if (format == TranscriptFormat.KALDI && options.ids() == LineIds.BY_LINE) {
      options
          .log()
          .note(source.name() + ": took the first word of each line for an id; --no-ids keeps it");
    }
    found.lists.warn(
        options.log(),
        "id",
        "on several lines of " + source.name() + ", of which the first counts");
    return found.finish(format, options.ids());
  }

  private void add(Recording recording, TranscriptFormat format) {
    Recording.Name own = recording.name();
    hasIds &= own.isStated();
    if (!own.file().isEmpty()) {
      fileNames.put(own.id(), own.file());
    }
    if (format == TranscriptFormat.STM || format == TranscriptFormat.CTM) {
      for (SourceSegment segment : recording.segments()) {
        Span span =
            new Span(
                own.recording(), own.channel(), segment.place().start(), segment.place().end());
        timed.add(new TimedPart(span, markedOf(segment), segment.ignored()));
      }
      return;
    }
    int[] tokens =
        format == TranscriptFormat.TRN
            ? markedOf(recording.segments().get(0))
            : BestWords.of(recording);
    if (format == TranscriptFormat.KALDI) {
      noteLine(recording, tokens);
    }
    if (marked.put(own.id(), tokens) != null && repeatedId == null) {
      repeatedId = repeated(recording, format);
    }
  }

  private void noteLine(Recording recording, int[] tokens) {
    count++;
    if (!recording.segments().get(0).isLone()) {
      lists.add(recording.id());
    }
    boolean wordLike = !IdEvidence.looksLikeId(recording.id());
    wordLikeIds += wordLike ? 1 : 0;
    allWords.add(words.add(recording.id()));
    allWords.addElements(allWords.size(), tokens);
  }

  private Transcripts finish(TranscriptFormat format, LineIds ids) {
    Transcripts whole =
        format == TranscriptFormat.KALDI
                && ids == LineIds.EXPECTED
                && fileNames.isEmpty()
                && 2 * wordLikeIds > count
                && marked.keySet().stream().anyMatch(id -> id.length() > 1)
            ? new Transcripts(
                new Transcripts.Origin(name, TranscriptFormat.PLAIN, false, Map.of()),
                words,
                Map.of(UtteranceIds.ofAnyFile(name), allWords.toIntArray()),
                List.of(),
                null)
            : null;
    if (repeatedId != null) {
      if (whole != null) {
        return whole;
      }
      throw repeatedId;
    }
    // In a folder of mixed formats, times cannot join anything.
    List<TimedPart> usable = format == TranscriptFormat.OTHER ? List.of() : timed;
    marked.putAll(byRecording(timed));
    return new Transcripts(
        new Transcripts.Origin(name, format, hasIds, fileNames), words, marked, usable, whole);
  }

  private static int[] markedOf(SourceSegment segment) {
    return segment.marked() != null ? segment.marked() : segment.firstWordIds();
  }

  private RelatticeException repeated(Recording recording, TranscriptFormat format) {
    return new RelatticeException(
        name
            + (recording.line() == 0 || !fileNames.isEmpty() ? "" : ", line " + recording.line())
            + ": utterance "
            + Failures.quote(recording.id())
            + " appears twice; "
            + (format == TranscriptFormat.KALDI
                ? "each line must start with an id of its own. If the lines have no ids,"
                    + " --by-line joins them by position"
                : "each needs an id of its own"));
  }

  /** The lines of a recording need not follow each other, so its channels are known only now. */
  private static Map<String, int[]> byRecording(List<TimedPart> timed) {
    Collection<List<TimedPart>> channels = TimedPart.byChannel(timed).values();
    Map<String, Integer> channelCounts = new HashMap<>();
    channels.forEach(
        parts -> channelCounts.merge(parts.get(0).span().recording(), 1, Integer::sum));
    Map<String, int[]> recordings = new LinkedHashMap<>();
    for (List<TimedPart> parts : channels) {
      Span span = parts.get(0).span();
      int channelCount = channelCounts.getOrDefault(span.recording(), 1);
      recordings.put(
          Recording.Name.ofChannel(span.recording(), span.channel(), channelCount).id(),
          TimedPart.joined(parts));
    }
    return recordings;
  }
}
