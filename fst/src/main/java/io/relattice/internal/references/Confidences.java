package io.relattice.internal.references;

import io.relattice.internal.align.Alignment;
import io.relattice.internal.align.ClosestReadings;
import io.relattice.internal.archive.TranscriptSource;
import io.relattice.internal.format.Purpose;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.TranscriptFormat;
import io.relattice.internal.log.Log;
import io.relattice.internal.parallel.Source;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.SourceSegment;
import io.relattice.internal.utterance.NbestList;
import io.relattice.internal.words.WordMapping;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Measures how well the confidences of hypotheses tell right words from wrong ones, by NIST's
 * normalized cross entropy (NCE). It is 1 if they are perfect, and 0 if they say no more than the
 * error rate does.
 */
public final class Confidences {
  /** No word has it, as it is a space. It parts a word from its confidence. */
  private static final char MARK = '\u0001';

  /** As in sclite, no word is surer than this, nor less sure. */
  private static final double LEAST = 1e-7;

  private final TranscriptSource source;
  private final List<Recording> marked = new ArrayList<>();
  private final Vocabulary markedWords = new Vocabulary();
  private TranscriptFormat format = TranscriptFormat.OTHER;
  private boolean areComplete = true;

  public Confidences(TranscriptSource source) {
    this.source = source;
  }

  /** The hypotheses, whose confidences are noted as they are read. */
  public TranscriptSource hypotheses() {
    return new TranscriptSource(
        source.name(),
        options -> {
          RecordingReader reader = source.opener().apply(options);
          return readerOf(
              () -> noted(reader.next(), reader.format()), reader::format, reader::close);
        });
  }

  /** Empty unless every word that was read has a confidence, and some are right and some wrong. */
  public OptionalDouble nce(Transcripts references, TranscriptOptions options) {
    // A word's confidence does not say which of its characters are right.
    if (!areComplete || marked.isEmpty() || options.normalization().characters()) {
      return OptionalDouble.empty();
    }
    TranscriptOptions quiet = options.with(Log.SILENT);
    Vocabulary words = references.words();
    // Each word carries its confidence in its spelling, so that it is paired up as the words were.
    Transcripts hypotheses =
        TranscriptCollector.read(
                new TranscriptSource(source.name(), this::replay), Purpose.SCORING, quiet)
            .respelled(
                token ->
                    quiet.compared(wordOf(token)).stream()
                        .map(word -> word + token.substring(token.lastIndexOf(MARK)))
                        .toList(),
                words);
    Pairing pairing = Pairing.of(references, List.of(hypotheses), quiet);
    Sums sums = new Sums();
    pairing
        .references()
        .marked()
        .forEach(
            (id, reference) -> {
              List<String> tokens =
                  words.words(pairing.systems().get(0).byUtterance().getOrDefault(id, new int[0]));
              int[] heard = tokens.stream().map(Confidences::wordOf).mapToInt(words::add).toArray();
              int[] said = ClosestReadings.of(reference, heard, words).reference();
              Iterator<String> next = tokens.iterator();
              for (Alignment.Step step : Alignment.asSclite(said, heard)) {
                if (!step.isDeletion()) {
                  String token = next.next();
                  sums.add(
                      Double.parseDouble(token.substring(token.lastIndexOf(MARK) + 1)),
                      step.isCorrect());
                }
              }
            });
    return sums.nce();
  }

  private static final class Sums {
    private long right;
    private long wrong;
    private double logLikelihood;

    void add(double confidence, boolean isRight) {
      right += isRight ? 1 : 0;
      wrong += isRight ? 0 : 1;
      logLikelihood +=
          Math.log(Math.min(1 - LEAST, Math.max(LEAST, isRight ? confidence : 1 - confidence)));
    }

    OptionalDouble nce() {
      double share = (double) right / (right + wrong);
      double entropy = -right * Math.log(share) - wrong * Math.log(1 - share);
      return right == 0 || wrong == 0
          ? OptionalDouble.empty()
          : OptionalDouble.of(1 + logLikelihood / entropy);
    }
  }

  private @Nullable Recording noted(@Nullable Recording recording, TranscriptFormat own) {
    if (recording == null || !areComplete) {
      return recording;
    }
    format = own;
    areComplete = !recording.isLattice();
    List<SourceSegment> segments = new ArrayList<>();
    for (SourceSegment segment : recording.segments()) {
      NbestList.Row row = segment.isLone() ? segment.hypotheses().rows().get(0) : null;
      areComplete &= row != null && row.confidences().length == row.wordIds().length;
      IntArrayList wordIds = new IntArrayList();
      for (int i = 0; areComplete && row != null && i < row.wordIds().length; i++) {
        float confidence = row.confidences()[i];
        areComplete = confidence >= 0 && confidence <= 1;
        wordIds.add(markedWords.add(recording.words().word(row.wordIds()[i]) + MARK + confidence));
      }
      segments.add(
          new SourceSegment(NbestList.of(markedWords, wordIds.toIntArray()), segment.place()));
    }
    marked.add(Recording.of(recording.name(), markedWords, segments));
    return recording;
  }

  private RecordingReader replay(ReadOptions options) {
    WordMapping ids = new WordMapping(markedWords, options.words()::add);
    Source<Recording> recordings =
        Source.of(marked)
            .flatMap(
                recording ->
                    List.of(
                        Recording.of(
                            recording.name(),
                            options.words(),
                            recording.segments().stream()
                                .map(
                                    segment ->
                                        new SourceSegment(
                                            NbestList.of(
                                                options.words(), ids.map(segment.firstWordIds())),
                                            segment.place()))
                                .toList())));
    return readerOf(recordings, () -> format, () -> {});
  }

  private static String wordOf(String token) {
    return token.substring(0, Math.max(0, token.lastIndexOf(MARK)));
  }

  private static RecordingReader readerOf(
      Source<Recording> recordings, Supplier<TranscriptFormat> format, Runnable closer) {
    return new RecordingReader() {
      @Override
      public @Nullable Recording next() {
        return recordings.next();
      }

      @Override
      public TranscriptFormat format() {
        return format.get();
      }

      @Override
      public void close() {
        closer.run();
      }
    };
  }
}
