package io.relattice.internal.lm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relattice.internal.lm.estimate.NgramEstimator;
import io.relattice.internal.log.Log;
import io.relattice.internal.modelfile.ModelFile;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.IncrementalModel;
import io.relattice.model.IncrementalModel.Scorer;
import io.relattice.testing.SharedData;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class MixtureModelTest {
  private static BackoffModel estimated(SplittableRandom random, int order, String... spellings) {
    Vocabulary words = ModelWords.create();
    Arrays.stream(spellings).forEach(words::add);
    int[][] text =
        Stream.generate(
                () -> random.ints(random.nextInt(6), ModelWords.FIRST_WORD, words.size()).toArray())
            .limit(12)
            .toArray(int[][]::new);
    return NgramEstimator.kneserNey(text, words, order, Log.SILENT);
  }

  private static double wordCost(IncrementalModel model, List<String> history, String word) {
    Scorer scorer = model.scorer();
    long state = scorer.start();
    for (String before : history) {
      scorer.advance(state, model.wordId(before));
      state = scorer.nextState();
    }
    return word.equals("</s>")
        ? scorer.finalCost(state)
        : scorer.advance(state, model.wordId(word));
  }

  @Property(tries = 100, seed = "1")
  void eachWordGetsTheWeightedSum(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<NaiveBackoff> parts =
        Stream.generate(() -> NaiveBackoff.random(random, false)).limit(4).toList();
    double[] weights = {0.1, 0.2, 0.3, 0.4};
    MixtureModel mixture =
        new MixtureModel(parts.stream().map(NaiveBackoff::compiled).toList(), weights);
    MixtureModel stored =
        MixtureModel.read(ModelFile.open(NaiveBackoff.exported(mixture, "binary")), 1);
    List<String> sentence = NaiveBackoff.sentence(random);

    double truth =
        IntStream.rangeClosed(0, sentence.size())
            .mapToDouble(
                i ->
                    -Math.log(
                        IntStream.range(0, 4)
                            .mapToDouble(
                                part -> weights[part] * parts.get(part).probabilities(sentence)[i])
                            .sum()))
            .sum();

    assertThat(NaiveBackoff.costIn(mixture, sentence)).isCloseTo(truth, within(1e-4));
    assertThat(NaiveBackoff.costIn(stored, sentence)).isCloseTo(truth, within(1e-4));
  }

  @Property(tries = 60, seed = "2")
  void staysNormalizedOverDifferentVocabularies(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    MixtureModel mixture =
        new MixtureModel(
            List.of(
                estimated(random, 3, "a", "b", "<unk>"),
                estimated(random, 2, "<UNK>", "b", "c"),
                estimated(random, 4, "d", "a")),
            new double[] {0.5, 0.3, 0.2});
    BackoffModel merged = ArpaReader.read(NaiveBackoff.exported(mixture, "arpa"), 1, Log.SILENT);
    List<String> history = NaiveBackoff.sentence(random);

    for (IncrementalModel model : List.of(mixture, merged)) {
      assertThat(
              Stream.of("a", "b", "c", "d", "zebra", "</s>")
                  .mapToDouble(word -> Math.exp(-wordCost(model, history, word)))
                  .sum())
          .isCloseTo(1, within(1e-4));
    }
  }

  @Property(tries = 60, seed = "3")
  void mergingKeepsTheProbabilitiesOfListedNgrams(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    NaiveBackoff first = NaiveBackoff.random(random, true);
    MixtureModel mixture =
        new MixtureModel(
            List.of(first.compiled(), estimated(random, 3, "a", "b", "c", "d")),
            new double[] {0.6, 0.4});
    BackoffModel merged = mixture.toBackoffModel(Log.SILENT);

    assertThat(merged.order()).isEqualTo(Math.max(3, first.order));
    for (List<String> ngram : first.log10Probs.keySet()) {
      if (ngram.size() > 1 && ngram.get(0).equals("<s>")) {
        List<String> history = ngram.subList(1, ngram.size() - 1);
        String word = ngram.get(ngram.size() - 1);
        assertThat(wordCost(merged, history, word))
            .isCloseTo(wordCost(mixture, history, word), within(1e-4));
      }
    }
  }

  @Property(tries = 20, seed = "4")
  void fittedWeightsBeatEveryPointOfAGrid(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    MixtureModel even =
        new MixtureModel(
            List.of(estimated(random, 3, "a", "b", "c"), estimated(random, 2, "b", "c", "d")),
            new double[] {0.5, 0.5});
    int[][] text =
        Stream.generate(
                () -> NaiveBackoff.sentence(random).stream().mapToInt(even::wordId).toArray())
            .limit(30)
            .toArray(int[][]::new);

    double fitted = Arrays.stream(MixtureWeights.fit(even, text).costs(text)).sum();

    for (int percent = 1; percent < 100; percent++) {
      assertThat(
              Arrays.stream(
                      even.withWeights(new double[] {percent / 100.0, 1 - percent / 100.0})
                          .costs(text))
                  .sum())
          .isGreaterThan(fitted - 1e-6);
    }
  }

  @Test
  void opensAStoredFile() {
    MixtureModel model =
        MixtureModel.read(
            ModelFile.open(SharedData.inProject("fst/src/test/resources/format-1/mixture.rlm")), 1);
    assertThat(model.weights()).containsExactly(0.75, 0.25);
    assertThat(NaiveBackoff.costIn(model, List.of("a", "b")))
        .isCloseTo(ArpaReaderTest.COST_OF_A_B, within(1e-4));
  }
}
