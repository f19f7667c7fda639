package io.relattice.internal.crf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relattice.internal.corrections.NgramFeatures;
import io.relattice.internal.log.Log;
import io.relattice.internal.recipe.LocalTrainingSet;
import io.relattice.internal.recipe.TrainingSet;
import io.relattice.internal.references.References;
import io.relattice.internal.references.Transcribed;
import io.relattice.internal.trainingdata.BlockCache;
import io.relattice.internal.trainingdata.BlockStore;
import io.relattice.internal.trainingdata.LatticeBlock;
import io.relattice.internal.trainingdata.NgramTokens;
import io.relattice.internal.trainingdata.Preparation;
import io.relattice.internal.trainingdata.RandomCorpus;
import io.relattice.internal.utterance.Utterance;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.LatticeBuilder;
import io.relattice.lattice.Vocabulary;
import io.relattice.testing.RandomLattices;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class CrfObjectiveTest {
  private static final int ORDER = 4;
  private static final int ALL = Integer.MAX_VALUE;
  private static final GaussianPrior PRIOR = new GaussianPrior(List.of(2.0, 0.5));
  private static final Loss LIKELIHOOD = new Loss(Loss.Kind.LIKELIHOOD, 0);
  private static final List<Loss> LOSSES =
      List.of(
          LIKELIHOOD,
          new Loss(Loss.Kind.LIKELIHOOD, 1.5),
          new Loss(Loss.Kind.EXPECTED_ERRORS, 0),
          new Loss(Loss.Kind.EXPECTED_ERRORS, 0.5));

  /** A corpus, some features, and a point. */
  private static final class Problem {
    final RandomCorpus corpus;
    final NgramFeatures features = new NgramFeatures();
    final double[] point;

    Problem(long seed) {
      Random random = new Random(seed);
      corpus = new RandomCorpus(random, 3, 8);
      for (int count = 0; count < 15; count++) {
        int[] tokens =
            random
                .ints(
                    1 + random.nextInt(ORDER), ModelWords.SENTENCE_START, ModelWords.FIRST_WORD + 3)
                .toArray();
        features.add(tokens, 0, tokens.length);
      }
      point = random.doubles(features.size() + 1, -1, 1).toArray();
    }

    CrfObjective objective(Loss loss, OptionalInt nbest) {
      return new CrfObjective(
          setOf(corpus.block(nbest, true)).compose(features),
          features,
          FeatureSpace.PLAIN,
          loss,
          PRIOR);
    }

    double count(RandomCorpus.Candidate candidate, int ngram) {
      return ngram == NgramFeatures.EMPTY
          ? candidate.words().size() + 1
          : Collections.frequency(candidate.ngrams(ORDER), corpus.spell(features, ngram));
    }

    double cost(RandomCorpus.Candidate candidate) {
      return Math.exp(point[features.size()]) * candidate.cost()
          + IntStream.range(0, features.size())
              .mapToDouble(ngram -> point[ngram] * count(candidate, ngram))
              .sum();
    }

    double precision(int index) {
      return index == features.size() ? 1 : features.order(index) <= 1 ? 0.25 : 4;
    }

    double enumeratedValue(Loss loss, int nbest) {
      double value =
          IntStream.range(0, point.length)
              .mapToDouble(i -> precision(i) * point[i] * point[i] / 2)
              .sum();
      for (List<RandomCorpus.Candidate> candidates : corpus.candidates(nbest)) {
        ToDoubleFunction<RandomCorpus.Candidate> extraErrors =
            each -> each.errors() - candidates.get(0).errors();
        ToDoubleFunction<RandomCorpus.Candidate> mass =
            each -> Math.exp(loss.margin() * extraErrors.applyAsDouble(each) - cost(each));
        value +=
            loss.kind() == Loss.Kind.LIKELIHOOD
                ? cost(candidates.get(0)) + Math.log(candidates.stream().mapToDouble(mass).sum())
                : mean(candidates, mass, extraErrors);
      }
      return value;
    }
  }

  @Property(seed = "1", tries = 60)
  void gradientsMatchFiniteDifferences(@ForAll long seed) {
    Problem problem = new Problem(seed);
    for (Loss loss : LOSSES) {
      CrfObjective objective = problem.objective(loss, OptionalInt.empty());
      double[] gradient = new double[problem.point.length];
      objective.evaluate(problem.point, gradient);
      for (int i = 0; i < gradient.length; i++) {
        double slope =
            (valueNear(objective, problem.point, i, 1e-5)
                    - valueNear(objective, problem.point, i, -1e-5))
                / 2e-5;
        assertThat(gradient[i]).as("%s, variable %d", loss, i).isCloseTo(slope, within(1e-5));
      }
    }
  }

  @Property(seed = "2", tries = 100)
  void likelihoodAndExpectedCountsMatchEnumeration(@ForAll long seed) {
    Problem problem = new Problem(seed);
    double[] gradient = new double[problem.point.length];

    double value =
        problem.objective(LIKELIHOOD, OptionalInt.empty()).evaluate(problem.point, gradient);

    assertThat(value).isCloseTo(problem.enumeratedValue(LIKELIHOOD, ALL), within(1e-3));
    List<List<RandomCorpus.Candidate>> lattices = problem.corpus.candidates(ALL);
    IntStream.range(0, problem.features.size())
        .forEach(
            ngram -> {
              double surplus =
                  lattices.stream()
                      .mapToDouble(
                          candidates ->
                              problem.count(candidates.get(0), ngram)
                                  - mean(
                                      candidates,
                                      each -> Math.exp(-problem.cost(each)),
                                      each -> problem.count(each, ngram)))
                      .sum();
              assertThat(gradient[ngram])
                  .isCloseTo(
                      surplus + problem.precision(ngram) * problem.point[ngram], within(1e-3));
            });
  }

  @Property(seed = "3", tries = 60)
  void onNbestListsEveryLossUsesTheTrueWordErrors(@ForAll long seed) {
    Problem problem = new Problem(seed);
    for (Loss loss : LOSSES) {
      assertThat(valueNear(problem.objective(loss, OptionalInt.of(7)), problem.point, 0, 0))
          .as("%s", loss)
          .isCloseTo(problem.enumeratedValue(loss, 7), within(1e-3));
    }
  }

  @Property(seed = "4", tries = 100)
  void thresholdsKeepTheFrequentNgramsAndThoseOfOraclePaths(@ForAll long seed) {
    RandomCorpus corpus = new RandomCorpus(new Random(seed), 3, 8);
    List<Double> thresholds = List.of(0.0, 0.03, 0.11, 0.27);
    Map<List<String>, Double> counts = new HashMap<>(Map.of(List.of("<s>"), 1.0));
    for (List<RandomCorpus.Candidate> candidates : corpus.candidates(ALL)) {
      double total = candidates.stream().mapToDouble(each -> Math.exp(-each.cost())).sum();
      candidates.forEach(
          each ->
              each.ngrams(ORDER)
                  .forEach(
                      ngram -> counts.merge(ngram, Math.exp(-each.cost()) / total, Double::sum)));
      candidates.get(0).ngrams(ORDER).forEach(ngram -> counts.put(ngram, Double.POSITIVE_INFINITY));
    }
    counts
        .entrySet()
        .removeIf(entry -> entry.getValue() < thresholds.get(entry.getKey().size() - 1));

    NgramFeatures features =
        ExpectedCounts.select(setOf(corpus.block(OptionalInt.empty(), true)), thresholds);

    assertThat(IntStream.range(1, features.size()).mapToObj(ngram -> corpus.spell(features, ngram)))
        .containsExactlyInAnyOrderElementsOf(counts.keySet());
  }

  @Test
  void aLongUtteranceNeitherUnderflowsNorOverflows() {
    int length = 3_000;
    Vocabulary words = RandomLattices.words(2);
    LatticeBuilder builder = new LatticeBuilder(words).setFinal(length, 0, 0);
    IntStream.range(0, length)
        .forEach(
            state ->
                builder.addArc(state, state + 1, 1, 900, 0).addArc(state, state + 1, 2, 900, 0));
    NgramTokens tokens = new NgramTokens(words, Set.of());
    References references = RandomCorpus.references("u" + " a".repeat(length), words);
    Transcribed sample =
        RandomCorpus.join(references, List.of(new Utterance("u", builder.build()))).get(0);
    Preparation preparation =
        new Preparation(tokens, references.counter(), OptionalInt.empty(), true);
    NgramFeatures features = new NgramFeatures();
    int unigram = features.add(NgramFeatures.EMPTY, tokens.tokenOf("a"));
    ComposedSet composed =
        setOf(preparation.example(sample, RandomCorpus.SCALES).block()).compose(features);
    double[] gradient = new double[3];

    assertThat(
            new CrfObjective(composed, features, FeatureSpace.PLAIN, LIKELIHOOD, PRIOR)
                .evaluate(new double[3], gradient))
        .isCloseTo(length * Math.log(2), within(1e-5));
    assertThat(gradient[unigram]).isCloseTo(length / 2.0, within(1e-5));
  }

  private static TrainingSet setOf(LatticeBlock block) {
    BlockCache cache = new BlockCache(Long.MAX_VALUE, Path.of("unused"), Log.SILENT);
    BlockStore store = cache.newStore();
    store.add(block);
    return new LocalTrainingSet(List.of(store), cache, 1);
  }

  private static double valueNear(
      CrfObjective objective, double[] point, int index, double offset) {
    double[] near = point.clone();
    near[index] += offset;
    return objective.evaluate(near, new double[point.length]);
  }

  private static <T> double mean(
      List<T> items, ToDoubleFunction<T> mass, ToDoubleFunction<T> value) {
    return items.stream()
            .mapToDouble(item -> mass.applyAsDouble(item) * value.applyAsDouble(item))
            .sum()
        / items.stream().mapToDouble(mass).sum();
  }
}
