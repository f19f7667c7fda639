package io.relattice.internal.lm.estimate;

import io.relattice.internal.automaton.AutomatonWriter;
import io.relattice.internal.lm.BackoffModel;
import io.relattice.internal.lm.NgramTable;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Progress;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.sort.LongQueue;
import io.relattice.internal.sort.RecordSorter;
import io.relattice.internal.sort.Scratch;
import io.relattice.internal.sort.SortedRecords;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Estimates a back-off model from sorted streams, in memory that grows only with the vocabulary.
 * Every history's probabilities sum to 1 over the words of the vocabulary and the sentence end, and
 * none is zero, even for a word that the text lacks.
 *
 * <p>Orders are estimated from the lowest, each in the order of its words, which is how the
 * automaton stores them. An n-gram needs the probability and the state of its suffix, so every
 * n-gram sends these to the words that came before it. A stable sort by that one word puts them in
 * the order of the longer n-grams, and the two streams are read side by side.
 */
public final class NgramEstimator {
  static final int STEPS_PER_REPORT = 1 << 12;

  private static final long EMPTY_HISTORY = 0;

  private final Scratch scratch;
  private final CountedOrder[] orders;
  private final Continuations ngrams;
  private final AutomatonWriter automaton;
  private final Progress progress;
  private final int outcomeCount;
  private final int stateBits;
  private final long[] suffixStates;
  // What a suffix sends: the word before it above its state, and its probability.
  private final long[] message = new long[2];
  private @Nullable SortedRecords suffixes;
  // Where the histories of the order at hand back off to.
  private LongQueue failures;
  private long nextState;
  private long start = EMPTY_HISTORY;

  private NgramEstimator(
      CountedOrder[] orders, Vocabulary words, Smoothing smoothing, Scratch scratch, Log log) {
    this.orders = orders;
    this.scratch = scratch;
    outcomeCount = outcomeCount(words);
    stateBits = Long.SIZE - NgramCounter.wordBits(words.size());
    ngrams = new Continuations(smoothing, outcomeCount);
    suffixStates = new long[words.size()];
    automaton =
        new AutomatonWriter(
            words,
            1 + Arrays.stream(orders).mapToLong(CountedOrder::historyCount).sum(),
            Arrays.stream(orders).mapToLong(CountedOrder::keptCount).sum(),
            scratch);
    progress =
        new Progress(
            log, "smoothing n-grams", Arrays.stream(orders).mapToLong(CountedOrder::size).sum());
    failures = new LongQueue(scratch);
    failures.add(EMPTY_HISTORY);
    nextState = 1 + orders[0].size();
  }

  /**
   * A modified Kneser-Ney model of sentences in memory.
   *
   * @param words from {@link ModelWords}; the model keeps it and uses its ids, so it must not grow
   */
  public static BackoffModel kneserNey(int[][] sentences, Vocabulary words, int order, Log log) {
    try (NgramCounts counts = new NgramCounts(order)) {
      Arrays.stream(sentences).forEach(counts::add);
      return estimate(counts, words, Smoothing.KNESER_NEY, new int[0], log);
    }
  }

  /**
   * Estimates a model, and closes the counts. A large model is mapped from a temporary file.
   *
   * @param cutoffs by order from 1, not decreasing: n-grams that occur at most so often are left
   *     out, except unigrams. The last applies to all higher orders.
   */
  public static BackoffModel estimate(
      NgramCounts counts, Vocabulary words, Smoothing smoothing, int[] cutoffs, Log log) {
    try (counts) {
      CountedOrder[] orders = NgramCounter.count(counts, words.size(), smoothing, cutoffs, log);
      List<Discounts> discounts = discounts(orders, smoothing, outcomeCount(words), log);
      NgramEstimator estimator =
          new NgramEstimator(orders, words, smoothing, counts.scratch(), log);
      for (int length = 0; length < orders.length; length++) {
        estimator.addHistories(length, discounts.get(length));
      }
      log.detail(
          "temporary files: " + Decimals.grouped(counts.scratch().diskBytes() >> 20) + " MB");
      return new BackoffModel(
          estimator.automaton.build(estimator.start),
          counts.order(),
          ModelWords.unknownWordId(words));
    }
  }

