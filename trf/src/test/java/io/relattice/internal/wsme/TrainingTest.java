package io.relattice.internal.wsme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Log;
import io.relattice.testing.Mutations;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrainingTest {
  private final SmallLanguage language = new SmallLanguage();

  @ParameterizedTest
  @CsvSource({
    "GRADIENT, IMH, 30000",
    "IIS, IMH, 30000",
    "GRADIENT, PERFECT, 6000",
    "IIS, PERFECT, 6000"
  })
  void recoversKnownWeights(WsmeSettings.Method method, Sampler sampler, int samples) {
    Target truth =
        new Target(
            language.prior,
            language.features("", new int[0], "ae", "bg", "cf"),
            new double[] {0.9, -1, 0.5},
            Double.POSITIVE_INFINITY);

    WholeSentenceModel model =
        train(
            truth,
            settings("triggers", method, sampler, samples, 100, 3, Double.POSITIVE_INFINITY));

    // Seven words make ten triggers; the others must stay out, or end near 0.
    Target.Probe trained = model.target().newProbe();
    for (int first = 0; first < 4; first++) {
      for (int second = first + Triggers.NEAREST; second < 7; second++) {
        int[] pairAlone = {
          language.word((char) ('a' + first)), -1, -1, language.word((char) ('a' + second))
        };
        assertThat(trained.potential(pairAlone))
            .isCloseTo(truth.newProbe().potential(pairAlone), within(0.07));
      }
    }
    assertThat(Arrays.stream(model.costs(language.sentences)).map(cost -> Math.exp(-cost)).sum())
        .isCloseTo(1, within(0.02));
  }

  @Test
  void choosesNothingThatThePriorAlreadyPredicts() {
    Target prior = new Target(language.prior, language.features("", new int[0]), new double[0], 0);

    assertThat(
            train(
                    prior,
                    settings(
                        FeatureKinds.DEFAULT,
                        WsmeSettings.Method.GRADIENT,
                        Sampler.IMH,
                        5000,
                        100,
                        4.5,
                        Double.POSITIVE_INFINITY))
                .target()
                .weights)
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"GRADIENT", "IIS"})
  void keepsToTheLimitsOnFeaturesAndWeights(WsmeSettings.Method method) {
    Target trained =
        train(
                language.target(Double.POSITIVE_INFINITY),
                settings("triggers+length", method, Sampler.IMH, 3000, 3, 3, 0.25))
            .target();

    assertThat(Arrays.stream(trained.weights).map(Math::abs).max().orElseThrow())
        .isCloseTo(0.25, within(1e-12));
    assertThat(trained.weights).hasSize(3);
    assertThat(trained.upperBound()).isLessThanOrEqualTo(0.75);
  }

  @Test
  void theSampledLikelihoodIsExactOnAnExactSampleAndScalingNeverLowersIt() {
    SentenceFeatures features = language.features("w1w0", new int[] {2, 6}, "ae", "bg", "ag");
    Target start =
        new Target(language.prior, features, new double[features.size()], Double.POSITIVE_INFINITY);
    int[][] text = language.typicalText(language.target(Double.POSITIVE_INFINITY), 2000);
    FeatureRows exact = new FeatureRows(Sample.ofText(language.sentences, start), features, 1);
    System.arraycopy(language.probabilities(start), 0, exact.shares, 0, exact.shares.length);
    SampledLikelihood likelihood =
        new SampledLikelihood(
            new FeatureRows(Sample.ofText(text, start), features, 1),
            exact,
            start.weights,
            1,
            Double.POSITIVE_INFINITY);
    double[] gradient = new double[features.size()];
    double[] weights = start.weights;
    for (int step = 0; step < 20; step++) {
      double before = loss(features, weights, text);
      weights = IterativeScaling.step(likelihood, weights);
      assertThat(likelihood.evaluate(weights, gradient))
          .isCloseTo(loss(features, weights, text), within(1e-8))
          .isLessThan(before);
    }
    for (int feature = 0; feature < weights.length; feature++) {
      double[] moved = weights.clone();
      moved[feature] += 1e-6;
      assertThat(gradient[feature])
          .isCloseTo(
              (loss(features, moved, text) - loss(features, weights, text)) / 1e-6, within(1e-5));
    }
  }

  @Test
  void triggersAreThePairsOfMostMutualInformation() {
    SplittableRandom random = new SplittableRandom(1);
    int[][] text =
        Stream.generate(() -> random.ints(random.nextInt(60), 3, 23).toArray())
            .limit(60)
            .toArray(int[][]::new);
    List<Long> pairs =
        IntStream.range(0, 400)
            .mapToObj(i -> Triggers.pair(3 + i / 20, 3 + i % 20))
            .sorted(
                Comparator.comparingDouble(
                    pair -> -information(text, (int) (pair >> 32), pair.intValue())))
            .toList();

    Triggers found = TriggerSearch.find(text, text.length, 23, 1, 15);

    assertThat(
            IntStream.range(0, found.size())
                .mapToObj(i -> Triggers.pair(found.first(i), found.second(i))))
        .containsExactlyInAnyOrderElementsOf(pairs.subList(0, 15));
  }

  @Test
  void aSentenceHasATriggerOnceAndOnlyWithinItsReach() {
    Target.Probe probe =
        new Target(
                language.prior,
                language.features("", new int[0], "ab"),
                new double[] {1},
                Double.POSITIVE_INFINITY)
            .newProbe();

    assertThat(
            Stream.of(
                    "acb",
                    "accb",
                    "aaccbb",
                    "bcca",
                    "a" + "c".repeat(39) + "b",
                    "a" + "c".repeat(40) + "b")
                .map(
                    text ->
                        probe.potential(
                            text.chars().map(letter -> language.word((char) letter)).toArray())))
        .containsExactly(0.0, 1.0, 1.0, 0.0, 1.0, 0.0);
  }

  @Test
  void survivesDamageToItsSection() {
    SentenceFeatures features = language.features("w1w0", new int[] {2, 6}, "ae");
    ByteOutput section = new ByteOutput();
    new WholeSentenceModel(
            new Target(language.prior, features, new double[features.size()], 1),
            new Normalizer(0, 0, 1, 1))
        .writeOwnSection(section);

    Mutations.assertHandled(
        section.toByteArray(),
        1000,
        bytes ->
            WholeSentenceModel.read(language.prior, ByteInput.of("damaged", bytes))
                .costs(language.sentences));
  }

  private static double information(int[][] text, int first, int second) {
    double[][] table = new double[2][2];
    for (int[] sentence : text) {
      for (int i = 3; i < sentence.length; i++) {
        table[
            Arrays.stream(sentence, Math.max(0, i - 40), i - 2).anyMatch(word -> word == first)
                ? 1
                : 0][
            sentence[i] == second ? 1 : 0]++;
      }
    }
    double total = table[0][0] + table[0][1] + table[1][0] + table[1][1];
    double information = 0;
    for (int row = 0; row < 2; row++) {
      for (int column = 0; column < 2; column++) {
        information +=
            table[row][column]
                * Math.log(
                    table[row][column]
                        * total
                        / (table[row][0] + table[row][1])
                        / (table[0][column] + table[1][column]));
      }
    }
    return information;
  }

  private double loss(SentenceFeatures features, double[] weights, int[][] text) {
    Target target = new Target(language.prior, features, weights, Double.POSITIVE_INFINITY);
    return language.logZ(target)
        + (Arrays.stream(weights).map(weight -> weight * weight / 2).sum()
                - Arrays.stream(text).mapToDouble(target.newProbe()::potential).sum())
            / text.length;
  }

  private static WsmeSettings settings(
      String features,
      WsmeSettings.Method method,
      Sampler sampler,
      int samples,
      int maxFeatures,
      double significance,
      double maxWeight) {
    return new WsmeSettings(
        FeatureKinds.parse(features, 3),
        method,
        sampler,
        12,
        samples,
        significance,
        maxFeatures,
        2,
        maxWeight,
        100,
        Sampler.DEFAULT_BUDGET,
        30_000);
  }

  private WholeSentenceModel train(Target truth, WsmeSettings settings) {
    return new WsmeTrainer(language.model, settings, 1, 1, Log.SILENT)
        .train(language.typicalText(truth, 20_000), Optional.empty(), language.noClasses());
  }
}
