package io.relattice.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.internal.log.Log;
import io.relattice.lattice.Vocabulary;
import java.nio.charset.Charset;
import java.util.Set;

/**
 * How recordings are read.
 *
 * @param words names the labels in the files, and takes in the words that they spell out
 * @param fillers sentence marks and fillers, which are read as epsilon
 * @param alignments whether to keep alignments, which only writing and timing need
 * @param allowPipes whether an scp file may run commands
 */
public record ReadOptions(
    Vocabulary words,
    Set<String> fillers,
    boolean alignments,
    boolean allowPipes,
    Charset encoding,
    Log log,
    InputLayout layout,
    Purpose purpose,
    LineIds ids) {
  /** The one default filler that a language model may have as a word. */
  public static final String SILENCE = "<sil>";

  public static final Set<String> DEFAULT_FILLERS =
      Set.of(
          "<s>",
          "</s>",
          SILENCE,
          "!NULL",
          "!SENT_START",
          "!SENT_END",
          "!ENTER",
          "!EXIT",
          "SENT-START",
          "SENT-END");

  public ReadOptions(
      Vocabulary words,
      Set<String> fillers,
      boolean alignments,
      boolean allowPipes,
      Charset encoding,
      Log log) {
    this(
        words,
        fillers,
        alignments,
        allowPipes,
        encoding,
        log,
        InputLayout.BY_CONTENT,
        Purpose.DECODING,
        LineIds.EXPECTED);
  }

  /**
   * Whether the user left the fillers alone, though {@code <sil>} may have been taken for a word.
   */
  public boolean hasDefaultFillers() {
    return DEFAULT_FILLERS.containsAll(fillers)
        && DEFAULT_FILLERS.stream()
            .allMatch(word -> word.equals(SILENCE) || fillers.contains(word));
  }

  public ReadOptions with(InputLayout other) {
    return new ReadOptions(
        words, fillers, alignments, allowPipes, encoding, log, other, purpose, ids);
  }

  public ReadOptions with(Purpose otherPurpose, LineIds otherIds) {
    return new ReadOptions(
        words, fillers, alignments, allowPipes, encoding, log, layout, otherPurpose, otherIds);
  }

  public ReadOptions with(Log other) {
    return new ReadOptions(
        words, fillers, alignments, allowPipes, encoding, other, layout, purpose, ids);
  }

  public ReadOptions with(Charset other) {
    return new ReadOptions(
        words, fillers, alignments, allowPipes, other, log, layout, purpose, ids);
  }

  public boolean isDecoding() {
    return purpose == Purpose.DECODING;
  }

  /** Keeps alignments, and runs no commands. */
  public static ReadOptions of(Vocabulary words) {
    return new ReadOptions(words, DEFAULT_FILLERS, true, false, UTF_8, Log.SILENT);
  }
}
