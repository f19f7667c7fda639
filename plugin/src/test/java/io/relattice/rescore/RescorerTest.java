package io.relattice.rescore;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.relattice.error.RelatticeException;
import io.relattice.internal.parallel.Parallel;
import io.relattice.internal.utterance.CostScales;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.LatticeBuilder;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.SentenceModel;
import io.relattice.testing.BruteForce;
import io.relattice.testing.HashedModel;
import io.relattice.testing.RandomLattices;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RescorerTest {
  private static final CostScales SCALES = new CostScales(0.2, 0.5);
  private final Vocabulary words = RandomLattices.words(4);

  @Property(seed = "1", tries = 200)
  void everyHypothesisCostsTheWeightedSumOfItsParts(
      @ForAll long seed, @ForAll boolean sentenceStage) {
    Lattice lattice = RandomLattices.of(new Random(seed), words, 8);
    List<HashedModel> models =
        List.of(
            new HashedModel(2, 1, false),
            new HashedModel(3, 2, true),
            new HashedModel(4, 3, false));
    Rescorer rescorer =
        Rescorer.builder()
            .acousticScale(0.2)
            .wordPenalty(0.5)
            .model("old", models.get(0), -1)
            .model("new", models.get(1), 0.4)
            .model("more", sentenceStage ? models.get(2).asSentenceModel() : models.get(2), 0.7)
            .build();
    Map<List<String>, Double> firstPass = BruteForce.bestCosts(lattice, SCALES);

    List<Hypothesis> hypotheses = rescorer.rescore(lattice, 10_000).hypotheses();

    assertThat(hypotheses)
        .hasSize(firstPass.size())
        .isSortedAccordingTo(Comparator.comparingDouble(Hypothesis::cost));
    for (Hypothesis hypothesis : hypotheses) {
      double[] costs =
          models.stream().mapToDouble(model -> model.cost(hypothesis.words())).toArray();
      double before = firstPass.get(hypothesis.words());
      assertThat(hypothesis.modelCosts().stream().mapToDouble(Double::doubleValue).toArray())
          .containsExactly(costs, within(1e-9));
      assertThat(
              hypothesis.graphCost()
                  + 0.2 * hypothesis.acousticCost()
                  + 0.5 * hypothesis.words().size())
          .isCloseTo(before, within(1e-3));
      assertThat(hypothesis.cost())
          .isCloseTo(before - costs[0] + 0.4 * costs[1] + 0.7 * costs[2], within(1e-3));
    }
  }

  @Property(seed = "2", tries = 100)
  void pathsAreDrawnUnderACompleteLanguageModel(@ForAll long seed) {
    Lattice lattice = RandomLattices.of(new Random(seed), words, 10);
    HashedModel old = new HashedModel(2, 1, false);
    HashedModel automaton = new HashedModel(3, 2, false);
    SentenceModel whole = new HashedModel(4, 3, false).asSentenceModel();

    assertThat(
            best(
                Rescorer.builder().nbest(1).model("old", old, -1).model("whole", whole, 1),
                lattice))
        .isEqualTo(best(Rescorer.builder(), lattice));
    assertThat(
            best(
                Rescorer.builder()
                    .nbest(1)
                    .model("old", old, -1)
                    .model("new", automaton, 0.5)
                    .model("whole", whole, 0.5),
                lattice))
        .isEqualTo(
            best(Rescorer.builder().model("old", old, -1).model("new", automaton, 1), lattice));
  }

  @Property(seed = "3", tries = 100)
  void anAutomatonWithATinyWeightDoesNotDrawThePaths(@ForAll long seed) {
    Lattice lattice = RandomLattices.of(new Random(seed), words, 10);
    HashedModel old = new HashedModel(2, 1, false);
    HashedModel weak = new HashedModel(3, 2, false);
    SentenceModel whole = new HashedModel(4, 3, false).asSentenceModel();

    assertThat(
            best(
                Rescorer.builder()
                    .nbest(1)
                    .model("old", old, -1)
                    .model("weak", weak, 0.01)
                    .model("whole", whole, 0.99),
                lattice))
        .isEqualTo(
            best(Rescorer.builder().model("old", old, -0.02).model("weak", weak, 0.02), lattice));
  }

  @Test
  void transparentWordsStayInTheTextButAreNotScored() {
    HashedModel model = new HashedModel(3, 1, false);
    Lattice lattice =
        new LatticeBuilder(words)
            .addArc(0, 1, 1, 0, 0)
            .addArc(1, 2, 4, 0, 0)
            .addArc(2, 3, 2, 0, 0)
            .setFinal(3, 0, 0)
            .build();

    Hypothesis best =
        Rescorer.builder()
            .model("m", model, 1)
            .transparent(List.of("d"))
            .build()
            .rescore(lattice, 1)
            .best()
            .orElseThrow();

    assertThat(best.text()).isEqualTo("a d b");
    assertThat(best.cost()).isCloseTo(model.cost(List.of("a", "b")), within(1e-5));
  }

  @Test
  void aLatticeThatCannotBeScoredKeepsItsFirstPass() {
    SentenceModel refuses =
        new SentenceModel() {
          @Override
          public int wordId(String word) {
            return 0;
          }

          @Override
          public double[] costs(int[][] sentences) {
            return DoubleStream.generate(() -> Double.POSITIVE_INFINITY)
                .limit(sentences.length)
                .toArray();
          }
        };
    byte[] archive = "one\n0 1 1 2,10,\n0 1 2 1,10,\n1\n\nnone\n\n".getBytes(UTF_8);

    List<Result> results =
        Rescorer.builder().words(words).model("refuses", refuses, -1).build().rescore(archive, 5);

    assertThat(results).extracting(Result::utteranceId).containsExactly("one", "none");
    assertThat(results.get(0).keptFirstPass()).isTrue();
    assertThat(results.get(0).hypotheses())
        .extracting(Hypothesis::toString)
        .containsExactly("b (2.0)", "a (3.0)");
    assertThat(results.get(1).best()).isEmpty();
  }

  @Test
  void oneInstanceServesManyThreadsAndVocabularies() {
    Rescorer rescorer =
        Rescorer.builder().words(words).model("m", new HashedModel(3, 1, false), 1).build();
    List<Vocabulary> vocabularies =
        List.of(
            words, Vocabulary.of(Map.of(1, "z", 2, "a")), Vocabulary.of(Map.of(5, "c", 9, "b")));
    List<Lattice> lattices =
        IntStream.range(0, 600)
            .mapToObj(i -> RandomLattices.of(new Random(i), vocabularies.get(i % 3), 12))
            .toList();
    String[] together = new String[lattices.size()];

    Parallel.forEach(
        together.length,
        8,
        i -> together[i] = rescorer.rescore(lattices.get(i), 1).best().orElseThrow().text());

    assertThat(together)
        .containsExactlyElementsOf(
            lattices.stream()
                .map(
                    lattice ->
                        best(
                            Rescorer.builder().model("m", new HashedModel(3, 1, false), 1),
                            lattice))
                .toList());
  }

  @Test
  void damagedBytesAreAnException() {
    assertThatThrownBy(
            () ->
                Rescorer.builder()
                    .words(words)
                    .build()
                    .rescore("u\n0 1 9 1,1,\n1\n\n".getBytes(UTF_8), 1))
        .isInstanceOf(RelatticeException.class)
        .hasMessageContaining("word id 9");
  }

  private static String best(Rescorer.Builder builder, Lattice lattice) {
    return builder.build().rescore(lattice, 1).best().orElseThrow().text();
  }
}
