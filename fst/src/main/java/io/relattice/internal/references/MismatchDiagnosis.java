package io.relattice.internal.references;

import io.relattice.error.RelatticeException;
import io.relattice.internal.align.ErrorCounts;
import io.relattice.internal.format.LineIds;
import io.relattice.internal.format.TranscriptFormat;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Tally;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.words.Labels;
import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.Spaces;
import io.relattice.internal.words.WordMapping;
import io.relattice.lattice.Vocabulary;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds out why references and hypotheses share few words, before that shows as a bad WER. */
public final class MismatchDiagnosis {
  /** Far above the unknown words of a recognizer that suits its speech. */
  private static final double UNKNOWN_SHARE = 0.15;

  private static final Pattern WORD =
      Pattern.compile("\\p{P}*+\\p{L}[\\p{L}\\p{M}'’，、。]*+\\p{P}*+");

  private MismatchDiagnosis() {}

  /** Compares references with the words that lattices can hold. */
  static void againstLattices(Transcripts references, TranscriptOptions options, Log log) {
    Vocabulary table = options.table();
    if (!table.hasSymbolTable()
        && table.size() > 1
        && IntStream.range(1, table.size()).mapToObj(table::word).allMatch(Labels::isNumber)
        && !hasOnlyNumbers(references)
        && unknown(references, word -> table.idOf(word) > 0).count() > wordCount(references) / 2) {
      throw new RelatticeException(
          "the lattices hold word ids, but "
              + references.name()
              + " holds words; give the lattices' symbol table with --words words.txt");
    }
    ofReferences(references, options, log);
  }

  /** Looks at the references' ids, and for their words in the symbol table. */
  public static void ofReferences(Transcripts references, TranscriptOptions options, Log log) {
    if (options.ids() == LineIds.EXPECTED) {
      checkIds(references, log);
    }
    if (options.table().hasSymbolTable()) {
      checkTable(references, options, log);
    }
  }

  /** Compares references with hypotheses that have the same ids. */
  public static void againstHypotheses(
      Transcripts references, Transcripts hypotheses, Normalization present, Log log) {
    NormalizationAdvice.of(references, hypotheses, present)
        .ifPresent(advice -> log.warn(advice.describe(references.name(), hypotheses.name())));
    if (hypotheses.usedWords().findAny().isPresent()
        && hasOnlyNumbers(hypotheses)
        && !hasOnlyNumbers(references)) {
      log.warn(
          hypotheses.name()
              + " holds word ids, but the references hold words; give --words words.txt");
    }
    if (!warnIfUnspaced(references, log)) {
      warnIfUnspaced(hypotheses, log);
    }
  }

  /** Warns if what was taken for ids are the first words of the lines. */
  private static void checkIds(Transcripts transcripts, Log log) {
    Set<String> ids = transcripts.marked().keySet();
    Tally words = new Tally();
    ids.stream().filter(WORD.asMatchPredicate()).forEach(words::add);
    if (transcripts.format() == TranscriptFormat.KALDI
        && words.count() > 0.8 * ids.size()
        && ids.stream().anyMatch(id -> id.length() > 1)) {
      log.warn(
          "the utterance ids in "
              + transcripts.name()
              + " look like words ("
              + words.examples()
              + "); if its lines have no ids, --by-line joins them by position");
    }
  }

  private static void checkTable(Transcripts references, TranscriptOptions options, Log log) {
    Vocabulary table = options.table();
    // Words that only case or punctuation keep out are reported as that.
    TranscriptOptions loose =
        options.with(options.normalization().withFold(true).withStripPunctuation(true));
    Set<String> listed = new HashSet<>();
    references.usedWords().filter(word -> Labels.isListed(word, table)).forEach(listed::add);
    if (unknown(references, listed::contains).count() <= UNKNOWN_SHARE * wordCount(references)) {
      return;
    }
    IntStream.range(1, table.size())
        .filter(wordId -> table.labelOf(wordId) != Vocabulary.ABSENT)
        .forEach(wordId -> listed.addAll(loose.compared(table.word(wordId))));
    Tally unknown = unknown(references, word -> listed.containsAll(loose.compared(word)));
    if (unknown.count() > UNKNOWN_SHARE * wordCount(references)) {
      log.warn(
          Decimals.fixed(ErrorCounts.percent(unknown.count(), wordCount(references)), 0)
              + "% of the words in "
              + references.name()
              + " are not in --words, so no lattice has them ("
              + unknown.examples()
              + "); are they from another system, or ids where words belong?");
    }
  }

  private static Tally unknown(Transcripts references, Predicate<String> isKnown) {
    WordMapping known = new WordMapping(references.words(), word -> isKnown.test(word) ? 1 : 0);
    Tally unknown = new Tally();
    wordIds(references)
        .filter(wordId -> known.applyAsInt(wordId) == 0)
        .forEach(wordId -> unknown.add(references.words().word(wordId)));
    return unknown;
  }

  /** Whether its tokens are whole phrases, as in Chinese or Japanese. */
  static boolean isUnspaced(Transcripts transcripts) {
    WordMapping hundredths =
        new WordMapping(transcripts.words(), word -> (int) (100 * Spaces.unspacedWords(word)));
    return wordIds(transcripts).map(hundredths).average().orElse(0) > 100;
  }

  static boolean warnIfUnspaced(Transcripts transcripts, Log log) {
    boolean unspaced = isUnspaced(transcripts);
    if (unspaced) {
      log.warn(
          transcripts.name()
              + " has no spaces between its words, so one wrong character makes a whole phrase"
              + " wrong; --cer counts characters");
    }
    return unspaced;
  }

  private static IntStream wordIds(Transcripts transcripts) {
    return transcripts.byUtterance().values().stream().flatMapToInt(Arrays::stream);
  }

  private static long wordCount(Transcripts transcripts) {
    return transcripts.byUtterance().values().stream().mapToLong(words -> words.length).sum();
  }

  private static boolean hasOnlyNumbers(Transcripts transcripts) {
    return transcripts.usedWords().allMatch(Labels::isNumber);
  }
}
