package io.relattice.internal.wsme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.relattice.error.RelatticeException;
import io.relattice.internal.log.Log;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SamplingTest {
  private static final int COUNT = 20_000;
  // In standard deviations of Pearson's statistic.
  private static final double FITS = 3;
  private static final double FAILS = 10;

  private final SmallLanguage language = new SmallLanguage();
  private final Target target = language.target(Double.POSITIVE_INFINITY);

  @ParameterizedTest
  @ValueSource(doubles = {Double.POSITIVE_INFINITY, 1.3})
  void perfectSamplesFitUnderTheDerivedBoundAndUnderACeiling(double ceiling) {
    Target bounded = language.target(ceiling);

    assertThat(language.misfit(bounded, perfect(bounded, COUNT, Sampler.DEFAULT_BUDGET, 2)))
        .isLessThan(FITS);
  }

  @Test
  void anUnconvergedChainFailsTheSameTest() {
    List<int[]> samples = new ArrayList<>();
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < COUNT; i++) {
      new IndependenceChain(target, random, 1).run(1, 3, samples::add);
    }

    assertThat(language.misfit(target, samples)).isGreaterThan(FAILS);
  }

  @Test
  void aLongChainPassesIt() {
    List<int[]> samples = new ArrayList<>();
    new IndependenceChain(target, new SplittableRandom(1), 2).run(COUNT, 25, samples::add);

    assertThat(language.misfit(target, samples)).isLessThan(FITS);
  }

  @Test
  void perfectSamplesDoNotDependOnThreads() {
    assertThat(perfect(target, 300, 10_000, 3))
        .containsExactlyElementsOf(perfect(target, 300, 10_000, 1));
  }

  @Test
  void refusesToStartWhatWouldExceedTheBudget() {
    assertThatThrownBy(() -> perfect(target, 1, 50, 1))
        .isInstanceOf(RelatticeException.class)
        .hasMessageContainingAll(
            "would exceed its budget of 50 steps", "--max-boost", "--sampler imh");
  }

  @Test
  void failsRatherThanCutASampleShortWhenZMisleads() {
    PerfectSampler sampler = new PerfectSampler(target, target.upperBound(), 20);

    assertThatThrownBy(() -> sampler.run(100, new SplittableRandom(1), 1, sample -> {}))
        .hasMessageContaining("exceeded its budget");
  }

  @Test
  void theDerivedBoundHoldsForEverySentence() {
    SentenceFeatures features =
        language.features("w+ws+w2-4w0", new int[] {1, 3, 7}, "ad", "ae", "bg");
    SplittableRandom random = new SplittableRandom(1);
    int finite = 0;
    for (int trial = 0; trial < 500; trial++) {
      double[] weights =
          random.doubles(features.size()).map(u -> u < 0.015 ? 200 * u : -0.01 * u).toArray();
      Target some = new Target(language.prior, features, weights, Double.POSITIVE_INFINITY);
      assertThat(
              Arrays.stream(language.sentences)
                  .mapToDouble(some.newProbe()::potential)
                  .max()
                  .orElseThrow())
          .isLessThanOrEqualTo(some.upperBound());
      finite += Double.isFinite(some.upperBound()) ? 1 : 0;
    }

    assertThat(finite).isBetween(50, 450);
  }

  @Test
  void zLiesWithinItsStatedErrorAsOftenAsStated() {
    double truth = language.logZ(target);
    SplittableRandom random = new SplittableRandom(1);
    List<Normalizer> estimates =
        Stream.generate(() -> Normalizer.estimate(target, 1000, random, 1, Log.SILENT))
            .limit(200)
            .toList();

    assertThat(
            estimates.stream()
                .filter(
                    z ->
                        truth >= z.logZ() - z.marginBelow()
                            && truth <= z.logZ() + z.marginAbove(target.upperBound())))
        .hasSizeGreaterThanOrEqualTo(185);
    assertThat(
            estimates.stream()
                .mapToDouble(z -> Math.pow((z.logZ() - truth) / z.standardError(), 2))
                .average()
                .orElseThrow())
        .isBetween(0.75, 1.3);
  }

  @Test
  void theIntervalAllowsForASentenceThatNoSampleMet() {
    Target spiked =
        new Target(
            language.prior,
            language.features("", new int[] {0}),
            new double[] {9},
            Double.POSITIVE_INFINITY);
    Normalizer estimate = Normalizer.estimate(spiked, 20, new SplittableRandom(1), 1, Log.SILENT);

    assertThat(estimate.standardError()).isZero();
    assertThat(language.logZ(spiked))
        .isBetween(
            estimate.logZ() + 1, estimate.logZ() + estimate.marginAbove(spiked.upperBound()));
  }

  @Test
  void theCeilingLimitsTheBoost() {
    Target limited =
        target.withCeiling(Ceiling.fit(target, 2, 20_000, new SplittableRandom(1), 1).potential());

    assertThat(Math.exp(limited.ceiling - language.logZ(limited))).isCloseTo(2, within(0.05));
  }

  private List<int[]> perfect(Target from, int count, int budget, int threads) {
    List<int[]> samples = new ArrayList<>();
    new PerfectSampler(from, language.logZ(from), budget)
        .run(count, new SplittableRandom(1), threads, samples::add);
    return samples;
  }
}
