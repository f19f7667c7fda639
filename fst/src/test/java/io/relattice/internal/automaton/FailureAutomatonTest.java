package io.relattice.internal.automaton;

import static org.assertj.core.api.Assertions.assertThat;

import io.relattice.internal.files.OutputFile;
import io.relattice.internal.modelfile.ModelFile;
import io.relattice.internal.modelfile.ModelFileWriter;
import io.relattice.internal.words.ModelWords;
import io.relattice.internal.words.WordMapping;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.IncrementalModel.Scorer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FailureAutomatonTest {
  private static Vocabulary words(int count) {
    Vocabulary words = ModelWords.create();
    IntStream.range(0, count).forEach(i -> words.add("w" + i));
    return words;
  }

  /** Every state has the even words below {@code 2 * arcs + 2}, and fails to the one before. */
  private static void checkStored(int states, int arcs, boolean shuffled, Path file) {
    int[] arcCounts = new int[states];
    Arrays.fill(arcCounts, arcs);
    AutomatonBuilder builder = new AutomatonBuilder(words(2 * arcs + 2), arcCounts);
    for (int state = 0; state < states; state++) {
      builder.setFailure(state, Math.max(0, state - 1), state);
      for (int i = 0; i < arcs; i++) {
        int wordId = 2 * (shuffled ? arcs - i : i + 1);
        builder.addArc(state, wordId, (state + wordId) % states, state - wordId);
      }
    }
    OutputFile.write(
        file,
        output ->
            ModelFileWriter.write(
                output, "test", writer -> builder.build(states - 1).write(writer, "x/")));

    FailureAutomaton automaton = FailureAutomaton.read(ModelFile.open(file), "x/");

    long stride = arcs + 1L;
    assertThat(automaton.start()).isEqualTo((states - 1) * stride);
    SplittableRandom random = new SplittableRandom(1);
    for (int state = 0; state < states; state++) {
      assertThat(automaton.failure(state * stride))
          .isEqualTo(state == 0 ? FailureAutomaton.NONE : (state - 1) * stride);
      for (int wordId : new int[] {2, 2 * arcs, 2 + 2 * random.nextInt(arcs)}) {
        long arc = automaton.findArc(state * stride, wordId);
        assertThat(automaton.cost(arc)).isEqualTo((float) (state - wordId));
        assertThat(automaton.target(arc)).isEqualTo((state + wordId) % states * stride);
        assertThat(automaton.findArc(state * stride, wordId + 1)).isEqualTo(FailureAutomaton.NONE);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "3, 2", "40, 9", "300, 50", "2500, 1000"})
  void findsEveryArcAtEachRecordWidthAndAcrossSegments(
      int states, int arcs, @TempDir Path directory) {
    checkStored(states, arcs, true, directory.resolve("automaton"));
  }

  @ParameterizedTest
  @CsvSource({"30, -1", "300, -1", "60000, 5"})
  void batchesGiveWhatSingleStepsGiveBeforeAndAfterIndexing(int states, int unknownWordId) {
    SplittableRandom random = new SplittableRandom(states);
    Vocabulary words = words(100);
    FailureAutomaton automaton = randomAutomaton(words, states, random);
    long[] headers =
        LongStream.iterate(0, state -> state != FailureAutomaton.NONE, automaton::stateAfter)
            .toArray();
    // Some words are unknown to the second model, and some are transparent.
    WordMapping modelIds =
        new WordMapping(
            words, word -> words.idOf(word) - 8 < 0 ? -1 - words.idOf(word) % 2 : words.idOf(word));
    Scorer scorer =
        ProductScorer.of(
            List.of(
                automaton.scorer(unknownWordId, 20, 30),
                new WeightedScorer(
                    automaton.scorer(unknownWordId, 7, Double.POSITIVE_INFINITY), modelIds, -0.5)));

    for (int done = 0; done < FailureAutomaton.STEPS_BEFORE_INDEX; done += 100) {
      long[] from =
          LongStream.generate(
                  () ->
                      new StatePairs()
                          .join(headers[random.nextInt(states)], headers[random.nextInt(states)]))
              .limit(100)
              .toArray();
      int[] wordIds = random.ints(100, 0, words.size()).toArray();
      long[] batchStates = from.clone();
      double[] batchCosts = new double[100];
      BatchScorer.advanceAll(scorer, batchStates, wordIds, batchCosts, 100);
      double[] costs = new double[100];
      for (int i = 0; i < 100; i++) {
        costs[i] = scorer.advance(from[i], wordIds[i]);
        from[i] = scorer.nextState();
      }
      assertThat(batchCosts).isEqualTo(costs);
      assertThat(batchStates).isEqualTo(from);
    }
    assertThat(automaton.wideStatesAfter(0)).isNotSameAs(WideStates.NONE);
  }

  /** States have from no word to all of them, and fail to a lower state. */
  private static FailureAutomaton randomAutomaton(
      Vocabulary words, int states, SplittableRandom random) {
    int[][] labels = new int[states][];
    for (int state = 0; state < states; state++) {
      double share = state == 0 ? 0.97 : 1.1 * Math.pow(random.nextDouble(), 3);
      labels[state] =
          IntStream.range(0, words.size()).filter(unused -> random.nextDouble() < share).toArray();
    }
    AutomatonBuilder builder =
        new AutomatonBuilder(words, Arrays.stream(labels).mapToInt(row -> row.length).toArray());
    for (int state = 0; state < states; state++) {
      builder.setFailure(state, random.nextInt(state / 8 + 1), (float) random.nextDouble());
      for (int label : labels[state]) {
        builder.addArc(state, label, random.nextInt(states), (float) random.nextDouble());
      }
    }
    return builder.build(0);
  }

  @Test
  void pairsOfAnySizeComeBackApart() {
    StatePairs pairs = new StatePairs();
    Map<List<Long>, Long> numbers = new HashMap<>();
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 20_000; i++) {
      long first = random.nextLong(-30, 30) << (20 * random.nextInt(3));
      long second = random.nextLong(-10, 10) << (30 * random.nextInt(2));
      long pair = pairs.join(first, second);
      assertThat(List.of(pairs.first(pair), pairs.second(pair))).containsExactly(first, second);
      assertThat(numbers.computeIfAbsent(List.of(first, second), key -> pair)).isEqualTo(pair);
    }
  }
}
