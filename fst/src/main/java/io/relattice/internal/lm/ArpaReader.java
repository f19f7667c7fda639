package io.relattice.internal.lm;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.error.RelatticeException;
import io.relattice.internal.automaton.NgramTrie;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.log.Failures;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Progress;
import io.relattice.internal.log.Tally;
import io.relattice.internal.parallel.OrderedPipeline;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.Vocabulary;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Reads a model in ARPA format. One thread parses while another files the n-grams. */
public final class ArpaReader {
  private static final Pattern MARK =
      Pattern.compile(
          "^[ \\t]*\\\\(data\\\\|1-grams:)[ \\t]*$", Pattern.MULTILINE | Pattern.CASE_INSENSITIVE);
  private static final String SPHINX = "CMU Sphinx; convert it with sphinx_lm_convert -ofmt arpa";
  private static final Map<String, String> FOREIGN =
      Map.of(
          "SRILM_BINARY_NGRAM",
          "SRILM; convert it with ngram -write-lm",
          "Darpa Trigram LM",
          SPHINX,
          "Trie Language Model",
          SPHINX);
  private static final int FOREIGN_HEAD_BYTES = 64;
  // The header's counts are believed only up to this multiple of what has really been read.
  private static final long TRUST = 16;

  private final Vocabulary words = ModelWords.create();
  private final NgramTable table = new NgramTable(words, new NgramTrie());
  private final Tally repeated = new Tally();
  private final ArpaParser parser;
  private final Progress progress;
  private long reserved;

  private ArpaReader(ByteInput input, Log log) {
    parser = new ArpaParser(input, words);
    progress = new Progress(log, "reading n-grams", parser.declaredCount());
  }

  /** Whether the start of a file looks like ARPA, or like a toolkit's binary form of it. */
  public static boolean matches(String head) {
    return MARK.matcher(head).find() || foreignFormat(head).isPresent();
  }

  public static BackoffModel read(ByteInput input, int threads, Log log) {
    Optional<String> foreign = foreignFormat(new String(input.head(FOREIGN_HEAD_BYTES), UTF_8));
    if (foreign.isPresent()) {
      throw new RelatticeException(input.name() + ": is in the binary format of " + foreign.get());
    }
    ArpaReader reader = new ArpaReader(input, log);
    OrderedPipeline.run(reader.parser, Math.min(2, threads), Function::identity, reader::add);
    return reader.finish(input.name(), log);
  }

  private static Optional<String> foreignFormat(String head) {
    return FOREIGN.entrySet().stream()
        .filter(
            format ->
                head.startsWith(format.getKey()) || head.startsWith(format.getKey(), Integer.BYTES))
        .map(Map.Entry::getValue)
        .findFirst();
  }

  private void add(ArpaParser.Batch batch) {
    progress.advance(batch.size);
    NgramTrie trie = table.ngrams();
    if (trie.size() + batch.size > reserved && reserved < parser.declaredCount()) {
      reserved = Math.min(parser.declaredCount(), TRUST * (trie.size() + batch.size));
      table.reserve((int) Math.min(1 << 30, reserved));
    }
    // Going a word at a time through the whole batch lets the cache misses overlap.
    int[] ngrams = new int[batch.size];
    for (int position = 0; position < batch.order; position++) {
      for (int i = 0; i < ngrams.length; i++) {
        ngrams[i] = trie.add(ngrams[i], batch.wordIds[i * batch.order + position]);
      }
    }
    for (int i = 0; i < ngrams.length; i++) {
      if (!table.put(ngrams[i], batch.costs[i], batch.backoffCosts[i])) {
        repeated.add(Failures.quote(String.join(" ", words.words(trie.wordIds(ngrams[i])))));
      }
    }
  }

  private BackoffModel finish(String name, Log log) {
    if (table.ngrams().size() == 1) {
      throw new RelatticeException(name + ": has no n-grams");
    }
    parser.report(log);
    repeated.warn(log, "repeated n-gram", "in " + name + ", where the first entry counts");
    if (!table.hasUnigram(ModelWords.SENTENCE_START)) {
      log.warn(
          name
              + ": has no unigram <s>; sentences start without a history unless longer n-grams have"
              + " one");
    }
    if (!table.hasUnigram(ModelWords.SENTENCE_END)) {
      log.warn(name + ": has no unigram </s>; it is given probability 1");
    }
    Tally unlisted = new Tally();
    for (int wordId = ModelWords.FIRST_WORD; wordId < words.size(); wordId++) {
      if (!table.hasUnigram(wordId)) {
        unlisted.add(words.word(wordId));
      }
    }
    unlisted.warn(
        log, "word", "in " + name + " without a unigram, which gets an unknown word's cost");
    log.progress("compiling n-grams", Double.NaN);
    return table.compile(parser.declaredOrder(), ModelWords.unknownWordId(words));
  }
}
