package io.relattice.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.relattice.rescore.Request;
import io.relattice.rescore.Rescorer;
import io.relattice.rescore.ScoredText;
import io.relattice.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NamesTest {
  private static final String LIST =
"""
Grafana
Kubernetes
Adobe
      Kat
      Pinterest
Maria Kowalczyk
Siobhan = shivawn
Dostoevsky
Dostoyevsky
Достоевский
""";

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          We use (grafanna), and it works.          | We use (Grafana), and it works.
          It runs on cooper netties now.            | It runs on Kubernetes now.
          It is in Grafanna's log.                  | It is in Grafana's log.
          It is in grafana now.                     | It is in Grafana now.
          Open a door in the interest of all.       | Open a door in the interest of all.
          We asked Kowalchik about it.              | We asked Kowalczyk about it.
          It is the cat of the house.               | It is the cat of the house.
          We asked Shivaun about it.                | We asked Siobhan about it.
          I have read Dostoyevsky and Dostoevsky.   | I have read Dostoyevsky and Dostoevsky.
          Я читал Достаевский вчера и сегодня утром | Я читал Достоевский вчера и сегодня утром
          """)
  void writesAListedNameWhereItWasLikelySaid(String heard, String expected) throws IOException {
    assertThat(
            Cli.ok("decode", "--names", write("names", LIST), write("text", "u_1 " + heard + "\n"))
                .out())
        .isEqualTo("u_1 " + expected + "\n");
  }

  @Test
  void aListInCapitalsFollowsTheTextAndATableServesEachRecording() throws IOException {
    Path table = write("names.tsv", "id\tname\nu_1\tGRAFANA\nu_2\tGRAFANA\nu_3\tGRAFANA\n");

    Cli decoded =
        Cli.ok(
            "decode",
            "--names",
            table,
            write(
                "text",
"""
u_1 We use grafanna.
u_2 we use grafanna
u_3 WE USE GRAFANNA
u_4 we use grafanna
"""));

    assertThat(decoded.out().lines())
        .containsExactly(
            "u_1 We use Grafana.",
            "u_2 we use grafana",
            "u_3 WE USE GRAFANA",
            "u_4 we use grafanna");
    assertThat(decoded.err())
        .contains("wrote 3 listed names", "1 recording without a row in the table of names: u_4");
  }

  @Test
  void cautionAndLanguageModelsHaveTheirSay() throws IOException {
    Path names = write("names", LIST);
    Path text = write("text", "u_1 we use grafanna\n");

    assertThat(Cli.ok("decode", "--names", names, "--caution", 100_000, text).out())
        .contains("grafanna");
    assertThat(
            Cli.ok(
                    "decode",
                    "--names",
                    names,
                    "--model",
                    write("boosts", "-20 use grafanna\n"),
                    text)
                .out())
        .contains("grafanna");
    assertThat(Cli.ok("nbest", "-n", 2, "--names", names, text).out().lines().skip(1))
        .satisfiesExactly(
            first -> assertThat(first).endsWith("Grafana"),
            second -> assertThat(second).endsWith("grafanna"));
  }

  @Test
  void aMatchIsListedAndABoostListGetsAHint() throws IOException {
    Path text = write("text", "u_1 we use grafanna\n");

    Cli.ok(
        "decode",
        "--names",
        write("names", LIST),
        text,
        "--changes",
        directory.resolve("changes.tsv"));

    assertThat(directory.resolve("changes.tsv"))
        .content()
        .contains("grafanna\tGrafana\t\tthe listed name Grafana");
    assertThat(Cli.ok("decode", "--model", write("boosts", "Grafana\nKubernetes\n"), text).err())
        .contains("give it as --names");
  }

  @Test
  void aRequestBringsItsOwnNames() {
    try (Rescorer rescorer = Rescorer.builder().build()) {
      assertThat(
              rescorer
                  .rescore(
                      List.of(new ScoredText("we use grafanna", 0)),
                      Request.best().names(List.of("Grafana")))
                  .text())
          .isEqualTo("we use Grafana");
    }
  }

  @Test
  void learnFindsTheSoundsThatARecognizerConfusesAndTheListCanThenChange() throws IOException {
    Random random = new Random(1);
    List<String> names =
        Stream.generate(
                () ->
                    random
                        .ints(2, 0, 8)
                        .mapToObj(
                            i ->
                                List.of("ba", "do", "ki", "nu", "pe", "ro", "ti", "va").get(i)
                                    + "m"
                                    + "aeiou".charAt(random.nextInt(5)))
                        .collect(Collectors.joining()))
            .distinct()
            .limit(201)
            .toList();
    Function<UnaryOperator<String>, String> lines =
        heard ->
            IntStream.range(0, 200)
                .mapToObj(
                    i ->
                        "s"
                            + i % 20
                            + "-"
                            + i
                            + " we saw "
                            + heard.apply(names.get(i))
                            + " in the "
                            + i
                            + "\n")
                .collect(Collectors.joining());
    Path fresh = write("new", "n_1 we saw " + names.get(200).replace('m', 'f') + " there\n");
    Path other = write("other", names.get(200) + "\n");

    Cli.ok(
        "learn",
        "--names",
        Files.write(directory.resolve("names"), names.subList(0, 200)),
        "--lattices",
        write("heard", lines.apply(name -> name.replace('m', 'f'))),
        "--refs",
        write("said", lines.apply(name -> name)),
        "-o",
        directory.resolve("system"));

    assertThat(Cli.ok("decode", "--names", other, "--caution", 20, fresh).out())
        .doesNotContain(names.get(200));
    assertThat(
            Cli.ok(
                    "decode",
                    "--weights",
                    directory.resolve("system"),
                    "--names",
                    other,
                    "--caution",
                    20,
                    fresh)
                .out())
        .contains(names.get(200));
  }

  @Test
  void realListsMendFarMoreThanTheyBreak() throws IOException {
    Path heard = SharedData.path("names/rnnt.txt");
    Path written =
        write(
            "written",
            Cli.ok("decode", "--names", SharedData.path("names/lists.tsv.gz"), heard).out());

    Cli compared = Cli.ok("wer", "--json", SharedData.path("names/text"), heard, written);

    assertThat(compared.number("mended"))
        .isGreaterThan(500)
        .isGreaterThan(10 * compared.number("broken"));
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name), text);
  }
}
