package io.relattice.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.relattice.internal.numerics.Decimals;
import io.relattice.testing.BruteForce;
import io.relattice.testing.SharedData;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NbestCommandTest {
  private TinyLattices files;

  @BeforeEach
  void write(@TempDir Path directory) {
    files = TinyLattices.in(directory);
  }

  @Test
  void printsThePartsOfEachCostAndKeepsAnEmptyLattice() {
    assertThat(files.ok("nbest", "-n", "1", "--word-penalty", "2").out())
        .isEqualTo(
            """
            utterance\trank\tcost\tgraph\tacoustic\tacoustic_scale\tword_count:2\twords
            u1\t1\t8\t2\t20\t0.1\t2\ta c
            u2\t1\t3\t1\t0\t0.1\t1\ta
            u3\t1\tinf\tinf\t0\t0.1\t0\t
            """);
  }

  @Test
  void aTableDecodesAsItsLatticesDidAndNothingCountsTwice() {
    Object[] flags = {
      "--old-lm",
      files.file("old.arpa"),
      "--model",
      files.file("new.arpa") + ":0.7",
      "--model",
      files.file("./old.arpa") + ":0.3",
      "--word-penalty",
      "2",
      "--acoustic-scale",
      "0.05"
    };
    String table = files.ok("nbest", flags).out();
    Path list = files.write("list.tsv", table);
    assertThat(Cli.ok("decode", list).out())
        .isEqualTo(files.ok("decode", flags).out())
        .startsWith("u1 b c");
    assertSameCosts(Cli.ok("nbest", list).out(), table);
    assertSameCosts(
        Cli.ok(Stream.concat(Stream.of("nbest", list), Arrays.stream(flags)).toArray()).out(),
        table);
    assertSameCosts(
        Cli.ok(
                "nbest",
                list,
                "--word-penalty",
                "0",
                "--acoustic-scale",
                "0.1",
                "--model",
                files.file("old.arpa") + ":0",
                "--column",
                files.file("new.arpa") + ":0")
            .out(),
        files.ok("nbest").out());
  }

  @Test
  void aNewColumnCountsOnceItHasAWeight() {
    Path list =
        files.write(
            "list.tsv", "utterance\tcost\twords\tlstm\nu\t1\ta\t-9\nu\t2\tb\t-3\nu\t2.5\ta\t-2\n");
    Cli unweighted = Cli.ok("decode", list);
    assertThat(unweighted.out()).isEqualTo("u a\n");
    assertThat(unweighted.err()).contains("has no weight");
    assertThat(Cli.ok("decode", list, "--column", "lstm:-0.25").out()).isEqualTo("u b\n");
    assertThat(Cli.ok("nbest", list, "--column", "lstm:-1").out())
        .contains("\tlstm:-1\t", "u\t1\t4.5\t2.5\t0\t0.1\t-2\ta\n");
    assertThat(Cli.failure(1, "decode", list, "--column", "lsmt:1")).contains("lsmt", "are lstm");
  }

  @Test
  void wordsThatLookLikeMarkupStayWords() {
    Path list = files.write("list.tsv", "utterance\twords\nu\t=1+1\nv\t\"quote it\"s\n");
    String table = Cli.ok("nbest", list).out();
    assertThat(table).doesNotContain("\t=");
    assertThat(Cli.ok("decode", files.write("list.tsv", table)).out())
        .isEqualTo("u =1+1\nv \"quote it\"s\n");
  }

  @Test
  void findsKaldisHundredBest() {
    String ours =
        Cli.ok(
                "nbest",
                "-n",
                "100",
                "--words",
                SharedData.path("speech/words.txt"),
                SharedData.path("speech/dev"))
            .out();
    assertThat(ours.lines().skip(1).count()).isEqualTo(75_720);
    assertSameCosts(
        ours, Cli.ok("nbest", "-n", "100", SharedData.path("speech/expected/dev.100best")).out());
  }

  @Test
  void readsEspnetsLists() {
    Path lists = SharedData.path("wild/librispeech-10best");
    assertThat(Cli.ok("decode", lists).errorsAgainst(lists.resolve("text"))).isEqualTo(8541);
    assertThat(Cli.ok("oracle", "--json", "--refs", lists.resolve("text"), lists).number("errors"))
        .isEqualTo(6632);
  }

  private static void assertSameCosts(String actual, String expected) {
    BruteForce.assertSameCosts(costs(actual), costs(expected));
  }

  private static Map<List<String>, Double> costs(String table) {
    return table
        .lines()
        .skip(1)
        .map(row -> row.split("\t", -1))
        .collect(
            Collectors.toMap(
                cells -> List.of(cells[0], cells[cells.length - 1]),
                cells -> Decimals.parse(cells[2])));
  }
}