  /** The words and the sentence end. */
  private static int outcomeCount(Vocabulary words) {
    return words.size() - ModelWords.SENTENCE_END;
  }

  private static List<Discounts> discounts(
      CountedOrder[] orders, Smoothing smoothing, int outcomeCount, Log log) {
    List<Discounts> byOrder = new ArrayList<>();
    List<String> undefined = new ArrayList<>();
    for (int n = 1; n <= orders.length; n++) {
      long[] types = orders[n - 1].countsOfCounts;
      long distinct = Arrays.stream(types).sum();
      if (distinct == 0
          || smoothing == Smoothing.WITTEN_BELL
          || (smoothing == Smoothing.KATZ && n == 1 && distinct == outcomeCount)) {
        byOrder.add(Discounts.NONE);
      } else {
        byOrder.add(
            smoothing == Smoothing.KATZ ? Discounts.goodTuring(types) : Discounts.kneserNey(types));
      }
      if (byOrder.get(n - 1).isFallback()) {
        undefined.add(n + "-grams");
      }
    }
    if (!undefined.isEmpty()) {
      log.warn(
          "the text is too small or too regular to estimate the discounts of "
              + String.join(", ", undefined)
              + (smoothing == Smoothing.KATZ
                  ? "; each count is lowered by 0.5 instead"
                  : "; counts of 1, 2 and more are lowered by 0.5, 1 and 1.5 instead"));
    }
    return byOrder;
  }

  /** Writes the states of all histories of one length, with their arcs. */
  private void addHistories(int length, Discounts discounts) {
    CountedOrder order = orders[length];
    long longerCount = length + 1 < orders.length ? orders[length + 1].size() : 0;
    RecordSorter messages =
        new RecordSorter(scratch, message.length, Long.SIZE - stateBits, longerCount);
    LongQueue longerFailures = new LongQueue(scratch);
    long unreported = 0;
    while (order.next(ngrams)) {
      readSuffixes();
      double backoff = ngrams.smooth(discounts);
      if (ngrams.keptCount() > 0) {
        automaton.addState(
            ngrams.keptCount(), failures.remove(), length == 0 ? 0 : NgramTable.cost(backoff));
      }
      addArcs(order.wordsBefore, messages, longerFailures);
      if ((unreported += ngrams.size) >= STEPS_PER_REPORT) {
        progress.advance(unreported);
        unreported = 0;
      }
    }
    failures = longerFailures;
    suffixes = messages.sorted();
  }

  private void readSuffixes() {
    if (suffixes == null) {
      Arrays.fill(ngrams.lowerProbabilities, 1.0 / outcomeCount);
      return;
    }
    for (int i = 0; i < ngrams.size && suffixes.next(message); i++) {
      suffixStates[i] = message[0] & ((1L << stateBits) - 1);
      ngrams.lowerProbabilities[i] = Double.longBitsToDouble(message[1]);
    }
  }

  private void addArcs(LongQueue wordsBefore, RecordSorter messages, LongQueue longerFailures) {
    for (int i = 0; i < ngrams.size; i++) {
      // An n-gram that nothing continues shares the state of its suffix.
      long state = suffixStates[i];
      if (ngrams.keptAfter[i] > 0) {
        longerFailures.add(state);
        state = nextState;
        nextState += 1 + ngrams.keptAfter[i];
      }
      int wordId = ngrams.wordIds[i];
      if (wordId == ModelWords.SENTENCE_START) {
        start = state;
        automaton.addArc(wordId, state, NgramTable.NEVER);
      } else if (!ngrams.cut[i]) {
        automaton.addArc(wordId, state, NgramTable.cost(ngrams.probabilities[i]));
      }
      message[1] = Double.doubleToRawLongBits(ngrams.probabilities[i]);
      for (int left = ngrams.wordsBefore[i]; left > 0; left--) {
        message[0] = wordsBefore.remove() << stateBits | state;
        messages.add(message);
      }
    }
  }
}
