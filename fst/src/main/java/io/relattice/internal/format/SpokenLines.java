package io.relattice.internal.format;

import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.SourceSegment;
import io.relattice.internal.recording.SpokenLine;
import io.relattice.internal.recording.WordEdit;
import io.relattice.internal.words.Punctuation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Makes {@link SpokenLine}s of a recording's segments. */
public final class SpokenLines {
  private SpokenLines() {}

  /**
   * A line for each segment, after some edits. New words share the time of those that they replace.
   */
  public static List<SpokenLine> of(Recording recording, List<WordEdit> edits) {
    Map<Integer, List<WordEdit>> bySegment =
        edits.stream().collect(Collectors.groupingBy(WordEdit::segment));
    return IntStream.range(0, recording.segments().size())
        .mapToObj(
            index ->
                edited(
                    lineOf(recording, recording.segments().get(index)),
                    bySegment.getOrDefault(index, List.of())))
        .toList();
  }

  /**
   * Lines of single words, as ctm has them, joined up to a pause, the end of a sentence or another
   * speaker.
   */
  public static List<SpokenLine> joined(List<SpokenLine> lines, double pauseSeconds) {
    List<SpokenLine> joined = new ArrayList<>();
    for (SpokenLine line : lines) {
      SpokenLine last = joined.isEmpty() ? null : joined.get(joined.size() - 1);
      if (line.words().isEmpty()) {
        continue;
      } else if (last == null
          || line.start() - last.end() >= pauseSeconds
          || !line.place().speaker().equals(last.place().speaker())
          || Punctuation.endsSentence(last.words().get(last.words().size() - 1).text())) {
        last =
            new SpokenLine(
                new SourceSegment.Place(0, line.place().speaker(), Double.NaN, Double.NaN),
                new ArrayList<>(),
                true);
        joined.add(last);
      }
      last.words().addAll(line.words());
    }
    return joined;
  }

  private static SpokenLine lineOf(Recording recording, SourceSegment segment) {
    List<String> texts = recording.words().words(segment.bestWordIds(recording.acousticScale()));
    float[] times =
        texts.isEmpty()
            ? new float[0]
            : segment.hypotheses().rows().get(segment.bestRow(recording.acousticScale())).times();
    List<SpokenLine.Word> words =
        IntStream.range(0, texts.size())
            .mapToObj(
                i ->
                    times.length == 0
                        ? new SpokenLine.Word(texts.get(i), Double.NaN, Double.NaN)
                        : new SpokenLine.Word(texts.get(i), times[2 * i], times[2 * i + 1]))
            .toList();
    SourceSegment.Place place = segment.place();
    boolean areSpread =
        times.length > 2
            && !Double.isNaN(place.start() + place.end())
            && areClose(times, TimedText.spread(texts, place.start(), place.end()).times());
    return new SpokenLine(place, words, times.length > 0 && !areSpread);
  }

  private static boolean areClose(float[] times, float[] others) {
    return times.length == others.length
        && IntStream.range(0, times.length).allMatch(i -> Math.abs(times[i] - others[i]) < 0.002);
  }

  private static SpokenLine edited(SpokenLine line, List<WordEdit> edits) {
    List<SpokenLine.Word> old = line.words();
    List<SpokenLine.Word> words = new ArrayList<>();
    int at = 0;
    for (WordEdit edit : edits) {
      words.addAll(old.subList(at, edit.from()));
      double start =
          edit.from() < edit.to()
              ? old.get(edit.from()).start()
              : edit.from() > 0 ? old.get(edit.from() - 1).end() : line.start();
      double step =
          edit.from() < edit.to()
              ? (old.get(edit.to() - 1).end() - start) / edit.words().size()
              : 0;
      for (int i = 0; i < edit.words().size(); i++) {
        words.add(
            new SpokenLine.Word(edit.words().get(i), start + i * step, start + (i + 1) * step));
      }
      at = edit.to();
    }
    words.addAll(old.subList(at, old.size()));
    return new SpokenLine(line.place(), words, line.hasWordTimes());
  }
}
