package io.relattice.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relattice.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LanguageModelCommandsTest {
  private static final String TEXT = "the cat sat\nthe cat sat\nthe dog ran\n";
  private static final String LATTICES =
      """
      u1
      0 1 the 1,0,
      1 2 cat 2,0,
      1 2 cap 1,0,
      2 3 sat 1,0,
      3

      """;

  @TempDir Path directory = Path.of("");

  private Path file(String name, String content) throws IOException {
    return Files.writeString(directory.resolve(name), content);
  }

  private Path trained(String name, String text, Object... options) throws IOException {
    Path model = directory.resolve(name);
    Cli.ok(
        Stream.concat(
                Stream.of("train", "ngram", "--text", file("text", text), "-o", model),
                Stream.of(options))
            .toArray());
    return model;
  }

  private Path unigrams(String name, String... words) throws IOException {
    return file(
        name,
        "\\data\\\nngram 1="
            + (words.length + 2)
            + "\n\\1-grams:\n-99 <s>\n-1 </s>\n-1 "
            + String.join("\n-1 ", words)
            + "\n\\end\\\n");
  }

  private double cost(String text, Object... options) throws IOException {
    return Cli.ok(
            Stream.concat(Stream.of("perplexity", "--json", file("test", text)), Stream.of(options))
                .toArray())
        .number("cost");
  }

  @ParameterizedTest
  @ValueSource(strings = {"kneser-ney", "katz"})
  void aTinyTextTrainsWithANotice(String smoothing) throws IOException {
    Path model = directory.resolve("lm.arpa");
    Cli run =
        Cli.ok(
            "train",
            "ngram",
            "--text",
            file("one", "hello\n"),
            "--order",
            6,
            "--smoothing",
            smoothing,
            "-o",
            model);
    assertThat(run.err()).contains("too small");
    assertThat(cost("hello", "--model", model)).isLessThan(cost("goodbye", "--model", model));
  }

  @Test
  void everyOutputFormatHoldsTheSameModel() throws IOException {
    double cost = cost("the dog sat down", "--model", trained("lm.rlm", TEXT));
    for (String name : List.of("lm.arpa", "lm.arpa.gz", "G.fst")) {
      assertThat(cost("the dog sat down", "--model", trained(name, TEXT)))
          .isCloseTo(cost, within(2e-4));
    }
    assertThat(Cli.ok("info", directory.resolve("G.fst")).out()).contains("G.fst", "order");
  }

  @Test
  void aFixedVocabularyAndAWordCutoffDecideTheWords() throws IOException {
    Path table = file("words.txt", "<eps> 0\nthe 1\nbird 2\n<UNK> 3\n#0 4\n<s> 5\n</s> 6\n");
    assertThat(Files.readString(trained("fixed.arpa", TEXT, "--vocabulary", table)))
        .contains("ngram 1=5", "bird", "the <UNK>")
        .doesNotContain("cat", "#0", "<unk>");
    assertThat(Files.readString(trained("cut.arpa", TEXT, "--cutoffs", "1")))
        .contains("the cat sat")
        .doesNotContain("dog", "the <unk>");
  }

  @Test
  void aLackingWordCostsTheStatedPenalty() throws IOException {
    Path model = unigrams("lm.arpa", "the", "cat", "sat");
    Path lattices = file("lattices", LATTICES);
    Cli run = Cli.ok("decode", "--model", model, lattices);
    assertThat(run.out()).isEqualTo("u1 the cat sat\n");
    assertThat(run.err()).contains("at a cost of 20", "cap", "1 best path changed");
    assertThat(Cli.ok("decode", "--model", model, "--unknown-cost", 3, lattices).out())
        .isEqualTo("u1 the cap sat\n");
    assertThat(Cli.ok("decode", "--model", model, "--transparent", "cap", lattices).out())
        .isEqualTo("u1 the cap sat\n");
  }

  @Test
  void perplexityIsGivenWithAndWithoutUnknownWords() throws IOException {
    Cli run =
        Cli.ok(
            "perplexity",
            "--json",
            "--model",
            unigrams("lm.arpa", "the", "cat"),
            "--per-sentence",
            directory.resolve("costs"),
            file("test", "the zebra\ncat\n"));
    assertThat(run.number("perplexity"))
        .isCloseTo(Math.exp((4 * Math.log(10) + 20) / 5), within(1e-2));
    assertThat(run.number("perplexity_of_known_words")).isEqualTo(10);
    assertThat(run.number("unknown_words")).isEqualTo(1);
    assertThat(Files.readAllLines(directory.resolve("costs")))
        .containsExactly(
            "cost\ttokens\tunknown\twords", "24.6052\t3\t1\tthe zebra", "4.6052\t2\t0\tcat");
  }

  @Test
  void aSentenceThatIsRuledOutIsNamed() throws IOException {
    Cli run =
        Cli.ok(
            "perplexity",
            "--json",
            "--model",
            file("G.txt", "0 1 a a\n1 0 b b\n0\n"),
            file("test", "a b\nb a\n"));
    assertThat(run.err()).contains("1 sentence", "'b a'");
    assertThat(run.out()).contains("\"perplexity\": null");
  }

  @Test
  void subtractingAModelDoesNotRewardTheWordsItLacks() throws IOException {
    assertThat(
            Cli.ok(
                    "decode",
                    "--old-lm",
                    unigrams("old.arpa", "the", "cat", "sat"),
                    file("lattices", LATTICES))
                .out())
        .isEqualTo("u1 the cat sat\n");
  }

  @Test
  void aCaseMismatchIsNamed() throws IOException {
    assertThat(
            Cli.ok(
                    "decode",
                    "--model",
                    unigrams("lm.arpa", "THE", "CAT", "SAT"),
                    file("lattices", LATTICES))
                .err())
        .contains("letter case");
  }

  @Test
  void backoffCanBeReadThroughEpsilon() throws IOException {
    Path model = file("G.txt", "1 0 a a 9\n1 0 #0 <eps> 1\n0 0 a a 2\n0\n");
    assertThat(cost("a", "--model", model)).isEqualTo(9);
    assertThat(cost("a", "--model", model, "--backoff", "epsilon")).isEqualTo(3);
    assertThat(
            Cli.ok(
                    "rescore",
                    "--old-lm",
                    model,
                    "--model",
                    model,
                    "--backoff",
                    "epsilon-old",
                    "--to",
                    "kaldi-text",
                    file("lattice", "u\n0 1 a 0,0,\n1\n\n"),
                    "-o",
                    "-")
                .out())
        .contains("\t6,0,");
  }

  @Test
  void aMixtureIsTheSameGivenOrCompiled() throws IOException {
    Path first = unigrams("first.arpa", "the", "cat", "sat");
    Path second = unigrams("second.arpa", "the", "cap", "sat");
    Path compiled = directory.resolve("mix.rlm");
    Cli.ok("compile", "--mix", first + ":0.9", "--mix", second, "-o", compiled);

    assertThat(cost("cap", "--mix", first, "--mix", second + ":0.1"))
        .isCloseTo(3 * Math.log(10), within(1e-3))
        .isEqualTo(cost("cap", "--model", compiled));
    assertThat(
            Cli.ok("decode", "--mix", first + ":0.9", "--mix", second, file("lattices", LATTICES))
                .out())
        .contains("cat");
    assertThat(
            Cli.ok(
                    "decode",
                    "--mix",
                    first,
                    "--mix",
                    second,
                    "--mix-text",
                    file("domain", "cap cap cap cat"),
                    file("lattices", LATTICES))
                .err())
        .contains("first.arpa:0.2500", "second.arpa:0.7500");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "perplexity t --mix a|at least two",
        "perplexity t --mix a:0.5 --mix b:0.6|sum to 1",
        "perplexity t --mix a:0.5 --mix b --mix-text t|not both",
        "perplexity t --mix a --mix b --model c|give either",
        "perplexity t|give either",
        "perplexity t --model a --unknown-cost 0|above 0",
        "train ngram --text t -o - --cutoffs 0,2,1|never fall",
        "train ngram --text t -o - --order 300|at most 255",
        "train ngram --text t -o - --smoothing laplace|witten-bell"
      })
  void refusesBadUsage(String line, String message) {
    assertThat(Cli.failure(2, (Object[]) line.split(" "))).containsIgnoringCase(message);
  }

  @Test
  void anAcyclicFstIsDescribedAsALattice() throws IOException {
    assertThat(
            Cli.ok("info", "--json", file("lattice.txt", "0 1 a a 1\n1 2 b b 1\n2\n"))
                .number("lattices"))
        .isEqualTo(1);
  }

  @Test
  void theSwapGivesKaldisTranscriptsFromEachFormOfTheOldModel() throws IOException {
    Path speech = SharedData.path("speech");
    Path big = directory.resolve("kn5.rlm");
    Cli.ok("compile", speech.resolve("lm/kn5.arpa.gz"), "-o", big);
    assertThat(Files.size(big)).isLessThan(37_000_000);
    for (String form : List.of("arpa", "G.fst", "G.carpa")) {
      Cli run =
          Cli.ok(
              "decode",
              "--words",
              speech.resolve("words.txt"),
              "--old-lm",
              speech.resolve("lm/first-pass." + form + ".gz"),
              "--model",
              big,
              speech.resolve("dev"));
      assertThat(run.errorsAgainst(speech.resolve("expected/dev.kn5.txt"))).as(form).isZero();
    }
  }

  @ParameterizedTest
  @CsvSource({"3, 148.28", "4, 142.72", "5, 141.19"})
  void kneserNeyHasKenLmsPerplexity(int order, double perplexity) {
    Path model = directory.resolve("ptb.rlm");
    Cli.ok(
        "train",
        "ngram",
        "--order",
        order,
        "--text",
        SharedData.path("ptb/train.txt"),
        "-o",
        model);
    assertThat(
            Cli.ok("perplexity", "--json", "--model", model, SharedData.path("ptb/test.txt"))
                .number("perplexity"))
        .isCloseTo(perplexity, within(0.01));
  }
}
