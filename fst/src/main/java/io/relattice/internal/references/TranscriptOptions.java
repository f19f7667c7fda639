package io.relattice.internal.references;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.internal.format.LineIds;
import io.relattice.internal.format.Purpose;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.log.Log;
import io.relattice.internal.utterance.KaldiSegments;
import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.Spaces;
import io.relattice.lattice.Vocabulary;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How transcripts and language model text are read.
 *
 * @param table the lattices' words; its symbol table, if any, names ids and keeps words whole
 * @param fillers no words of a transcript, on either side; language model text keeps them
 * @param segments joins utterances to stm and ctm files, which go by recording
 */
public record TranscriptOptions(
    Vocabulary table,
    Normalization normalization,
    Set<String> fillers,
    LineIds ids,
    @Nullable KaldiSegments segments,
    Charset encoding,
    Log log) {
  private static final Set<String> MARKS = Set.of("<s>", "</s>", "<S>", "</S>", "<eps>");

  public static TranscriptOptions of(Vocabulary table) {
    return new TranscriptOptions(
        table,
        Normalization.NONE,
        ReadOptions.DEFAULT_FILLERS,
        LineIds.EXPECTED,
        null,
        UTF_8,
        Log.SILENT);
  }

  public TranscriptOptions with(Normalization other) {
    return new TranscriptOptions(table, other, fillers, ids, segments, encoding, log);
  }

  public TranscriptOptions with(LineIds other) {
    return new TranscriptOptions(table, normalization, fillers, other, segments, encoding, log);
  }

  public TranscriptOptions with(KaldiSegments other) {
    return new TranscriptOptions(table, normalization, fillers, ids, other, encoding, log);
  }

  public TranscriptOptions with(Log other) {
    return new TranscriptOptions(table, normalization, fillers, ids, segments, encoding, other);
  }

  /**
   * The words of a file go into a vocabulary of their own. Only lattices lose their fillers at
   * once.
   */
  ReadOptions forReading(Purpose purpose) {
    return new ReadOptions(
            table.scratch(),
            purpose == Purpose.SCORING ? fillers : Set.of(),
            false,
            false,
            encoding,
            log)
        .with(purpose, ids);
  }

  /** The words that are compared in place of a word of a transcript or a lattice. */
  public List<String> compared(String token) {
    List<String> words = new ArrayList<>(1);
    for (String word : Spaces.split(token, table)) {
      if (!MARKS.contains(word) && !fillers.contains(word)) {
        words.addAll(normalization.words(word));
      }
    }
    words.removeIf(word -> MARKS.contains(word) || fillers.contains(word));
    return words;
  }
}
