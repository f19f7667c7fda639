package io.relattice.internal.vmm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Log;
import io.relattice.internal.modelfile.ModelFile;
import io.relattice.internal.trf.Stages;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.SentenceModel;
import io.relattice.testing.Mutations;
import io.relattice.testing.SharedData;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class VariableMixtureModelTest {
  static Stream<VmmSettings> allSettings() {
    List<VmmSettings> all = new ArrayList<>();
    for (FeatureSet features : FeatureSet.values()) {
      for (VmmSettings.Sharing strengths : VmmSettings.Sharing.values()) {
        all.add(Texts.settings(features, 1, strengths, 1));
        all.add(Texts.settings(features, 3, strengths, 3));
        all.add(Texts.settings(features, 5, strengths, 1));
      }
    }
    return all.stream().filter(settings -> settings.problem().isEmpty());
  }

  static Stream<VmmSettings> paperSettings() {
    return allSettings()
        .filter(settings -> settings.strengths() == VmmSettings.Sharing.PER_FEATURE);
  }

  @ParameterizedTest
  @MethodSource("allSettings")
  void probabilitiesSumToOneInAnyContext(VmmSettings settings) {
    for (int sentenceCount : new int[] {1, 2, 60}) {
      Vocabulary words = Texts.words(45);
      int[][] training = Texts.random(sentenceCount, 45, 1);
      VariableMixtureModel model = Texts.train(training, words, settings);
      // The 46th word is the <unk> that training added.
      int[][] contexts =
          Stream.concat(Arrays.stream(training).limit(3), Arrays.stream(Texts.random(6, 46, 2)))
              .toArray(int[][]::new);
      int[] text = PaddedText.of(contexts, settings.reach());

      for (int position = 0; position < text.length; position++) {
        if (PaddedText.isPredicted(text, position)) {
          double[] next = distribution(model, text.clone(), position, words.size());
          assertThat(Arrays.stream(next).sum()).isCloseTo(1, within(1e-9));
          assertThat(Arrays.stream(next).min().orElseThrow()).isPositive();
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("paperSettings")
  void isThePapersModel(VmmSettings settings) {
    // With <unk> in the text, some features have seen every word and are not discounted.
    for (boolean hasUnknown : new boolean[] {false, true}) {
      Vocabulary words = Texts.words(hasUnknown ? 5 : 6);
      words.add(hasUnknown ? "<UNK>" : "w0");
      int[][] training = Texts.random(40, 6, 3);
      VariableMixtureModel model = Texts.train(training, words, settings);
      PlainVmm plain = new PlainVmm(training, hasUnknown ? 7 : 8, settings);
      int[][] test = Texts.random(30, hasUnknown ? 6 : 7, 4);

      assertThat(model.costs(test))
          .containsExactly(Arrays.stream(test).mapToDouble(plain::cost).toArray(), within(1e-4));
    }
  }

  @ParameterizedTest
  @MethodSource("allSettings")
  void scoresTheSameAloneInABatchAndFromAFile(VmmSettings settings) {
    VariableMixtureModel model = Texts.train(Texts.random(50, 9, 5), Texts.words(9), settings);
    int[][] batch = Texts.random(200, 3, 6);
    double[] alone =
        Arrays.stream(batch)
            .mapToDouble(sentence -> model.costs(new int[][] {sentence})[0])
            .toArray();

    assertThat(model.costs(batch)).containsExactly(alone);
    assertThat(read(bytes(model)).costs(batch)).containsExactly(alone);
  }

  @Test
  void everyStageReportsAndCanBeCancelled() {
    VmmSettings settings = Texts.settings(FeatureSet.WC, 3, VmmSettings.Sharing.SHARED, 1);
    assertThat(
            Stages.cancelEach(
                log ->
                    VmmTrainer.train(Texts.random(20, 9, 1), Texts.words(9), settings, 1, 2, log)))
        .containsExactly("clustering words", "counting features", "fitting strengths");
  }

  @Test
  void countsContinuationsLikeKneserNey() {
    VmmSettings settings = Texts.settings(FeatureSet.BA, 3, VmmSettings.Sharing.SHARED, 1);
    int[] text = PaddedText.of(new int[][] {{3, 5, 6}, {3, 5, 6}, {4, 5, 6}, {4, 5, 3}}, 2);
    Features.Slot[] slots = Texts.count(text, Texts.words(4), settings).slots;

    // Word 6 occurs three times: always after 5, and that after 3 twice and after 4 once.
    assertThat(Arrays.stream(slots).map(slot -> slot.count(slot.find(text, 4), 6)))
        .containsExactly(1, 2, 2);
  }

  @Test
  void anUnknownWordCostsMoreThanAnyOtherAndGainsNothingByRepeating() {
    VariableMixtureModel model = Texts.train(Texts.random(200, 9, 7), Texts.words(9), defaults());
    int unknown = model.wordId("never-seen");

    double[] costs =
        model.costs(
            new int[][] {
              {3, unknown}, {3, model.wordId("<unk>")}, {3, 11}, {unknown}, {unknown, unknown}
            });

    assertThat(unknown).isEqualTo(SentenceModel.UNKNOWN_WORD);
    assertThat(costs[0]).isFinite().isEqualTo(costs[1]).isGreaterThan(costs[2]);
    assertThat(costs[4] - costs[3]).isGreaterThan(Math.log(11));
  }

  @Test
  void threadsDoNotChangeTheFile() {
    int[][] text = Texts.random(150, 60, 8);

    assertThat(bytes(VmmTrainer.train(text, Texts.words(60), defaults(), 1, 4, Log.SILENT)))
        .isEqualTo(bytes(Texts.train(text, Texts.words(60), defaults())));
  }

  @Test
  void foldsHoldOutEachSentenceOnce() {
    for (int count : new int[] {2, 7, 199, 1234}) {
      int[][] text = IntStream.range(0, count).mapToObj(i -> new int[] {i}).toArray(int[][]::new);
      List<Fold> folds =
          IntStream.range(0, Fold.count(text)).mapToObj(i -> new Fold(text, i)).toList();

      assertThat(
              folds.stream()
                  .flatMap(fold -> Arrays.stream(fold.heldOut))
                  .mapToInt(sentence -> sentence[0])
                  .sorted())
          .containsExactlyElementsOf(IntStream.range(0, count).boxed().toList());
      assertThat(folds)
          .allMatch(
              fold -> fold.rest.length > 0 && fold.rest.length + fold.heldOut.length == count);
    }
  }

  @Test
  void aSortedTextIsNotHeldOutInRuns() {
    int[][] sorted =
        IntStream.range(0, 2000).mapToObj(i -> new int[] {i / 10, i}).toArray(int[][]::new);

    assertThat(Arrays.stream(new Fold(sorted, 0).rest).mapToInt(sentence -> sentence[0]).distinct())
        .hasSize(200);
  }

  @Test
  void survivesDamagedFiles() {
    int[][] text = Texts.random(4, 5, 9);
    Mutations.assertHandled(
        bytes(Texts.train(text, Texts.words(5), defaults())), 200, file -> read(file).costs(text));
  }

  @ParameterizedTest
  @CsvSource({"vmm-shared.rlm, 13.4557", "vmm-per-feature.rlm, 16.0943"})
  void opensFilesOfFormatOne(String name, double cost) {
    VariableMixtureModel model =
        VariableMixtureModel.read(
            ModelFile.open(SharedData.inProject("trf/src/test/resources/format-1/" + name)));
    int[] sentence =
        Stream.of("the bus leaves the quay at the harbour".split(" ", -1))
            .mapToInt(model::wordId)
            .toArray();

    assertThat(model.costs(new int[][] {sentence})[0]).isCloseTo(cost, within(1e-4));
  }

  private static VmmSettings defaults() {
    return Texts.settings(FeatureSet.WC, 5, VmmSettings.Sharing.SHARED, 1);
  }

  private static double[] distribution(
      VariableMixtureModel model, int[] text, int position, int size) {
    TokenScorer scorer = model.scorer();
    return IntStream.range(ModelWords.SENTENCE_END, size)
        .mapToDouble(
            word -> {
              text[position] = word;
              return scorer.probability(text, position);
            })
        .toArray();
  }

  private static byte[] bytes(VariableMixtureModel model) {
    ByteOutput output = new ByteOutput();
    model.write(output);
    return output.toByteArray();
  }

  private static VariableMixtureModel read(byte[] file) {
    return VariableMixtureModel.read(ModelFile.open(ByteInput.of("model", file)));
  }
}
