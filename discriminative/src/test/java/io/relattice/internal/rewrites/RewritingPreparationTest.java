package io.relattice.internal.rewrites;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relattice.internal.corrections.NgramFeatures;
import io.relattice.internal.corrections.NgramWeights;
import io.relattice.internal.crf.ComposedSet;
import io.relattice.internal.crf.CrfObjective;
import io.relattice.internal.crf.FeatureSpace;
import io.relattice.internal.crf.GaussianPrior;
import io.relattice.internal.crf.Loss;
import io.relattice.internal.log.Log;
import io.relattice.internal.recipe.LocalTrainingSet;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.references.Reference;
import io.relattice.internal.references.References;
import io.relattice.internal.references.Transcribed;
import io.relattice.internal.rewrites.OriginalStore.Original;
import io.relattice.internal.rules.Rewrites;
import io.relattice.internal.rules.RuleSet;
import io.relattice.internal.search.BestPath;
import io.relattice.internal.search.MapArcs;
import io.relattice.internal.trainingdata.ArcErrors;
import io.relattice.internal.trainingdata.BlockCache;
import io.relattice.internal.trainingdata.BlockStore;
import io.relattice.internal.trainingdata.Expansion;
import io.relattice.internal.trainingdata.LatticeBlock;
import io.relattice.internal.trainingdata.Preparation;
import io.relattice.internal.trainingdata.RandomCorpus;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import io.relattice.testing.BruteForce;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RewritingPreparationTest {
  /** A random corpus, rewritten by the rules that were counted in it. */
  private static final class Problem {
    final RandomCorpus corpus;
    final BlockCache cache = new BlockCache(Long.MAX_VALUE, Path.of("unused"), Log.SILENT);
    final OriginalStore.Originals originals;
    final RewritingPreparation preparation;
    final NgramFeatures features = new NgramFeatures();
    final FeatureSpace space;
    final double[] point;

    Problem(long seed) {
      Random random = new Random(seed);
      corpus = new RandomCorpus(random, 24, 4);
      OriginalStore store = new OriginalStore(cache.newStore());
      for (Transcribed each : corpus.samples) {
        store.add(
            Original.of(
                each,
                each.reference().marked(),
                each.utterance().lattice(),
                RandomCorpus.SCALES,
                corpus.tokens));
      }
      originals = store.fetchAll().get(0);
      RuleFeatures rules =
          new RuleFeatures(
              new RuleCounts(
                  originals.utterances(), List.of(), corpus.counter, corpus.words, Log.SILENT),
              corpus.words);
      preparation =
          new RewritingPreparation(
              rules,
              new Preparation(corpus.tokens, corpus.counter, OptionalInt.empty(), true),
              (id, lattice) -> lattice);
      for (int count = 0; count < 6; count++) {
        features.add(
            random.ints(2, ModelWords.SENTENCE_END, ModelWords.FIRST_WORD + 3).toArray(), 0, 2);
      }
      space = new FeatureSpace(rules.costPerNat(), RuleFeatures.SHARED_COUNT, rules.featureCount());
      point = random.doubles(features.size() + rules.featureCount() + 1, -0.5, 0.5).toArray();
    }
  }

  @Property(seed = "1", tries = 6)
  void gradientsMatchFiniteDifferences(@ForAll long seed) {
    Problem problem = new Problem(seed);
    BlockStore store = problem.cache.newStore();
    LatticeBlock block = problem.preparation.forTraining(problem.originals);
    store.add(LatticeBlock.fromBytes(ByteBuffer.wrap(block.toBytes())));
    ComposedSet composed =
        new LocalTrainingSet(List.of(store), problem.cache, 1).compose(problem.features);
    assertThat(problem.preparation.rules().ruleCount()).isPositive();
    for (Loss.Kind kind : List.of(Loss.Kind.LIKELIHOOD, Loss.Kind.EXPECTED_ERRORS)) {
      CrfObjective objective =
          new CrfObjective(
              composed,
              problem.features,
              problem.space,
              new Loss(kind, 1),
              GaussianPrior.halving(2, 3));
      double[] gradient = new double[problem.point.length];
      objective.evaluate(problem.point, gradient);
      for (int i = 0; i < gradient.length; i++) {
        double[] near = problem.point.clone();
        near[i] += 1e-5;
        double above = objective.evaluate(near, new double[near.length]);
        near[i] -= 2e-5;
        double slope = (above - objective.evaluate(near, new double[near.length])) / 2e-5;
        assertThat(gradient[i]).as("%s, variable %d", kind, i).isCloseTo(slope, within(1e-4));
      }
    }
  }

  @Property(seed = "2", tries = 20)
  void theStoredModelGivesTheCostsThatTrainingSaw(@ForAll long seed) {
    Problem problem = new Problem(seed);
    NgramWeights weights = CrfObjective.weightsOf(problem.features, problem.point);
    NgramWeights rulesOnly =
        new NgramWeights(
            new NgramFeatures(), new double[0], weights.arcWeights(), weights.alpha0());
    Rewrites rewrites = problem.preparation.rules().trained(rulesOnly).compact();
    LatticeBlock block = problem.preparation.forHeldOut(problem.originals).lattices();

    for (int i = 0; i < block.latticeCount(); i++) {
      double trained =
          Arrays.stream(new Expansion(rulesOnly.features(), false).bestPath(block, i, rulesOnly))
              .mapToDouble(
                  arc ->
                      block.cost(arc)
                          + block.arcFeatures().dot(block.row(arc), weights.arcWeights())
                              / weights.alpha0())
              .sum();
      Lattice original = problem.originals.lattices().toLattice(i, problem.corpus.tokens);
      Lattice decoded = rewrites.apply(original, RandomCorpus.SCALES).lattice(1);
      assertThat(BestPath.of(decoded, RandomCorpus.SCALES).orElseThrow().cost())
          .isCloseTo(trained, within(1e-3));
    }
  }

  @Property(seed = "3", tries = 200)
  void splitErrorsAreNeverTooLowAndAreZeroOnSomePath(@ForAll long seed) {
    RandomCorpus corpus = new RandomCorpus(new Random(seed), 1, 8);
    Lattice lattice = MapArcs.of(corpus.utterances.get(0).lattice(), arc -> arc.graphCost = 0);
    List<RandomCorpus.Candidate> candidates = corpus.candidates(Integer.MAX_VALUE).get(0);

    Map<List<String>, Double> shares =
        BruteForce.bestCosts(
            ArcErrors.split(
                lattice, corpus.samples.get(0).reference().marked(), corpus.counter.referenceIds()),
            new CostScales(1, 0));

    assertThat(shares).hasSameSizeAs(candidates).containsValue(0.0);
    for (RandomCorpus.Candidate candidate : candidates) {
      assertThat(shares.get(candidate.words()))
          .isGreaterThanOrEqualTo(candidate.errors() - candidates.get(0).errors());
    }
  }

  @Test
  void aFoldGetsOnlyTheRulesThatOthersSupport() {
    Vocabulary words = new Vocabulary();
    StringBuilder text = new StringBuilder();
    IntStream.range(0, 64).forEach(i -> text.append("u" + i + (i < 2 ? " right\n" : " other\n")));
    References references = RandomCorpus.references(text.toString(), words);
    List<Hypotheses> lists = new ArrayList<>();
    for (int i = 0; i < 65; i++) {
      // The last is a copy of the first.
      String id = "u" + i % 64;
      int[][] heard = {{words.add(i % 64 < 3 ? "wrong" : "other")}};
      Reference reference = requireNonNull(references.claim(Recording.Name.stated(id)));
      lists.add(new Hypotheses(id, reference, reference.marked(), heard, 0, new float[1]));
    }

    RuleFeatures rules =
        new RuleFeatures(
            new RuleCounts(lists, List.of(), references.counter(), words, Log.SILENT), words);

    assertThat(rules.forUtterance("u0").rewrites().rules().rules()).isEmpty();
    RuleSet others = rules.forUtterance("u63").rewrites().rules();
    assertThat(others.rules())
        .allMatch(rule -> rule.count() == 2 && rule.sourceCount() == 3)
        .extracting(rule -> rule.spell(others.words()))
        .containsExactlyInAnyOrder(
            "wrong => right",
            "<s> wrong => <s> right",
            "wrong </s> => right </s>",
            "<s> wrong </s> => <s> right </s>");
  }
}
