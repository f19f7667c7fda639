package io.relattice.internal.rescore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.relattice.error.RelatticeException;
import io.relattice.internal.capability.TextModel;
import io.relattice.internal.log.Log;
import io.relattice.internal.parallel.Source;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.search.LatticePath;
import io.relattice.internal.search.NBest;
import io.relattice.internal.search.SearchLimits;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.Utterance;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.LatticeBuilder;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NbestListsTest {
  private static final CostScales SCALES = new CostScales(0.1, 0);

  private final Vocabulary words = new Vocabulary();
  private final Bigrams model = new Bigrams();

  /** A bigram model that does not say that it is one, and counts its work. */
  private static final class Bigrams implements TextModel {
    final List<Integer> batchSizes = new CopyOnWriteArrayList<>();
    long wordCount;

    static double cost(List<String> sentence) {
      double cost = 0;
      for (int i = 0; i <= sentence.size(); i++) {
        String pair =
            (i == 0 ? "<s>" : sentence.get(i - 1))
                + (i == sentence.size() ? "</s>" : sentence.get(i));
        cost += 4 * new SplittableRandom(pair.hashCode()).nextDouble();
      }
      return cost;
    }

    @Override
    public boolean knows(String word) {
      return true;
    }

    @Override
    public double[] costs(int[][] wordIds, Vocabulary words) {
      List<List<String>> sentences = Arrays.stream(wordIds).map(words::words).toList();
      batchSizes.add(sentences.size());
      wordCount += sentences.stream().mapToInt(List::size).sum();
      return sentences.stream().mapToDouble(Bigrams::cost).toArray();
    }

    @Override
    public int wordId(String word) {
      throw new AssertionError("a model of text needs no ids");
    }

    @Override
    public double[] costs(int[][] sentences) {
      throw new AssertionError("a model of text needs no ids");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aLongRecordingGetsTheBestPathOfAllAndItsTrueCost(int seed) {
    Lattice lattice = recording(40, seed);
    Rescoring rescoring = pass(100, Double.POSITIVE_INFINITY).on(new Utterance("long", lattice));

    List<ScoredPath> best = rescoring.hypotheses(20);

    assertThat(rescoring.lists().segmentCount()).isGreaterThan(5);
    assertThat(best.get(0).cost()).isCloseTo(exactBestCost(lattice), within(0.01));
    assertThat(best.get(0).modelCosts()[0])
        .isCloseTo(Bigrams.cost(words.words(best.get(0).wordIds())), within(1e-6));
    assertThat(best)
        .extracting(path -> words.words(path.wordIds()))
        .hasSize(20)
        .doesNotHaveDuplicates();
    assertThat(
            NBest.of(rescoring.lattice(), SCALES, 20).stream()
                .mapToDouble(LatticePath::cost)
                .toArray())
        .containsExactly(best.stream().mapToDouble(ScoredPath::cost).toArray(), within(0.01));
    LatticePath path = best.get(0).path();
    assertThat(
            Arrays.stream(path.arcIndexes())
                .flatMap(arc -> Arrays.stream(path.lattice().alignment(arc)))
                .toArray())
        .isEqualTo(IntStream.rangeClosed(1, lattice.stateCount() - 1).toArray());
    assertThat(path.lattice().time(path.finalState()))
        .isEqualTo(lattice.time(lattice.stateCount() - 1));
  }

  @Test
  void theWorkIsLinearInTheLengthAndTheSummaryTellsOfIt() {
    String summary =
        decode(
            pass(100, Double.POSITIVE_INFINITY),
            1,
            Source.of(List.of(new Utterance("a", recording(50, 1)))),
            new ArrayList<>());
    long work = model.wordCount;
    pass(100, Double.POSITIVE_INFINITY).on(new Utterance("b", recording(200, 1))).bestPath();

    assertThat(summary).containsPattern("1 long, cut into \\d+ pieces");
    assertThat(model.wordCount - work).isBetween(3 * work, 5 * work);
  }

  @Test
  void aLatticeWhosePathsNeverMeetStaysWhole() {
    LatticeBuilder builder = new LatticeBuilder(words);
    builder.addState();
    for (int path = 0; path < 8; path++) {
      int state = 0;
      for (int i = 0; i < 200; i++) {
        int next = builder.addState();
        builder.addArc(state, next, words.add("w" + path), i == 0 ? path : 0, 0);
        state = next;
      }
      builder.setFinal(state, 0, 0);
    }
    Rescoring rescoring =
        pass(5, Double.POSITIVE_INFINITY).on(new Utterance("tree", builder.build()));

    assertThat(rescoring.hypotheses(5)).hasSize(5);
    assertThat(rescoring.lists().segmentCount()).isZero();
  }

  @Test
  void shortListsAreScoredTogetherWhateverTheThreads() {
    List<Utterance> input =
        IntStream.range(0, 70).mapToObj(i -> new Utterance("u" + i, recording(3, i))).toList();
    SecondPass pass = pass(5, Double.POSITIVE_INFINITY);
    List<List<String>> alone =
        input.stream().map(utterance -> bestWords(pass.on(utterance))).toList();
    for (int threads : new int[] {1, 3}) {
      model.batchSizes.clear();
      List<List<String>> together = new ArrayList<>();
      decode(pass, threads, Source.of(input), together);

      assertThat(together).isEqualTo(alone);
      assertThat(model.batchSizes).containsExactlyInAnyOrder(160, 160, 30);
    }
  }

  @Test
  void theUtterancesBeforeDamageKeepTheirResults() {
    Source<Utterance> whole =
        Source.of(
            List.of(new Utterance("a", recording(1, 1)), new Utterance("b", recording(1, 2))));
    Source<Utterance> damaged =
        () ->
            Optional.ofNullable(whole.next()).orElseThrow(() -> new RelatticeException("cut off"));
    List<List<String>> results = new ArrayList<>();

    assertThatThrownBy(() -> decode(pass(5, 9), 2, damaged, results)).hasMessage("cut off");
    assertThat(results).hasSize(2);
  }

  @Test
  void theBeamSparesTheModelAndIsCounted() {
    Lattice lattice = recording(6, 1);
    List<LatticePath> all = NBest.of(lattice, SCALES, 100);
    int near = (int) all.stream().filter(path -> path.cost() <= all.get(0).cost() + 1).count();

    String summary =
        decode(pass(100, 1), 1, Source.of(List.of(new Utterance("a", lattice))), new ArrayList<>());

    assertThat(model.batchSizes).containsExactly(near);
    assertThat(summary).contains((64 - near) + " of the drawn paths beyond the beam");
  }

  private SecondPass pass(int nbest, double beam) {
    return new SecondPass(
        new LoadedPass(
            List.of(new WeightedModel("bigrams", model, 1)),
            OptionalDouble.empty(),
            0,
            nbest,
            Set.of(),
            new SearchLimits(beam, SearchLimits.DEFAULT_MAX_ARCS)),
        words);
  }

  private String decode(
      SecondPass pass, int threads, Source<Utterance> input, List<List<String>> results) {
    return new LatticeRun(pass, new RunSummary(pass, true), threads, Log.SILENT)
        .overWhole(
            input.flatMap(each -> List.of(Recording.of(each.id(), each.lattice()))),
            this::bestWords,
            results::add);
  }

  private List<String> bestWords(Rescoring rescoring) {
    return words.words(rescoring.bestPath().orElseThrow().wordIds());
  }

  /** Places with two words to choose from, each followed by two words without a rival. */
  private Lattice recording(int choices, int seed) {
    Random random = new Random(seed);
    LatticeBuilder builder = new LatticeBuilder(words);
    builder.setTime(0, 0);
    for (int state = 0; state < 3 * choices; state++) {
      for (int rival = 0; rival < (state % 3 == 0 ? 2 : 1); rival++) {
        builder
            .addArc(
                state,
                state + 1,
                words.add("w" + rival + random.nextInt(9)),
                random.nextFloat(),
                10 * random.nextFloat())
            .appendAlignment(new int[] {state + 1}, 0, 1);
      }
      builder.setTime(state + 1, (float) state + 1);
    }
    return builder.setFinal(3 * choices, 1, 0).build();
  }

  /**
   * The choices of a recording are too far apart for bigrams to tie them, so each is made alone.
   */
  private double exactBestCost(Lattice lattice) {
    int[] arcs = IntStream.range(0, lattice.stateCount() - 1).map(lattice::firstArc).toArray();
    for (int state = 0; state < arcs.length; state += 3) {
      double first = cost(lattice, arcs);
      arcs[state]++;
      arcs[state] -= cost(lattice, arcs) < first ? 0 : 1;
    }
    return cost(lattice, arcs);
  }

  private double cost(Lattice lattice, int[] arcs) {
    return Arrays.stream(arcs).mapToDouble(arc -> SCALES.arcCost(lattice, arc)).sum()
        + 1
        + Bigrams.cost(words.words(Arrays.stream(arcs).map(lattice::wordId).toArray()));
  }
}
