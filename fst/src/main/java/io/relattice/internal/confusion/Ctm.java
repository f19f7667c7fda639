package io.relattice.internal.confusion;

import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.utterance.KaldiSegments;
import io.relattice.internal.utterance.Span;
import io.relattice.lattice.Vocabulary;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes NIST's time-marked transcripts: file, channel, start, duration, word and confidence. With
 * segments, times are those of the recording, and all lines wait for {@link #finish}, since sclite
 * needs them sorted.
 */
public final class Ctm {
  private static final int MOST_DECIMALS = 5;

  private record Line(Span span, String word, double confidence) {}

  private final int decimals;
  private final @Nullable KaldiSegments segments;
  private final List<Line> waiting = new ArrayList<>();

  /** Times get two decimals, or as many as a frame's length has. */
  public Ctm(double frameSeconds, @Nullable KaldiSegments segments) {
    int needed =
        BigDecimal.valueOf(frameSeconds).round(MathContext.DECIMAL32).stripTrailingZeros().scale();
    decimals = Math.max(2, Math.min(MOST_DECIMALS, needed));
    this.segments = segments;
  }

  /** Takes an utterance, and returns what can be written now. Call it in input order. */
  public String add(String utteranceId, Vocabulary vocabulary, List<TimedWord> words) {
    Span place = segments == null ? new Span(utteranceId, "1", 0, 0) : segments.of(utteranceId);
    for (TimedWord word : words) {
      Span span =
          new Span(
              place.recording(),
              place.channel(),
              place.start() + word.start(),
              place.start() + word.end());
      waiting.add(new Line(span, vocabulary.word(word.wordId()), word.confidence()));
    }
    return segments == null ? drain() : "";
  }

  /** The lines that were held back. */
  public String finish() {
    waiting.sort(
        Comparator.comparing(
            Line::span,
            Comparator.comparing(Span::recording)
                .thenComparing(Span::channel)
                .thenComparingDouble(Span::start)));
    return drain();
  }

  private String drain() {
    double ticks = Math.pow(10, decimals);
    StringBuilder text = new StringBuilder();
    for (Line line : waiting) {
      // Rounding both ends, and not the duration, keeps neighbours from overlapping.
      double start = Math.rint(ticks * line.span.start());
      double end = Math.rint(ticks * line.span.end());
      text.append(
              String.join(
                  " ",
                  line.span.recording(),
                  line.span.channel(),
                  Decimals.fixed(start / ticks, decimals),
                  Decimals.fixed((end - start) / ticks, decimals),
                  line.word,
                  Decimals.fixed(line.confidence, 4)))
          .append('\n');
    }
    waiting.clear();
    return text.toString();
  }
}
