package io.relattice.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.relattice.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Decoding and the oracle, against Kaldi's recorded output and on the edge cases. */
class FirstPassTest {
  private static final Path EDGE_CASES = SharedData.inProject("testlattices/edge-cases");

  @Test
  void decodeGivesKaldisPathsOnAnyNumberOfThreads() throws IOException {
    Path speech = SharedData.path("speech");
    List<String> expected =
        Files.readAllLines(speech.resolve("expected/dev.first-pass.txt")).stream()
            .map(String::strip)
            .toList();
    for (int threads : new int[] {1, 5}) {
      assertThat(
              Cli.ok(
                      "decode",
                      "--threads",
                      threads,
                      "--words",
                      speech.resolve("words.txt"),
                      speech.resolve("dev"))
                  .out()
                  .lines())
          .isEqualTo(expected);
    }
  }

  @Test
  void decodeGivesKaldisPathsOnUnorderedLattices() throws IOException {
    Path vivos = SharedData.path("wild/vivos");
    assertThat(Cli.ok("decode", "--acoustic-scale", "1/12", vivos).out().lines())
        .containsExactlyInAnyOrderElementsOf(
            Files.readAllLines(vivos.resolve("best-path.lmwt12.int")).stream()
                .map(String::strip)
                .toList());
  }

  @ParameterizedTest
  @CsvSource({"speech, speech/dev, 938", "wild/vivos, wild/vivos, 344"})
  void oracleGivesKaldisErrors(String system, String set, int errors) {
    Path lattices = SharedData.path(set);
    assertThat(
            Cli.ok(
                    "oracle",
                    "--json",
                    "--words",
                    SharedData.path(system + "/words.txt"),
                    "--refs",
                    lattices.resolve("text"),
                    lattices)
                .number("errors"))
        .isEqualTo(errors);
  }

  @Test
  void noUtteranceVanishes() {
    Cli result = Cli.ok("decode", EDGE_CASES.resolve("lattices.txt"));

    assertThat(result.out().lines())
        .containsExactly(
            "epsilons wake me",
            "several-finals call me",
            "one-state",
            "no-states",
            "no-path",
            "unordered feed the cat",
            "duplicate-paths rice");
    assertThat(result.err())
        .contains("no-states, no-path", "7 lattices; acoustic scale 0.1; 2 empty");
    assertThat(Cli.failure(1, "decode", "--strict", EDGE_CASES.resolve("lattices.txt")))
        .contains("no-states");
  }

  @Test
  void theOracleCountsEmptyLatticesAsDeletions() {
    Cli result =
        Cli.ok(
            "oracle",
            "--json",
            "--refs",
            EDGE_CASES.resolve("text"),
            EDGE_CASES.resolve("lattices.txt"));

    assertThat(result.number("errors")).isEqualTo(3).isEqualTo(result.number("deletions"));
    assertThat(result.number("words")).isEqualTo(10);
  }

  @ParameterizedTest
  @CsvSource({"cyclic.txt, cyclic, is cyclic", "nan.txt, not-a-number, nan"})
  void aDamagedLatticeEndsTheRunAndLeavesThePreviousOutput(
      String file, String utterance, String cause, @TempDir Path directory) throws IOException {
    Path output = Files.writeString(directory.resolve("out.txt"), "previous");

    String message =
        Cli.failure(
            1,
            "rescore",
            EDGE_CASES.resolve("lattices.txt"),
            EDGE_CASES.resolve(file),
            "-o",
            output);

    assertThat(message).contains(file, "utterance " + utterance).containsIgnoringCase(cause);
    assertThat(output).hasContent("previous");
    assertThat(directory.toFile().list()).containsExactly("out.txt");
  }
}
