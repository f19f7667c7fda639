package io.relattice.internal.references;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.internal.archive.TranscriptSource;
import io.relattice.internal.format.Purpose;
import io.relattice.internal.format.TranscriptFormat;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.utterance.Markup;
import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.WordExpansion;
import io.relattice.lattice.Vocabulary;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Word sequences by utterance id, in file order. Those of an stm or ctm file are whole recordings,
 * and also come with their times. Those of a file without ids are numbered from 1.
 */
public final class Transcripts {
  /**
   * What is known of the files that transcripts came from.
   *
   * @param fileNames for each recording that was alone in a file of a folder, that file's name
   *     without extensions
   */
  record Origin(
      String name, TranscriptFormat format, boolean hasIds, Map<String, String> fileNames) {}

  private final Origin origin;
  private final Vocabulary words;
  private final Map<String, int[]> marked;
  private final Map<String, int[]> byUtterance;
  private final List<TimedPart> timed;
  private final @Nullable Transcripts asOneRecording;

  /** Transcripts whose word ids refer to {@code words}; they may have {@link Markup}. */
  public Transcripts(String name, Vocabulary words, Map<String, int[]> marked) {
    this(new Origin(name, TranscriptFormat.KALDI, true, Map.of()), words, marked, List.of(), null);
  }

  /** {@code asOneRecording} is the other reading of a file whose ids may be its first words. */
  Transcripts(
      Origin origin,
      Vocabulary words,
      Map<String, int[]> marked,
      List<TimedPart> timed,
      @Nullable Transcripts asOneRecording) {
    this.origin = origin;
    this.words = words;
    this.marked = Collections.unmodifiableMap(marked);
    this.timed = timed;
    this.asOneRecording = asOneRecording;
    byUtterance =
        marked.values().stream().allMatch(Markup::isPlain)
            ? this.marked
            : Collections.unmodifiableMap(mapValues(marked, Markup::firstReading));
  }

  /** Reads references, folded or as they are, and adds their words to {@code words}. */
  public static Transcripts read(ByteInput input, Vocabulary words, boolean fold) {
    TranscriptOptions options =
        TranscriptOptions.of(new Vocabulary()).with(Normalization.NONE.withFold(fold));
    return read(TranscriptSource.of(input), words, Purpose.REFERENCES, options);
  }

  /** Reads transcripts of any format, normalizes them, and adds their words to {@code words}. */
  public static Transcripts read(
      TranscriptSource source, Vocabulary words, Purpose purpose, TranscriptOptions options) {
    return readAsWritten(source, purpose, options).respelled(options::compared, words);
  }

  /** Reads transcripts without normalizing them, into a vocabulary of their own. */
  public static Transcripts readAsWritten(
      TranscriptSource source, Purpose purpose, TranscriptOptions options) {
    return TranscriptCollector.read(source, purpose, options).withWordsOf(options.table());
  }

  /** The file's name, for messages. */
  public String name() {
    return origin.name;
  }

  public Vocabulary words() {
    return words;
  }

  public TranscriptFormat format() {
    return origin.format;
  }

  public boolean hasIds() {
    return origin.hasIds;
  }

  Map<String, String> fileNames() {
    return origin.fileNames;
  }

  /** The whole text under the file's name, if what was taken for ids may be first words. */
  Optional<Transcripts> asOneRecording() {
    return Optional.ofNullable(asOneRecording);
  }

  /** The words of each utterance; of alternatives, the first. */
  public Map<String, int[]> byUtterance() {
    return byUtterance;
  }

  /** The words of each utterance with their {@link Markup}. */
  public Map<String, int[]> marked() {
    return marked;
  }

  /** The segments of an stm file or the words of a ctm file; else empty. */
  public List<TimedPart> timed() {
    return timed;
  }

  /** Other utterances, as if from the same file. */
  public Transcripts with(Map<String, int[]> other) {
    return new Transcripts(
        new Origin(origin.name, origin.format, true, origin.fileNames),
        words,
        other,
        List.of(),
        null);
  }

  /** The words that occur. */
  public Stream<String> usedWords() {
    return marked.values().stream()
        .flatMapToInt(Arrays::stream)
        .filter(token -> token >= 0)
        .distinct()
        .mapToObj(words::word);
  }

  /** The transcripts with each word replaced by none, one or several of {@code target}. */
  public Transcripts respelled(Function<String, List<String>> spelling, Vocabulary target) {
    UnaryOperator<int[]> respell = WordExpansion.of(words, spelling, target::add)::expand;
    return new Transcripts(
        origin,
        target,
        mapValues(marked, respell),
        timed.stream()
            .map(part -> new TimedPart(part.span(), respell.apply(part.marked()), part.ignored()))
            .toList(),
        asOneRecording == null ? null : asOneRecording.respelled(spelling, target));
  }

  /**
   * The transcripts with words for ids, as {@code int2sym.pl} gives them, if they hold only ids of
   * the table, and it does not have them all as words. Else they stay as they are.
   */
  private Transcripts withWordsOf(Vocabulary table) {
    if (!table.hasSymbolTable()
        || !usedWords().allMatch(word -> idOfLabel(word, table) != Vocabulary.ABSENT)
        || usedWords().allMatch(word -> table.idOf(word) != Vocabulary.ABSENT)) {
      return this;
    }
    return new Transcripts(origin, words, marked, timed, null)
        .respelled(label -> List.of(table.word(idOfLabel(label, table))), words);
  }

  private static int idOfLabel(String word, Vocabulary table) {
    byte[] digits = word.getBytes(UTF_8);
    return table.idOfLabel(Decimals.parseNatural(digits, 0, digits.length));
  }

  /** A line of Kaldi text. */
  public static String line(String id, Vocabulary words, int[] wordIds) {
    StringBuilder line = new StringBuilder(id);
    for (int wordId : wordIds) {
      line.append(' ').append(words.word(wordId));
    }
    return line.append('\n').toString();
  }

  /** A line of an sclite trn file. */
  public static String trnLine(String id, Vocabulary words, int[] wordIds) {
    StringBuilder line = new StringBuilder();
    for (int wordId : wordIds) {
      line.append(words.word(wordId)).append(' ');
    }
    return line.append('(').append(id).append(")\n").toString();
  }

  private static Map<String, int[]> mapValues(Map<String, int[]> map, UnaryOperator<int[]> change) {
    Map<String, int[]> changed = new LinkedHashMap<>();
    map.forEach((id, tokens) -> changed.put(id, change.apply(tokens)));
    return changed;
  }
}
