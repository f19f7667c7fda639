package io.relattice.internal.lm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.lm.estimate.NgramCounts;
import io.relattice.internal.lm.estimate.NgramEstimator;
import io.relattice.internal.lm.estimate.Smoothing;
import io.relattice.internal.log.Log;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.IncrementalModel.Scorer;
import io.relattice.testing.SharedData;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class EntropyPrunerTest {
  private static final List<String> OUTCOMES = List.of("</s>", "a", "b", "c", "d");

  private static BackoffModel estimated(SplittableRandom random, Smoothing smoothing) {
    Vocabulary words = ModelWords.create();
    NaiveBackoff.WORDS.forEach(words::add);
    NgramCounts counts = new NgramCounts(2 + random.nextInt(3));
    for (int i = random.nextInt(30); i >= 0; i--) {
      counts.add(NaiveBackoff.sentence(random).stream().mapToInt(words::idOf).toArray());
    }
    return NgramEstimator.estimate(counts, words, smoothing, new int[0], Log.SILENT);
  }

  private static NaiveBackoff listed(BackoffModel model) {
    return NaiveBackoff.parse(
        new String(NaiveBackoff.exported(model, "arpa").head(1 << 16), UTF_8));
  }

  private static double probability(NaiveBackoff model, List<String> history, String word) {
    return Math.pow(10, model.log10Prob(Stream.concat(history.stream(), Stream.of(word)).toList()));
  }

  /** Takes the n-gram out, normalizes its history again, and compares the two word by word. */
  private static double worth(NaiveBackoff model, List<String> ngram) {
    List<String> history = ngram.subList(0, ngram.size() - 1);
    List<String> backingOff =
        OUTCOMES.stream()
            .filter(
                word -> {
                  List<String> sibling = Stream.concat(history.stream(), Stream.of(word)).toList();
                  return sibling.equals(ngram) || !model.log10Probs.containsKey(sibling);
                })
            .toList();
    List<String> shorter = history.subList(1, history.size());
    double backoff =
        backingOff.stream().mapToDouble(word -> probability(model, history, word)).sum()
            / backingOff.stream().mapToDouble(word -> probability(model, shorter, word)).sum();
    double entropy = 0;
    for (String word : backingOff) {
      double before = probability(model, history, word);
      entropy += before * Math.log(before / (backoff * probability(model, shorter, word)));
    }
    for (int i = 0; i < history.size(); i++) {
      entropy *= probability(model, history.subList(0, i), history.get(i).replace("<s>", "</s>"));
    }
    return Math.expm1(entropy);
  }

  /** For each n-gram beyond the unigrams, the most that it or one that holds it is worth. */
  private static Map<List<String>, Double> claims(NaiveBackoff model) {
    Map<List<String>, Double> claims = new HashMap<>();
    for (List<String> ngram : model.log10Probs.keySet()) {
      for (int from = 0; from < ngram.size(); from++) {
        for (int to = from + 2; to <= ngram.size(); to++) {
          claims.merge(ngram.subList(from, to), worth(model, ngram), Math::max);
        }
      }
    }
    return claims;
  }

  private static void assertSumsToOne(BackoffModel model) {
    Scorer scorer = model.scorer();
    for (long state = 0; state >= 0; state = model.automaton().stateAfter(state)) {
      double sum = 0;
      for (int wordId = ModelWords.SENTENCE_END; wordId < model.words().size(); wordId++) {
        sum += Math.exp(-scorer.advance(state, wordId));
      }
      assertThat(sum).isCloseTo(1, within(1e-5));
    }
  }

  /** Checks all but the n-grams that are within rounding of the threshold. */
  private static void assertPruned(NaiveBackoff whole, BackoffModel pruned, double threshold) {
    NaiveBackoff kept = listed(pruned);
    claims(whole)
        .forEach(
            (ngram, claim) -> {
              if (Math.abs(claim - threshold) > 1e-3 * threshold + 1e-7) {
                assertThat(kept.log10Probs.containsKey(ngram))
                    .as("%s, worth %s", ngram, claim)
                    .isEqualTo(claim > threshold);
              }
            });
    kept.log10Probs.forEach(
        (ngram, log10Prob) ->
            assertThat(log10Prob).isCloseTo(whole.log10Probs.get(ngram), within(1e-5)));
    assertSumsToOne(pruned);
    SplittableRandom random = new SplittableRandom(0);
    for (int i = 0; i < 10; i++) {
      List<String> sentence = NaiveBackoff.sentence(random);
      assertThat(NaiveBackoff.costIn(pruned, sentence))
          .isCloseTo(kept.cost(sentence), within(1e-4));
    }
  }

  @Property(tries = 100, seed = "1")
  void aThresholdKeepsWhatBruteForceDoes(
      @ForAll long seed, @ForAll Smoothing smoothing, @ForAll boolean fromFst) {
    SplittableRandom random = new SplittableRandom(seed);
    BackoffModel model = estimated(random, smoothing);
    BackoffModel given =
        fromFst
            ? FstModelReader.read(NaiveBackoff.exported(model, "openfst"), new Vocabulary())
            : model;
    double threshold = Math.pow(10, random.nextDouble(-4, -1.5));
    assertPruned(
        listed(model),
        EntropyPruner.prune(given, threshold, Long.MAX_VALUE, Log.SILENT),
        threshold);
  }

  @Property(tries = 100, seed = "2")
  void aSizeKeepsExactlySoManyOfTheBest(@ForAll long seed, @ForAll Smoothing smoothing) {
    SplittableRandom random = new SplittableRandom(seed);
    BackoffModel model = estimated(random, smoothing);
    NaiveBackoff whole = listed(model);
    List<Double> ranked =
        claims(whole).values().stream().sorted(Comparator.reverseOrder()).toList();
    int room = random.nextInt(ranked.size());
    int size = OUTCOMES.size() + 1 + room;
    BackoffModel pruned = EntropyPruner.prune(model, 0, size, Log.SILENT);

    assertPruned(whole, pruned, ranked.get(room));
    BackoffModel reread = ArpaReader.read(NaiveBackoff.exported(pruned, "arpa"), 1, Log.SILENT);
    assertThat(reread.automaton().arcCount()).isEqualTo(size);
  }

  @Test
  void theStricterLimitHoldsAndUnigramsAlwaysStay() {
    BackoffModel model = estimated(new SplittableRandom(3), Smoothing.KATZ);
    List<String> warnings = new ArrayList<>();
    Log log = Log.warningsTo(warnings::add);
    assertThat(EntropyPruner.prune(model, 1e-9, 10, log).automaton().arcCount()).isEqualTo(10);
    assertThat(EntropyPruner.prune(model, 9, 10, log).order()).isEqualTo(1);
    assertThat(EntropyPruner.prune(model, 0, Long.MAX_VALUE, log).description())
        .isEqualTo(model.description());
    assertThat(warnings).isEmpty();
    assertThat(EntropyPruner.prune(model, 0, 2, log).automaton().arcCount()).isEqualTo(6);
    assertThat(warnings).singleElement().asString().contains("all 6 unigrams");
  }

  @Test
  void otherToolkitsModelsSumToOneOncePruned() {
    try (ByteInput input = ByteInput.open(SharedData.path("wild/indonesian/lm.arpa"))) {
      assertSumsToOne(
          EntropyPruner.prune(
              ArpaReader.read(input, 1, Log.SILENT), 1e-4, Long.MAX_VALUE, Log.SILENT));
    }
  }
}
