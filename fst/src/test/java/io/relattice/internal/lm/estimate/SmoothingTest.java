package io.relattice.internal.lm.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relattice.internal.lm.BackoffModel;
import io.relattice.internal.log.Log;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Compares the estimator with the textbook formulas, computed by scanning all n-grams. */
class SmoothingTest {
  private static final int ORDER = 3;
  private static final int WORDS = 300;

  private final Vocabulary words = ModelWords.create();
  private final Map<List<Integer>, Integer> occurrences = new HashMap<>();
  private final List<int[]> text = new ArrayList<>();

  SmoothingTest() {
    IntStream.range(0, WORDS).forEach(i -> words.add("w" + i));
    SplittableRandom random = new SplittableRandom(3);
    for (int i = 0; i < 400; i++) {
      int[] sentence =
          random
              .doubles(random.nextInt(9))
              .mapToInt(u -> ModelWords.FIRST_WORD - 1 + (int) Math.pow(WORDS, u))
              .toArray();
      text.add(sentence);
      List<Integer> tokens = marked(sentence);
      for (int end = 2; end <= tokens.size(); end++) {
        for (int start = Math.max(0, end - ORDER); start < end; start++) {
          occurrences.merge(tokens.subList(start, end), 1, Integer::sum);
        }
      }
    }
  }

  private static List<Integer> marked(int[] sentence) {
    return IntStream.concat(
            IntStream.of(ModelWords.SENTENCE_START),
            IntStream.concat(Arrays.stream(sentence), IntStream.of(ModelWords.SENTENCE_END)))
        .boxed()
        .toList();
  }

  private static List<Integer> shorter(List<Integer> ngram) {
    return ngram.subList(1, ngram.size());
  }

  private static List<List<Integer>> siblings(
      List<Integer> ngram, Map<List<Integer>, Integer> counts) {
    int last = ngram.size() - 1;
    return counts.keySet().stream()
        .filter(
            other ->
                other.size() == ngram.size()
                    && other.subList(0, last).equals(ngram.subList(0, last)))
        .toList();
  }

  private static double[] countsOfCounts(int length, Map<List<Integer>, Integer> counts) {
    double[] types = new double[10];
    counts.forEach((ngram, count) -> types[Math.min(9, count)] += ngram.size() == length ? 1 : 0);
    return types;
  }

  private double wittenBell(List<Integer> ngram) {
    if (ngram.isEmpty()) {
      return 1.0 / (WORDS + 1);
    }
    List<List<Integer>> seen = siblings(ngram, occurrences);
    double lower = wittenBell(shorter(ngram));
    return seen.isEmpty()
        ? lower
        : (occurrences.getOrDefault(ngram, 0) + seen.size() * lower)
            / (seen.stream().mapToInt(other -> occurrences.getOrDefault(other, 0)).sum()
                + seen.size());
  }

  private static double kneserNey(List<Integer> ngram, Map<List<Integer>, Integer> counts) {
    if (ngram.isEmpty()) {
      return 1.0 / (WORDS + 1);
    }
    double[] n = countsOfCounts(ngram.size(), counts);
    double y = n[1] / (n[1] + 2 * n[2]);
    double[] discounts = {
      0, 1 - 2 * y * n[2] / n[1], 2 - 3 * y * n[3] / n[2], 3 - 4 * y * n[4] / n[3]
    };
    int[] seen =
        siblings(ngram, counts).stream().mapToInt(other -> counts.getOrDefault(other, 0)).toArray();
    int own = counts.getOrDefault(ngram, 0);
    double lower = kneserNey(shorter(ngram), counts);
    return seen.length == 0
        ? lower
        : (own
                - discounts[Math.min(3, own)]
                + Arrays.stream(seen).mapToDouble(count -> discounts[Math.min(3, count)]).sum()
                    * lower)
            / Arrays.stream(seen).sum();
  }

  private BackoffModel estimate(Smoothing smoothing, int... cutoffs) {
    NgramCounts counts = new NgramCounts(ORDER);
    text.forEach(counts::add);
    return NgramEstimator.estimate(counts, words, smoothing, cutoffs, Log.SILENT);
  }

  private void assertProbabilities(BackoffModel model, ToDoubleFunction<List<Integer>> truth) {
    for (int[] seen : text.subList(0, 12)) {
      for (int[] sentence :
          List.of(seen, IntArrays.reverse(seen.clone()), new int[] {WORDS, WORDS - 1})) {
        List<Integer> tokens = marked(sentence);
        double cost =
            IntStream.rangeClosed(2, tokens.size())
                .mapToDouble(
                    end ->
                        -Math.log(
                            truth.applyAsDouble(tokens.subList(Math.max(0, end - ORDER), end))))
                .sum();
        assertThat(model.costs(new int[][] {sentence})[0]).isCloseTo(cost, within(1e-4));
      }
    }
  }

  @Test
  void wittenBellFollowsItsFormula() {
    assertProbabilities(estimate(Smoothing.WITTEN_BELL), this::wittenBell);
  }

  @Test
  void kneserNeyFollowsItsFormula() {
    Map<List<Integer>, Integer> counts = new HashMap<>();
    occurrences.forEach(
        (ngram, count) -> {
          if (ngram.size() == ORDER || ngram.get(0) == ModelWords.SENTENCE_START) {
            counts.put(ngram, count);
          }
          if (ngram.size() > 1) {
            counts.merge(shorter(ngram), 1, Integer::sum);
          }
        });
    assertProbabilities(estimate(Smoothing.KNESER_NEY), ngram -> kneserNey(ngram, counts));
  }

  @Test
  void katzTakesTheSingletonsMassInProportionToGoodTuring() {
    long[] types = {0, 1000, 300, 130, 70, 45, 31, 23, 18, 90};
    Discounts discounts = Discounts.goodTuring(types);
    double scale = discounts.of(1) / (1 - 2.0 * types[2] / types[1]);
    double taken = 0;
    for (int count = 1; count <= 7; count++) {
      assertThat(discounts.of(count))
          .isCloseTo(
              scale * (count - (count + 1.0) * types[count + 1] / types[count]), within(1e-9));
      taken += types[count] * discounts.of(count);
    }
    assertThat(taken).isCloseTo((double) types[1], within(1e-6));
    assertThat(discounts.of(8)).isZero();
  }

  @ParameterizedTest
  @EnumSource(Smoothing.class)
  void cutoffsLeaveExactlyTheFrequentNgrams(Smoothing smoothing) {
    long frequent =
        occurrences.entrySet().stream()
            .filter(entry -> entry.getKey().size() > 1 && entry.getValue() >= entry.getKey().size())
            .count();
    assertThat(estimate(smoothing, 0, 1, 2).automaton().arcCount()).isEqualTo(frequent + WORDS + 2);
  }
}
