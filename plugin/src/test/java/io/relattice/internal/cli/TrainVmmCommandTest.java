package io.relattice.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relattice.internal.numerics.Decimals;
import io.relattice.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrainVmmCommandTest {
  @TempDir Path directory;

  @Test
  void trainsAModelThatPrefersItsText() throws IOException {
    Path text =
        text("the ferry leaves at noon\na bus leaves at six\nthe bus stops at noon\n".repeat(4));
    Path model = directory.resolve("vmm.rlm");

    Cli training = Cli.ok("train", "vmm", "--text", text, "--dev-text", text, "-o", model);

    double perplexity = Cli.ok("perplexity", "--json", "--model", model, text).number("perplexity");
    assertThat(perplexity).isLessThan(2);
    assertThat(training.err())
        .contains("72 tokens", "dev perplexity " + Decimals.fixed(perplexity, 2));
    assertThat(Cli.ok("info", "--json", model).out()).contains("\"vmm\"", "\"wc\"", "\"shared\"");
  }

  @Test
  void pruningDropsTheRareFeatures() throws IOException {
    Path text = text("a b\na c\n");

    // The bias, and the contexts <s>, a, b and c, of which the last two occur once.
    assertThat(train(text, "--features", "ba", "--order", 2).err()).contains("5 features");
    assertThat(train(text, "--features", "ba", "--order", 2, "--min-count", 2).err())
        .contains("3 features");
    assertThat(train(text, "--min-count", 1000).err()).contains("; 1 feature;");
  }

  @Test
  void warnsOfTextThatMisleadsTheStrengths() throws IOException {
    assertThat(train(text("a b c d e f g h i j\n".repeat(5))).err())
        .contains("4 of 5 sentences are copies");
    assertThat(train(text("a b c\n")).err()).contains("one sentence on each line");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "vmm --features wc --strengths per-feature|needs --features ba, sr or lr",
        "vmm --features sr --order 11|--order is 1 to 10",
        "vmm --features xy|--features",
        "vmm --discount 0.5|need --strengths per-feature",
        "vmm --strengths per-feature --discount 1|below 1",
        "classes --classes 5000|at most 4096"
      })
  void refusesBadUsage(String options, String message) throws IOException {
    Path model = directory.resolve("out");
    Object[] arguments =
        Stream.of(
                List.of("train"),
                List.of(options.split(" ", -1)),
                List.of("--text", text("a b\n"), "-o", model))
            .flatMap(List::stream)
            .toArray();

    assertThat(Cli.failure(2, arguments)).contains(message);
    assertThat(model).doesNotExist();
  }

  @Test
  void writesClassesAsText() throws IOException {
    Path text = text("the cat\na dog\nthe dog\na cat\nthe cat\n");

    assertThat(Cli.ok("train", "classes", "--text", text, "--classes", 2, "-o", "-").out())
        .isEqualTo("the\t0\na\t0\ncat\t1\ndog\t1\n");
  }

  @Test
  void reproducesAnIndependentRenderingOfThePaper() {
    train(
        SharedData.path("ptb/train.txt"),
        "--features",
        "ba",
        "--order",
        4,
        "--strengths",
        "per-feature");

    assertThat(
            Cli.ok(
                    "perplexity",
                    "--json",
                    "--model",
                    directory.resolve("vmm.rlm"),
                    SharedData.path("ptb/test.txt"))
                .number("perplexity"))
        .isCloseTo(159.2, within(0.1));
  }

  @Test
  void theDefaultBeatsKneserNey() {
    Path text = SharedData.path("ptb/valid.txt");
    Path ngram = directory.resolve("ngram.rlm");
    train(text);
    Cli.ok("train", "ngram", "--order", 5, "--text", text, "-o", ngram);
    ToDoubleFunction<Path> perplexity =
        model ->
            Cli.ok("perplexity", "--json", "--model", model, SharedData.path("ptb/test.txt"))
                .number("perplexity");

    assertThat(perplexity.applyAsDouble(directory.resolve("vmm.rlm")))
        .isLessThan(0.92 * perplexity.applyAsDouble(ngram));
  }

  private Cli train(Path text, Object... options) {
    return Cli.ok(
        Stream.concat(
                Stream.of("train", "vmm", "--text", text, "-o", directory.resolve("vmm.rlm")),
                Arrays.stream(options))
            .toArray());
  }

  private Path text(String content) throws IOException {
    return Files.writeString(directory.resolve("text"), content);
  }
}
