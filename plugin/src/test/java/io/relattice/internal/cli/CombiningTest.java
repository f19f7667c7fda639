package io.relattice.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relattice.io.Input;
import io.relattice.rescore.Request;
import io.relattice.rescore.Rescorer;
import io.relattice.rescore.Result;
import io.relattice.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CombiningTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          We sell, you by.           | we sell you buy          | WE SELL YOU BUY            | We sell, you buy.
          Um, we sell it.            | we sell it               | we sell it                 | We sell it.
          We sell it now.            | we sell it               | We sell it.                | We sell it.
          The firm grew.             | And the firm grew.       | And the firm grew.         | And the firm grew.
          It grew.                   | it grew fast             | it grew fast               | It grew fast.
          We like dana her a lot.    | We like Danaher a lot    | we like danaher a lot      | We like Danaher a lot.
          It is health care now.     | it is healthcare now     | it is wealth care now      | It is health care now.
          It is wealth scare now.    | it is healthcare now     | it is healthcare now       | It is healthcare now.
          In 2021 it grew.           | in twenty twenty it grew | in twenty twenty it grew   | In 2020 it grew.
          in twenty plenty it grew   | in 2020 it grew          | in 2020 it grew            | in 2020 it grew
          It is a short one.         | It is a long-term one.   | it is a long term one      | It is a long-term one.
          WE SELL YOU BY             | We sell, you buy.        | we sell you buy            | WE SELL YOU BUY
          A casinoma, casinoma here. | a carcinoma carcinoma here | a carcinoma carcinoma here | A carcinoma, carcinoma here.
          A tie goes to me.          | a tie goes to you        | a tie goes to him          | A tie goes to me.
          我々は事故となる。         | 我々は自己となる         | われわれは自己となる。     | 我々は自己となる。
          """)
  void theMajorityWinsAndIsWrittenAsTheFirstWouldWriteIt(
      String first, String second, String third, String expected) throws IOException {
    Cli combined =
        Cli.ok(
            "decode",
            write("a", "u_1 " + first),
            "--with",
            write("b", "u_1 " + second),
            "--with",
            write("c", "u_1 " + third));

    assertThat(combined.out()).isEqualTo("u_1 " + expected + "\n");
  }

  @Test
  void weightsAndConfidencesDecideBetweenTwo() throws IOException {
    Path first = write("a.ctm", "u_1 A 0.0 0.5 we 0.9\nu_1 A 0.5 0.5 by 0.2");
    Path sure = write("b.ctm", "u_1 A 0.0 0.5 he 0.5\nu_1 A 0.5 0.5 buy 0.9");

    assertThat(Cli.ok("decode", first, "--with", sure).out()).isEqualTo("u_1 we buy\n");
    assertThat(Cli.ok("decode", first, "--with", sure + ":2").out()).isEqualTo("u_1 he buy\n");
    assertThat(Cli.ok("decode", first, "--with", sure + ":1/2").out()).isEqualTo("u_1 we by\n");
  }

  @Test
  void listsVoteWithTheirPosteriors() throws IOException {
    String header = "utterance\trank\tcost\twords\n";
    Path unsure = write("a.tsv", header + "u\t1\t1.0\twe by it\nu\t2\t1.1\twe buy it");
    Path sure = write("b.tsv", header + "u\t1\t1.0\twe buy it\nu\t2\t3.0\twe by it");
    double buy = (1 / (1 + Math.exp(0.1)) + 1 / (1 + Math.exp(-2))) / 2;

    String[] best =
        Cli.ok("nbest", "-n", 1, unsure, "--with", sure)
            .out()
            .lines()
            .toList()
            .get(1)
            .split("\t", -1);

    assertThat(best[best.length - 1]).isEqualTo("we buy it");
    assertThat(Math.exp(-Double.parseDouble(best[2]))).isCloseTo(buy, within(1e-3));
  }

  @Test
  void unlikelyAlternativesHardlyLowerAConfidence() throws IOException {
    StringBuilder list = new StringBuilder("utterance\tcost\twords\nu\t0\tbuy\n");
    for (String rival : List.of("by", "bye", "pie", "bay", "boy")) {
      list.append("u\t4\t").append(rival).append('\n');
    }
    Path file = write("a.tsv", list.toString());

    String[] cells =
        Cli.ok("decode", file, "--with", file, "--to", "ctm").out().strip().split(" ", -1);

    assertThat(Double.parseDouble(cells[5])).isCloseTo(1 / (1 + 5 * Math.exp(-4)), within(0.06));
  }

  @Test
  void anOutputFolderNeverReplacesWhatAnotherRecognizerWrote() throws IOException {
    Path first = write("a/one.txt", "We sell, you by.").getParent();
    Path other = write("b/one.txt", "we sell you buy");

    assertThat(
            Cli.failure(2, "decode", first, "--with", other.getParent(), "-o", other.getParent()))
        .contains("would replace the input " + other);
    assertThat(other).hasContent("we sell you buy");
  }

  @Test
  void aRecordingThatOneLacksLeftEmptyOrLoopedInComesFromTheOthers() throws IOException {
    Path first = write("a", "u_1\nu_2 " + "thank you ".repeat(9) + "\nu_3 all is well");
    Path second = write("b", "u_4 Only here.\nu_2 thank you for the call\nu_1 Good morning, all.");

    Cli combined = Cli.ok("decode", first, "--with", second);

    assertThat(combined.out().lines())
        .containsExactly(
            "u_1 Good morning, all.",
            "u_2 thank you for the call",
            "u_3 all is well",
            "u_4 Only here.");
    Cli.ok("rescore", first, "--with", second, "-o", directory.resolve("lattices") + "/");
    assertThat(Cli.ok("info", "--json", directory.resolve("lattices")).number("lattices"))
        .isEqualTo(4);
    assertThat(combined.err())
        .contains(
            "1 recording missing from " + first,
            "1 recording missing from " + second,
            "1 recording left empty in " + first,
            "1 recording with a loop in " + first,
            "4 recordings without all of them");
  }

  @Test
  void whatAllRepeatWasSaid() throws IOException {
    String line = "u_1 " + "no way ".repeat(6).strip();

    assertThat(Cli.ok("decode", write("a", line), "--with", write("b", line)).out())
        .isEqualTo(line + "\n");
  }

  @Test
  void theFirstInputGivesTheFilesAndTheOthersFillInWhereItHasNoPlace() throws IOException {
    String subtitles =
        """
        1
        00:00:00,000 --> 00:00:02,000
        We sell, you %s.

        2
        00:00:02,000 --> 00:00:03,000
        That is all.
        """;
    write("a/one.srt", subtitles.formatted("by"));
    write("a/two.json", "{\"text\": \"\", \"segments\": []}");
    for (String other : List.of("b", "c")) {
      write(other + "/one.txt", "we sell you buy that is all");
      write(other + "/two.txt", "It was not silent.");
      write(other + "/three.txt", "One more.");
    }
    Path out = directory.resolve("out");

    Cli.ok(
        "decode",
        directory.resolve("a"),
        "--with",
        directory.resolve("b"),
        "--with",
        directory.resolve("c"),
        "-o",
        out + "/",
        "--changes",
        directory.resolve("changes.tsv"));

    assertThat(out.resolve("one.srt")).hasContent(subtitles.formatted("buy") + "\n");
    assertThat(out.resolve("three.combined.txt")).hasContent("One more.");
    assertThat(
            Files.readString(
                out.resolve(
                    Files.exists(out.resolve("two.combined.txt"))
                        ? "two.combined.txt"
                        : "two.json")))
        .contains("It was not silent.");
    assertThat(directory.resolve("changes.tsv"))
        .content()
        .contains("by.\tbuy.\tThat is all.\tthe votes of the recognizers");
  }

  @Test
  void inputsThatShareNoIdAreRefusedButLoneFilesPairUp() throws IOException {
    Cli refused =
        Cli.run("decode", write("a", "u_1 a b\nu_2 c"), "--with", write("b", "v_1 a b\nv_2 c"));
    String json =
        "{\"text\": \"%s\", \"segments\": [{\"start\": 0, \"end\": 1, \"text\": \"%<s\"}]}";

    assertThat(refused.status()).isEqualTo(1);
    assertThat(refused.err()).contains("no id matches", "v_1, v_2");
    assertThat(
            Cli.ok(
                    "decode",
                    write("x.json", json.formatted("you by")),
                    "--with",
                    write("y.json", json.formatted("you buy")) + ":2")
                .out())
        .isEqualTo("x you buy\n");
  }

  @Test
  void modelsNamesAndTheOracleWorkOnTheVotes() throws IOException {
    Path first = write("a", "u_1 We by grafanna.");
    Path second = write("b", "u_1 we buy grafanna");

    assertThat(
            Cli.ok(
                    "decode",
                    first,
                    "--with",
                    second,
                    "--model",
                    write("boosts", "buy"),
                    "--names",
                    write("names", "Grafana"))
                .out())
        .isEqualTo("u_1 We buy Grafana.\n");
    assertThat(
            Cli.ok(
                    "oracle",
                    "--json",
                    "--fold",
                    "--refs",
                    write("refs", "u_1 we buy it"),
                    first,
                    "--with",
                    second)
                .number("errors"))
        .isEqualTo(1);
    try (Rescorer rescorer = Rescorer.builder().build()) {
      Result result =
          rescorer
              .combine(
                  Stream.of(first, second, second).map(Input::of).toList(),
                  Request.best().withTimes())
              .get(0);
      assertThat(result.text()).isEqualTo("We buy grafanna.");
      assertThat(result.words().get(1).confidence()).isLessThan(result.words().get(0).confidence());
    }
  }

  @Test
  void learnFindsWhomToBelieveAndNoticesAnotherOrder() throws IOException {
    List<Path> train = speech("train", 1);
    List<Path> dev = speech("dev", 2);
    Path system = directory.resolve("system");

    Cli learned =
        Cli.ok(
            "learn",
            "--lattices",
            train.get(1),
            "--with",
            train.get(2),
            "--with",
            train.get(3),
            "--refs",
            train.get(0),
            "--time",
            0.1,
            "-o",
            system);
    Cli decoded =
        Cli.ok(
            "decode", "--weights", system, dev.get(1), "--with", dev.get(2), "--with", dev.get(3));

    assertThat(learned.out())
        .containsPattern("train3 adds to the others +-[1-9]")
        .containsPattern("train2 adds to the others +[-+]?0\\.");
    assertThat(Cli.ok("decode", dev.get(1), "--with", dev.get(2), "--with", dev.get(3)).out())
        .contains(" by");
    assertThat(decoded.out()).isEqualTo(Files.readString(dev.get(0)));
    assertThat(decoded.err()).doesNotContain("warning");
    assertThat(
            Cli.ok(
                    "decode",
                    "--weights",
                    system,
                    dev.get(1),
                    "--with",
                    dev.get(3),
                    "--with",
                    dev.get(2))
                .err())
        .contains("another order");
    assertThat(Cli.run("decode", "--weights", system, dev.get(1)).err())
        .contains("combines 3 recognizers, but 1 is given");
  }

  @Test
  void othersThatDoNotHelpOnlyFillIn() throws IOException {
    List<Path> train = speech("train", 1);
    List<Path> dev = speech("dev", 2);
    Path system = directory.resolve("system");

    Cli learned =
        Cli.ok(
            "learn",
            "--lattices",
            train.get(3),
            "--with",
            train.get(1),
            "--with",
            train.get(2),
            "--refs",
            train.get(0),
            "--time",
            0.1,
            "-o",
            system);

    assertThat(learned.out()).contains("did not surely help");
    assertThat(
            Cli.ok(
                    "decode",
                    "--weights",
                    system,
                    dev.get(3),
                    "--with",
                    dev.get(1),
                    "--with",
                    dev.get(2))
                .out())
        .isEqualTo(Cli.ok("decode", "--weights", system, dev.get(3)).out())
        .isEqualTo(Cli.ok("decode", dev.get(3)).out());
  }

  /** The file holds hashes of features, so this fails if any of them changes its meaning. */
  @Test
  void storedVotesGiveTheConfidencesThatTheyGaveWhenTheyWereLearned() {
    Path stored = SharedData.inProject("plugin/src/test/resources/format-3/votes");

    Cli decoded =
        Cli.ok(
            "decode",
            "--weights",
            stored,
            stored.resolve("a.txt"),
            "--with",
            stored.resolve("b.txt"),
            "--with",
            stored.resolve("c.txt"),
            "--to",
            "ctm");

    assertThat(stored.resolve("expected.ctm")).hasContent(decoded.out());
  }

  @Test
  void nceIsThatOfItsDefinition() throws IOException {
    Path hypotheses =
        write(
            "h.ctm", "r A 0.0 0.5 a 0.9\nr A 0.5 0.5 x 0.4\nr A 1.0 0.5 c 0.7\nr A 1.5 0.5 d 0.8");
    double entropy = -3 * Math.log(0.75) - Math.log(0.25);

    for (Path references :
        List.of(write("r.stm", "r A s 0 1 a b\nr A s 1 2 c d"), write("text", "r a b c d"))) {
      assertThat(Cli.ok("wer", "--json", references, hypotheses).number("nce"))
          .isCloseTo(1 + Math.log(0.9 * 0.6 * 0.7 * 0.8) / entropy, within(1e-4));
    }
  }

  /** The references, two recognizers that make the same errors, and one that makes none. */
  private List<Path> speech(String name, long seed) throws IOException {
    Random random = new Random(seed);
    List<StringBuilder> texts = Stream.generate(StringBuilder::new).limit(4).toList();
    for (int line = 0; line < 300; line++) {
      String id = "s" + line % 15 + "-" + name + line;
      texts.forEach(text -> text.append(text.isEmpty() ? "" : "\n").append(id));
      for (int i = 0; i < 8; i++) {
        String word =
            "word" + (char) ('a' + random.nextInt(26)) + (char) ('a' + random.nextInt(26));
        String heard = random.nextInt(8) == 0 ? "by" : word;
        texts.get(0).append(' ').append(word);
        texts.get(1).append(' ').append(heard);
        texts.get(2).append(' ').append(heard);
        texts.get(3).append(' ').append(word);
      }
    }
    List<Path> files = new ArrayList<>();
    for (StringBuilder text : texts) {
      files.add(write(name + files.size(), text.toString()));
    }
    return files;
  }

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(directory.resolve(name).getParent());
    return Files.writeString(directory.resolve(name), text + "\n");
  }
}
