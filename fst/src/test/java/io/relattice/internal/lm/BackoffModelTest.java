package io.relattice.internal.lm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relattice.internal.files.OutputFile;
import io.relattice.internal.log.Log;
import io.relattice.internal.modelfile.ModelFile;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.SentenceModel;
import io.relattice.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BackoffModelTest {
  private static void assertCosts(
      SentenceModel model, ToDoubleFunction<List<String>> truth, SplittableRandom random) {
    for (int i = 0; i < 20; i++) {
      List<String> sentence = NaiveBackoff.sentence(random);
      assertThat(NaiveBackoff.costIn(model, sentence))
          .as("%s", sentence)
          .isCloseTo(truth.applyAsDouble(sentence), within(2e-4));
    }
  }

  @Property(tries = 200, seed = "1")
  void followsTheDefinitionInEveryFormat(@ForAll long seed, @ForAll boolean closed) {
    SplittableRandom random = new SplittableRandom(seed);
    NaiveBackoff naive = NaiveBackoff.random(random, closed);
    BackoffModel model = naive.compiled();
    BackoffModel fromFst =
        FstModelReader.read(NaiveBackoff.exported(model, "openfst"), new Vocabulary());

    assertCosts(model, naive::cost, random);
    assertCosts(
        ArpaReader.read(NaiveBackoff.exported(model, "arpa"), 2, Log.SILENT), naive::cost, random);
    assertCosts(
        BackoffModel.read(ModelFile.open(NaiveBackoff.exported(model, "binary")), ""),
        naive::cost,
        random);
    assertCosts(fromFst, naive::cost, random);
    assertCosts(
        ArpaReader.read(NaiveBackoff.exported(fromFst, "arpa"), 1, Log.SILENT),
        naive::cost,
        random);
  }

  @Property(tries = 200, seed = "2")
  void epsilonReadingTakesTheCheapestPath(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    NaiveBackoff naive = NaiveBackoff.random(random, true);
    assertCosts(new EpsilonBackoff(naive.compiled()), naive::bestPathCost, random);
  }

  @Test
  void openFstFindsTheEpsilonReadingInTheExport(@TempDir Path directory) throws IOException {
    List<String> sentence = List.of("a", "b", "d", "a");
    SplittableRandom random = new SplittableRandom(5);
    NaiveBackoff naive =
        Stream.generate(() -> NaiveBackoff.random(random, true))
            .filter(
                candidate ->
                    candidate.order == 3
                        && candidate.cost(sentence) > candidate.bestPathCost(sentence) + 0.1)
            .findFirst()
            .orElseThrow();
    BackoffModel model = naive.compiled();
    OutputFile.write(directory.resolve("G.fst"), output -> model.export("openfst", output));
    Files.writeString(directory.resolve("sentence.txt"), "0 1 1 1\n1 2 2 2\n2 3 4 4\n3 4 1 1\n4\n");

    assertThat(SharedData.runTool("fstprint", directory.resolve("G.fst").toString()))
        .contains("#0\t<eps>");
    String distances =
        SharedData.runTool(
            "bash",
            "-c",
            "cd \"$0\" && fstcompile sentence.txt | fstcompose - <(fstinvert"
                + " G.fst) | fstshortestdistance --reverse",
            directory.toString());

    assertThat(Double.parseDouble(distances.split("\\s+", 3)[1]))
        .isCloseTo(NaiveBackoff.costIn(new EpsilonBackoff(model), sentence), within(1e-3));
  }

  @ParameterizedTest
  @CsvSource({
    "-2 <unk>, 2",
    "-2 <UNK>, 2",
    "-2 other, 5",
    "0 <unk>, 5",
    "-inf <unk>, 5",
    "-99 <unk>, 5",
    "-100 <UNK>, 5"
  })
  void aLackingWordIsNeverFree(String entry, double log10Cost) {
    BackoffModel model =
        NaiveBackoff.read(
                "\\data\\\nngram 1=3\n\\1-grams:\n-99 <s>\n-1 </s>\n" + entry + "\n\\end\\\n",
                Log.SILENT)
            .withUnknownCost(5 * Math.log(10));
    for (SentenceModel reading : List.of(model, new EpsilonBackoff(model))) {
      assertThat(NaiveBackoff.costIn(reading, List.of("zebra")))
          .isCloseTo((log10Cost + 1) * Math.log(10), within(1e-4));
    }
  }

  @Test
  void opensAStoredFile() {
    BackoffModel model =
        BackoffModel.read(
            ModelFile.open(SharedData.inProject("fst/src/test/resources/format-1/ngram.rlm")), "");
    assertThat(model.order()).isEqualTo(2);
    assertThat(NaiveBackoff.costIn(model, List.of("a", "b")))
        .isCloseTo(ArpaReaderTest.COST_OF_A_B, within(1e-4));
  }

  @ParameterizedTest
  @CsvSource({"-99", "-inf"})
  void aPlaceholderIsALackingWordInEveryFormat(String log10Prob) {
    BackoffModel model =
        NaiveBackoff.read(
            "\\data\\\nngram 1=4\nngram 2=1\n\\1-grams:\n-99 <s>\n-1 </s>\n-1 a\n"
                + log10Prob
                + " <unk>\n\\2-grams:\n-1 a unlisted\n\\end\\\n",
            Log.SILENT);
    for (BackoffModel form :
        List.of(
            model,
            BackoffModel.read(ModelFile.open(NaiveBackoff.exported(model, "binary")), ""),
            ArpaReader.read(NaiveBackoff.exported(model, "arpa"), 1, Log.SILENT),
            FstModelReader.read(NaiveBackoff.exported(model, "openfst"), new Vocabulary()))) {
      for (String word : List.of("zebra", "<unk>", "unlisted")) {
        assertThat(NaiveBackoff.costIn(form, List.of(word)))
            .isCloseTo(BackoffModel.DEFAULT_UNKNOWN_COST + Math.log(10), within(1e-4));
      }
    }
  }
}
