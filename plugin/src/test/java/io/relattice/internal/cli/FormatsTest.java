package io.relattice.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.relattice.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FormatsTest {
  private static final String GOOD = "good\n0 1 1 1,2,\n1\n\n";

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0 1 1 1,2,;1 0 1 1,2,;1;; | cycl
          0 1 1 nan,2,;1;;          | NaN
          0 1 9 1,2,;1;;            | word id 9 is not in words.txt
          0 1 1 1,2,;1 2 1 1,       | expected costs
          0 1 1 1,2,;1 2 1 1,2,;    | truncated
          """)
  void badInputNamesFileUtteranceAndCauseAndLeavesNoOutput(String lines, String cause)
      throws IOException {
    Path words = Files.writeString(directory.resolve("words.txt"), "<eps> 0\na 1\n");
    Path archive =
        Files.writeString(directory.resolve("in.txt"), GOOD + "bad\n" + lines.replace(';', '\n'));
    for (String out : List.of("/out.gz", "/new/out/")) {
      assertThat(Cli.failure(1, "filter", "--words", words, archive, "-o", directory + out))
          .contains("in.txt, line", "utterance bad", cause)
          .hasLineCount(1);
      assertThat(directory.toFile().list()).containsExactlyInAnyOrder("words.txt", "in.txt");
    }
  }

  @Test
  void aCutGzipFileIsAnErrorAndKeepsTheOldOutput() throws IOException {
    Path archive = directory.resolve("lat.gz");
    Cli.ok("filter", Files.writeString(directory.resolve("in.txt"), GOOD), "-o", archive);
    byte[] whole = Files.readAllBytes(archive);
    Path cut = Files.write(directory.resolve("cut.gz"), Arrays.copyOf(whole, whole.length - 4));
    assertThat(Cli.failure(1, "filter", cut, "-o", archive)).contains("cut.gz", "truncated");
    assertThat(archive).hasBinaryContent(whole);
  }

  @Test
  void aDecodeDirectoryKeepsItsShards() throws IOException {
    Path in = Files.createDirectory(directory.resolve("in"));
    Files.writeString(in.resolve("lat.1"), GOOD);
    Files.writeString(in.resolve("lat.2"), "");
    Path out = directory.resolve("decode_0.5");
    Cli.ok("filter", in, "-o", out);
    assertThat(out.toFile().list()).containsExactlyInAnyOrder("lat.1.gz", "lat.2.gz", "num_jobs");
    assertThat(Cli.ok("decode", out).out()).isEqualTo("good 1\n");
    assertThat(Cli.failure(1, "filter", in.resolve("lat.1"), "-o", out))
        .contains("lat.2.gz is from another run");
  }

  @Test
  void htkLatticesInAKaldiArchiveGetATableAndAHintAtTheirScale() throws IOException {
    Path slf =
        Files.writeString(directory.resolve("a.slf"), "lmscale=4\nN=2 L=1\nJ=0 S=0 E=1 W=yes\n");
    Path out = directory.resolve("out.ark");
    assertThat(Cli.ok("filter", slf, "-o", out).err())
        .contains("--words " + out + ".words.txt", "--acoustic-scale 0.25");
    assertThat(Cli.ok("decode", "--words", out + ".words.txt", out).out()).isEqualTo("a yes\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"out.fst.txt", "out.fst", "out.slf"})
  void theAcousticScaleGoesIntoTheOutput(String name) throws IOException {
    Path in =
        Files.writeString(directory.resolve("in.txt"), "out\n0 1 lm 0,10,\n0 1 sound 5,0,\n1\n\n");
    Cli.ok("filter", "--acoustic-scale", 1, in, "-o", directory.resolve(name));
    assertThat(Cli.ok("decode", directory.resolve(name)).out()).isEqualTo("out sound\n");
  }

  @Test
  void anOptionOfAnotherFormatIsBadUsage() {
    assertThat(Cli.failure(2, "filter", "-", "--state-level", "--to", "slf", "-o", "-"))
        .contains("--state-level");
    assertThat(Cli.failure(2, "filter", "-", "--fst-type", "const", "-o", "-"))
        .contains("--fst-type");
  }

  @Test
  void htkLatticesOfFourWritersDecodeWithoutMarks() {
    String out = Cli.ok("decode", SharedData.path("wild/slf")).out();
    assertThat(out)
        .hasLineCount(5)
        .contains(
            "AMI-3E0501_u3005_134465_134730 OKAY\n",
            "test the green one right in the middle\n",
            "utterance_123 it didn't elaborate\n")
        .doesNotContain("!", "<", "[");
  }

  @Test
  void anOpenFstLatticeHoldsItsReference() throws IOException {
    String stem = SharedData.path("wild/openfst/oracle_1").toString();
    Path references =
        Files.writeString(
            directory.resolve("text"),
            "oracle_1.hyp " + Files.readString(Path.of(stem + ".ref.txt")));
    assertThat(
            Cli.ok(
                    "oracle",
                    "--json",
                    "--words",
                    stem + ".symbols.txt",
                    "--refs",
                    references,
                    stem + ".hyp.fst")
                .number("errors"))
        .isOne();
  }

  @Test
  void threeFormsGiveTheSameTranscripts() {
    Path data = SharedData.path("wild/indonesian");
    String binary =
        Cli.ok("decode", "--words", data.resolve("words.txt"), data.resolve("lat.1.gz")).out();
    assertThat(binary).hasLineCount(217);
    assertThat(
            Cli.ok("decode", "--words", data.resolve("words.txt"), data.resolve("lat.ids.txt.gz"))
                .out())
        .isEqualTo(binary);
    assertThat(Cli.ok("decode", data.resolve("lat.words.txt.gz")).out()).isEqualTo(binary);
  }

  @Test
  void kaldisArchiveOfMachinesLoads() {
    assertThat(
            Cli.ok("info", "--json", SharedData.path("speech/layouts/fsts.ark")).number("lattices"))
        .isEqualTo(5);
  }
}
