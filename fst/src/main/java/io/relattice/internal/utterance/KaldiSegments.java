package io.relattice.internal.utterance;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.log.Failures;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where utterances lie in their recordings, from a Kaldi data directory. */
public record KaldiSegments(String name, Map<String, Span> byUtterance) implements Serializable {
  private static final String ONLY_CHANNEL = "1";

  /**
   * Reads {@code segments}.
   *
   * @param channels {@code reco2file_and_channel}; without it, a recording is channel 1 of its file
   */
  public static KaldiSegments read(ByteInput input, @Nullable ByteInput channels) {
    Map<String, List<String>> files = channels == null ? Map.of() : readChannels(channels);
    Map<String, Span> spans = new LinkedHashMap<>();
    LineReader line = new LineReader(input);
    while (line.nextNonBlank()) {
      if (line.fieldCount() != 4 && line.fieldCount() != 5) {
        throw line.error(
            "expected an utterance, its recording, start and end, as in Kaldi's segments, found "
                + Failures.quote(line.line()));
      }
      if (channels != null && !files.containsKey(line.field(1))) {
        throw line.error(
            "recording " + Failures.quote(line.field(1)) + " is not in " + channels.name());
      }
      List<String> file = files.getOrDefault(line.field(1), List.of(line.field(1), ONLY_CHANNEL));
      double start = line.number(2, "a start in seconds");
      double end = line.number(3, "an end in seconds");
      // Kaldi writes -1 for the end of the recording.
      end = end == -1 ? Double.POSITIVE_INFINITY : end;
      if (start < 0 || end < start || Double.isInfinite(start)) {
        throw line.error("the segment must start at 0 or later, and end after its start");
      }
      if (spans.put(line.field(0), new Span(file.get(0), file.get(1), start, end)) != null) {
        throw line.error("utterance " + Failures.quote(line.field(0)) + " appears twice");
      }
    }
    return new KaldiSegments(input.name(), spans);
  }

  /** From {@code reco2file_and_channel} alone: each utterance is a whole recording. */
  public static KaldiSegments ofWholeRecordings(ByteInput channels) {
    Map<String, Span> spans = new LinkedHashMap<>();
    readChannels(channels)
        .forEach(
            (id, file) ->
                spans.put(id, new Span(file.get(0), file.get(1), 0, Double.POSITIVE_INFINITY)));
    return new KaldiSegments(channels.name(), spans);
  }

  private static Map<String, List<String>> readChannels(ByteInput input) {
    Map<String, List<String>> files = new LinkedHashMap<>();
    LineReader line = new LineReader(input);
    while (line.nextNonBlank()) {
      if (line.fieldCount() != 3) {
        throw line.error(
            "expected a recording, its file and channel, as in Kaldi's reco2file_and_channel,"
                + " found "
                + Failures.quote(line.line()));
      }
      if (files.put(line.field(0), line.fields(1)) != null) {
        throw line.error("recording " + Failures.quote(line.field(0)) + " appears twice");
      }
    }
    return files;
  }

  /** The span of an utterance that must have one. */
  public Span of(String utteranceId) {
    Span span = byUtterance.get(utteranceId);
    if (span == null) {
      throw new RelatticeException(
          name
              + ": has no utterance "
              + Failures.quote(utteranceId)
              + "; give the file of the data directory that was decoded");
    }
    return span;
  }
}
