package io.relattice.internal.trf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.relattice.internal.field.Normalizers;
import io.relattice.internal.field.SmallFields;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Log;
import io.relattice.internal.modelfile.ModelFile;
import io.relattice.model.SentenceModel;
import io.relattice.testing.Mutations;
import io.relattice.testing.SharedData;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TrfModelTest {
  private static final int[][] TEXT = new SmallTraining().sentences;
  private static final TrfModel MODEL = train();

  @Test
  void eachLengthGetsItsProbability() {
    Lengths lengths = Lengths.of(TEXT);
    assertThat(
            IntStream.range(0, 500)
                .mapToDouble(length -> Math.exp(lengths.logProbability(length)))
                .sum())
        .isCloseTo(1, within(1e-9));
    for (int length = 0; length <= 8; length++) {
      double mass =
          Arrays.stream(MODEL.costs(SmallFields.sentences(length).toArray(new int[0][])))
              .map(cost -> Math.exp(-cost))
              .sum();
      assertThat(mass).isCloseTo(Math.exp(lengths.logProbability(length)), withinPercentage(4));
    }
  }

  @Test
  void everyHypothesisHasAFiniteCost() {
    int[] endless = IntStream.range(0, 5000).map(i -> 3 + i % 4).toArray();
    double[] costs =
        MODEL.costs(new int[][] {{}, endless, {3, 4}, {3, SentenceModel.UNKNOWN_WORD}});
    assertThat(Arrays.stream(costs)).allMatch(cost -> cost > 0 && Double.isFinite(cost));
    assertThat(costs[3] - costs[2]).isBetween(14.0, 24.0);
  }

  @Test
  void samplesFollowTheCostsWhateverTheThreads() {
    List<int[]> sentences =
        IntStream.rangeClosed(0, 6).mapToObj(SmallFields::sentences).flatMap(List::stream).toList();
    assertThat(
            SmallFields.misfit(
                sample(3000, 2),
                sentences,
                sentence -> Math.exp(-MODEL.costs(new int[][] {sentence})[0])))
        .isLessThan(3);
    assertThat(sample(300, 1).toArray()).hasSize(300).isEqualTo(sample(300, 3).toArray());
  }

  @Test
  void readsWhatItWrote() {
    TrfModel copy = read(SmallTraining.bytes(MODEL));
    assertThat(copy.costs(TEXT)).isEqualTo(MODEL.costs(TEXT));
    assertThat(copy.perplexityFacts(TEXT, 9000)).isEqualTo(MODEL.perplexityFacts(TEXT, 9000));
  }

  @Test
  void opensAFileOfFormatOne() {
    TrfModel stored =
        TrfModel.read(
            ModelFile.open(SharedData.inProject("trf/src/test/resources/format-1/trf.rlm")), 20, 1);
    int[] sentence =
        Stream.of("a", "ferry", "waits", "at", "dawn").mapToInt(stored::wordId).toArray();
    assertThat(stored.costs(new int[][] {sentence})[0]).isCloseTo(17.824, within(1e-3));
  }

  @Test
  void survivesDamagedFiles() {
    Mutations.assertHandled(SmallTraining.bytes(MODEL), 100, file -> read(file).costs(TEXT));
  }

  /** Checksums would hide such damage from the readers of the sections. */
  @Test
  void survivesDamagedSections() {
    ByteOutput output = new ByteOutput();
    Lengths.of(TEXT).write(output);
    Normalizers.of(Normalizers.Method.EXACT, new double[] {0, 1, 2}).write(output);
    Mutations.assertHandled(
        output.toByteArray(),
        500,
        bytes -> {
          ByteInput input = ByteInput.of("sections", bytes);
          assertThat(
                  Lengths.read(input).logProbability(9) + Normalizers.read(input).logNormalizer(9))
              .isFinite();
        });
  }

  private static List<int[]> sample(int count, int threads) {
    List<int[]> samples = new ArrayList<>();
    MODEL.sample(
        count,
        1,
        threads,
        Log.SILENT,
        words -> samples.add(words.stream().mapToInt(MODEL::wordId).toArray()));
    return samples;
  }

  private static TrfModel read(byte[] file) {
    return TrfModel.read(ModelFile.open(ByteInput.of("model", file)), 20, 1);
  }

  private static TrfModel train() {
    SmallTraining run = new SmallTraining();
    run.features = "w+c+ws";
    run.epochs = 3;
    run.iterations = 100;
    return run.train();
  }
}
