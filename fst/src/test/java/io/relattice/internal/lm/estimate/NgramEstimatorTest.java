package io.relattice.internal.lm.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relattice.internal.automaton.FailureAutomaton;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.lm.BackoffModel;
import io.relattice.internal.log.Log;
import io.relattice.internal.sort.Scratch;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.IncrementalModel.Scorer;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class NgramEstimatorTest {
  @Property(tries = 150, seed = "1")
  void everyHistorySumsToOne(
      @ForAll long seed,
      @ForAll Smoothing smoothing,
      @ForAll @IntRange(min = 1, max = 5) int order,
      @ForAll boolean cuts) {
    SplittableRandom random = new SplittableRandom(seed);
    int seenWords = 1 + random.nextInt(random.nextBoolean() ? 3 : 40);
    Vocabulary words = ModelWords.create();
    IntStream.range(0, seenWords + random.nextInt(3)).forEach(i -> words.add("w" + i));
    NgramCounts counts = new NgramCounts(order);
    for (int i = random.nextInt(random.nextBoolean() ? 3 : 200); i >= 0; i--) {
      counts.add(
          random
              .doubles(random.nextInt(8))
              .mapToInt(u -> ModelWords.FIRST_WORD + (int) (u * u * u * seenWords))
              .toArray());
    }
    BackoffModel model =
        NgramEstimator.estimate(
            counts, words, smoothing, cuts ? new int[] {0, 1, 2} : new int[0], Log.SILENT);

    Scorer scorer = model.scorer();
    for (long state = 0;
        state != FailureAutomaton.NONE;
        state = model.automaton().stateAfter(state)) {
      double sum = 0;
      for (int wordId = ModelWords.SENTENCE_END; wordId < words.size(); wordId++) {
        double cost = scorer.advance(state, wordId);
        assertThat(cost).isLessThan(40);
        sum += Math.exp(-cost);
      }
      assertThat(sum).isCloseTo(1, within(1e-5));
    }
  }

  @Property(tries = 100, seed = "2")
  void theDiskGivesTheSameModelAsMemory(
      @ForAll long seed,
      @ForAll Smoothing smoothing,
      @ForAll @IntRange(min = 1, max = 9) int order,
      @ForAll boolean cuts) {
    SplittableRandom random = new SplittableRandom(seed);
    int wordCount = 1 + random.nextInt(random.nextBoolean() ? 5 : 600);
    Vocabulary words = ModelWords.create();
    IntStream.range(0, wordCount).forEach(i -> words.add("w" + i));
    Scratch small = new Scratch(1 << 11, Path.of(System.getProperty("java.io.tmpdir")));
    List<NgramCounts> both = List.of(new NgramCounts(order), new NgramCounts(order, small));
    for (int i = 0; i < 200; i++) {
      int[] sentence =
          random
              .doubles(random.nextInt(12))
              .mapToInt(u -> ModelWords.FIRST_WORD + (int) (u * u * u * wordCount))
              .toArray();
      both.forEach(counts -> counts.add(sentence));
    }
    int[] cutoffs = cuts ? new int[] {0, 0, 1} : new int[0];
    List<ByteOutput> files = List.of(new ByteOutput(), new ByteOutput());
    for (int i = 0; i < 2; i++) {
      NgramEstimator.estimate(both.get(i), words, smoothing, cutoffs, Log.SILENT)
          .export("binary", files.get(i));
    }

    assertThat(small.diskBytes()).isPositive();
    assertThat(files.get(1).toByteArray()).isEqualTo(files.get(0).toByteArray());
  }
}
