package io.relattice.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.relattice.internal.numerics.Decimals;
import io.relattice.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrainCorrectionsTest {
  private static final List<String> SENTENCES =
      List.of(
          "turn right here",
          "please write it down",
          "that is right",
          "write to me",
          "we write often");

  @TempDir Path directory;
  private Path lattices;
  private Path refs;
  private Path model;

  /** A recognizer that cannot tell "right" from "write", and hears a breath between words. */
  @BeforeEach
  void writeCorpus() throws IOException {
    Random random = new Random(1);
    StringBuilder archive = new StringBuilder();
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < 200; i++) {
      String sentence = SENTENCES.get(random.nextInt(SENTENCES.size()));
      text.append("u" + i + " " + sentence + "\n");
      archive.append("u" + i + "\n");
      int state = 0;
      for (String word : Pattern.compile(" ").splitAsStream(sentence).toList()) {
        for (String heard :
            word.matches("right|write") ? List.of("right", "write", "write") : List.of(word)) {
          archive.append(
              state + " " + (state + 1) + " " + heard + " " + random.nextFloat() + ",10,\n");
        }
        archive.append((state + 1) + " " + (state + 2) + " <eps> 0,1,\n");
        state += 2;
      }
      archive.append(state + "\n\n");
    }
    lattices = Files.writeString(directory.resolve("lat.txt"), archive);
    refs = Files.writeString(directory.resolve("text"), text);
    model = directory.resolve("model.rlm");
  }

  @Test
  void everyTrainerLearnsTheContextsAndLeavesOnlyItsModel() throws IOException {
    assertThat(Cli.ok("decode", lattices).errorsAgainst(refs)).isGreaterThan(50);
    for (String options :
        List.of(
            "perceptron",
            "perceptron --nbest 2 --order 2",
            "crf",
            "crf --nbest 2 --objective likelihood",
            "crf --min-counts 0,0.1 --objective margin",
            "crf --objective expected-errors --sigma 1")) {
      assertThat(Cli.ok(train(options)).err())
          .contains("held out from it")
          .contains("held-out WER 0.00%");
      assertThat(Cli.ok("decode", "--model", model, lattices).errorsAgainst(refs))
          .as(options)
          .isZero();
    }
    try (Stream<Path> files = Files.list(directory)) {
      assertThat(files).containsExactlyInAnyOrder(lattices, refs, model);
    }
  }

  @Test
  void theHeldOutRateIsThatOfDecodingWithTheSameOptions() throws IOException {
    Path boost = Files.writeString(directory.resolve("boost.txt"), "-0.5 right\n");
    Cli training =
        Cli.ok(
            train(
                "crf --transparent turn,here,please,it,down --acoustic-scale 0.2 --model",
                boost,
                "--dev-lattices",
                lattices,
                "--dev-refs",
                refs));

    Cli decoding =
        Cli.ok(
            "decode",
            "--transparent",
            "turn,here,please,it,down",
            "--model",
            boost,
            "--model",
            model,
            lattices);

    double rate =
        Cli.runWithInput(decoding.out().getBytes(UTF_8), "wer", "--json", refs, "-").number("wer");
    assertThat(rate).isPositive();
    assertThat(training.err()).contains("n-grams; held-out WER " + Decimals.fixed(rate, 2) + "%");
    assertThat(decoding.err()).contains("acoustic scale 0.2");
  }

  @Test
  void rescoredLatticesAndTheTextFormDecodeAsTheModelDoes() {
    Cli.ok(train("crf --sigma 0.05"));
    Path rescored = directory.resolve("rescored.txt");
    Path text = directory.resolve("model.txt");
    Cli.ok("rescore", "--model", model, "--to", "kaldi-text", lattices, "-o", rescored);
    Cli.ok("compile", model, "-o", text);

    assertThat(Cli.ok("decode", "--model", model, lattices).out())
        .isEqualTo(Cli.ok("decode", rescored).out())
        .isEqualTo(Cli.ok("decode", "--model", text, lattices).out());
  }

  @Test
  void initGivesTheFeaturesAndTheAcousticScale() throws IOException {
    Path start =
        Files.writeString(
            directory.resolve("start.txt"),
            "acoustic-scale 0.08\n0.1 turn right\n0.1 never heard\n");
    Cli.ok(train("crf --init", start));
    assertThat(Cli.ok("compile", model, "--to", "text", "-o", "-").out())
        .contains("acoustic-scale 0.08")
        .containsPattern("-[\\d.]+\tturn right")
        .doesNotContain("write");
  }

  @Test
  void aHandWrittenListBoostsAPhraseAndItsMistakesAreNamed() throws IOException {
    Path words =
        Files.writeString(directory.resolve("words.txt"), "<eps> 0\nturn 1\nright 2\nwrite 3\n");
    Files.writeString(lattices, "u\n0 1 1 0,0,\n1 2 2 2,0,\n1 2 3 1,0,\n2\n");
    Path list = Files.writeString(directory.resolve("list"), "-1.5 turn right\n-1 Turn\n");
    Cli decoding = Cli.ok("decode", "--words", words, "--model", list, lattices);
    assertThat(decoding.out()).isEqualTo("u turn right\n");
    assertThat(decoding.err()).contains("on no path: Turn");
    Files.writeString(list, "turn right -1.5\n");
    assertThat(Cli.failure(1, "decode", "--words", words, "--model", list, lattices))
        .contains("line 1", "a weight and then words");
  }

  @Test
  void saysSoIfNothingBeatsTheFirstPass() throws IOException {
    Path firstPass =
        Files.writeString(directory.resolve("first"), Cli.ok("decode", lattices).out());
    assertThat(
            Cli.ok(train("perceptron -q --dev-lattices", lattices, "--dev-refs", firstPass)).err())
        .contains("no model beats the first pass");
  }

  @Test
  void aLanguageModelThatSawTheTranscriptsIsNoticedAndRemedied() throws IOException {
    Path text =
        Files.write(
            directory.resolve("lm.txt"),
            Stream.concat(SENTENCES.stream(), Stream.of("something else")).toList());
    Path lm = directory.resolve("lm.arpa");
    Cli.ok("train", "ngram", "--order", 2, "--text", text, "-o", lm);

    assertThat(Cli.ok(train("perceptron --model", lm)).err()).contains("see --lm-text");
    assertThat(Cli.ok(train("perceptron --lm-folds 3 --model", lm, "--lm-text", text)).err())
        .contains("3 2-gram models", "held-out WER 0.00%")
        .doesNotContain("warning");
  }

  @Test
  void warnsOfTrainingLatticesThatAreFarBetterThanHeldOutOnes() throws IOException {
    Path truth = refs;
    refs = Files.writeString(directory.resolve("first"), Cli.ok("decode", lattices).out());
    assertThat(Cli.ok(train("crf -q --dev-lattices", lattices, "--dev-refs", truth)).err())
        .contains("0.00%, is far below");
  }

  @Test
  void reportsTheCurvesAndTheStrongestNgrams() throws IOException {
    Path page = directory.resolve("report.html");
    Cli.ok(train("crf --report", page));
    assertThat(Files.readString(page)).contains("Held-out WER by CRF iteration", "turn right");
  }

  @Test
  void trainsOnOddAndOnSingleLattices() throws IOException {
    lattices = SharedData.inProject("testlattices/edge-cases/lattices.txt");
    refs = SharedData.inProject("testlattices/edge-cases/text");
    assertThat(Cli.ok(train("crf")).err()).contains("no-states", "no-path");
    assertThat(Cli.failure(1, train("crf --strict"))).contains("no-states");
    refs = Files.writeString(directory.resolve("one"), "epsilons wait me\n");
    assertThat(Cli.ok(train("crf")).err()).contains("no held-out lattices");
    refs = Files.writeString(directory.resolve("empty"), "no-path call\n");
    assertThat(Cli.failure(1, train("perceptron"))).contains("nothing to train on");
  }

  @Test
  void refusesOptionsThatContradictEachOther() {
    for (String options :
        List.of(
            "--dev-refs x",
            "--objective best",
            "--objective likelihood --margin 1",
            "--min-counts 1,0",
            "--min-counts 0 --passes 2",
            "--init x --order 2",
            "--lm-folds 3",
            "--lm-text x",
            "--sigma 0",
            "--order 300")) {
      assertThat(Cli.failure(2, train("crf " + options)))
          .contains(options.substring(0, options.indexOf(' ')));
    }
  }

  @Test
  void thePerceptronHelpsOnRecognizedSpeech() {
    Path speech = SharedData.path("speech");
    lattices = speech.resolve("train");
    refs = lattices.resolve("text");
    Cli.ok(train("perceptron --alpha0 2 --passes 2 --words", speech.resolve("words.txt")));
    assertThat(
            Cli.ok(
                    "decode",
                    "--words",
                    speech.resolve("words.txt"),
                    "--model",
                    model,
                    speech.resolve("dev"))
                .errorsAgainst(speech.resolve("dev/text")))
        .isLessThan((long) (0.234 * 12_457));
  }

  private Object[] train(String words, Object... more) {
    return Stream.of(
            Pattern.compile(" ").splitAsStream("train " + words),
            Arrays.stream(more),
            Stream.of("--lattices", lattices, "--refs", refs, "-o", model))
        .flatMap(part -> part)
        .toArray();
  }
}
