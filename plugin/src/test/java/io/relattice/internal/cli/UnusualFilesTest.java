package io.relattice.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.openfst.FlatFst;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UnusualFilesTest {
  private static final String IDS = "a\n0 1 5 1,1,\n1\n\n";
  private static final String ARPA =
      "\\data\\\nngram 1=2\n\n\\1-grams:\n-1 </s>\n-1 x\n\n\\end\\\n";

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"1", "4"})
  void leadingLatticesWithoutWordsAreWrittenLikeThoseAfterThem(String threads) throws IOException {
    Path silent = file("silent", "quiet\n0 1 <eps> 1,1,\n1\n\n".repeat(300));
    Path spoken = file("spoken", "loud\n0 1 hello 1,1,\n1\n\n");

    String words = Cli.ok("filter", "--threads", threads, silent, spoken, "-o", "ark,t:-").out();
    String ids =
        Cli.ok("filter", "--threads", threads, silent, file("ids", IDS), "-o", "ark,t:-").out();

    assertThat(decode(words)).isEqualTo("quiet\n".repeat(300) + "loud hello\n");
    assertThat(ids).doesNotContain("<eps>");
    assertThat(decode(ids)).isEqualTo("quiet\n".repeat(300) + "a 5\n");
    assertThat(Cli.failure(1, "filter", spoken, file("ids", IDS), "-o", "ark,t:-"))
        .contains("word ids and others words");
  }

  @ParameterizedTest
  @ValueSource(strings = {"kaldi-text", "openfst-text"})
  void digitsStayWordsInText(String format) throws IOException {
    Path digits =
        file(
            "digits",
            "UTTERANCE=pin\nN=3 L=2\nI=0\nI=1\nI=2\nJ=0 S=0 E=1 W=0\nJ=1 S=1 E=2 W=007\n");

    assertThat(decode(Cli.ok("filter", digits, "--to", format, "-o", "ark:-").out()))
        .isEqualTo("pin 0 007\n");
  }

  @Test
  void wordsWithoutIdsPassThroughAPipe() throws IOException {
    Path list = file("list", "utterance\tcost\twords\na\t1\tgood morning\n");

    assertThat(decode(Cli.ok("filter", list, "-o", "-").out())).isEqualTo("a good morning\n");
    assertThat(Cli.ok("filter", file("ids", IDS), "-o", "-").out()).contains("compactlattice");
    assertThat(Cli.failure(1, "filter", list, "--to", "kaldi", "-o", "-"))
        .contains("--write-words");
  }

  @Test
  void aDirectoryWithoutUsualNamesIsReadByContent() throws IOException {
    Cli.ok("filter", file(".hidden", IDS), "-o", directory.resolve("first.gz"));
    file("second.txt", "0 1 yes yes\n1\n");
    file("text", "1 2 3\n");
    file("words.txt", "<eps> 0\n");

    assertThat(Cli.ok("decode", directory).out()).isEqualTo("a 5\nsecond yes\n");

    file("third.ark", IDS);
    assertThat(Cli.ok("decode", directory).err())
        .contains("read only if given by name: first.gz, second.txt");
  }

  @Test
  void anIndexIsRecognizedWithoutItsExtension() throws IOException {
    Path index = directory.resolve("index");
    Cli.ok("filter", file("ids", IDS), "-o", "ark,scp:" + directory.resolve("ark") + "," + index);

    assertThat(Cli.ok("decode", index).out()).isEqualTo("a 5\n");
  }

  @Test
  void aShardOfNoBytesIsTruncated() throws IOException {
    file("lat.1.gz", "");

    assertThat(Cli.failure(1, "decode", directory)).contains("lat.1.gz: the file is truncated");
  }

  @Test
  void strictRunsNeedLatticesWithPaths() throws IOException {
    assertThat(Cli.ok("decode", "-").err()).contains("standard input holds no lattices");
    assertThat(Cli.failure(1, "decode", "--strict", "-")).contains("no lattices, which --strict");
    assertThat(Cli.failure(1, "info", "--strict", file("empty", "b\n\n"))).contains("utterance b");
  }

  @Test
  void misplacedModelsAreNamedAsSuch() throws IOException {
    assertThat(Cli.failure(1, "decode", file("lm", ARPA))).contains("is a model");
    assertThat(Cli.failure(1, "decode", "--model", "gunzip -c lm.gz|", "-")).contains("<(COMMAND)");
  }

  @Test
  void describesASymbolTable() throws IOException {
    Cli table = Cli.ok("info", "--json", file("words", "<eps> 0\nx 7\ny 2\n"));

    assertThat(Stream.of("words", "highest_id").map(table::number)).containsExactly(2.0, 7.0);
  }

  @Test
  void aTrainedGrammarTakesTheIdsOfTheTable() throws IOException {
    Path grammar = directory.resolve("G.fst");
    Cli.ok(
        "train",
        "ngram",
        "--words",
        file("words", "<eps> 0\nx 70\n"),
        "--text",
        file("text", "x x\n"),
        "-o",
        grammar);

    try (ByteInput input = ByteInput.open(grammar)) {
      assertThat(FlatFst.read(input).inputSymbols().orElseThrow().word(70)).isEqualTo("x");
    }
  }

  @Test
  void readsTheMarksAndPathsOfHtk() {
    assertThat(
            decode(
                """
                UTTERANCE=my files/a1
                lmname=/my lm
                N=4 L=3
                J=0 S=0 E=1 W=SENT-START
                J=1 S=1 E=2 W=DIAL
                J=2 S=2 E=3 W=SENT-END
                """))
        .isEqualTo("my_files/a1 DIAL\n");
  }

  @Test
  void aBinaryArchivesIdsAreNotGuessedAt() throws IOException {
    Path archive = directory.resolve("archive");
    Cli.ok("filter", file("ids", IDS), "-o", archive);
    byte[] bytes = Files.readAllBytes(archive);
    bytes[0] = (byte) 0xe9;
    Files.write(archive, bytes);

    assertThat(Cli.failure(1, "decode", archive)).contains("--encoding");
    assertThat(Cli.ok("decode", "--encoding", "latin1", archive).out()).isEqualTo("é 5\n");
  }

  @Test
  void standardInputServesOneArgument() {
    assertThat(Cli.runWithInput("<eps> 0\n".getBytes(UTF_8), "decode", "--words", "-", "-").err())
        .contains("only one argument can be -");
  }

  @Test
  void rescoreTellsOfAScaleThatWasNotTyped() throws IOException {
    Path lattices = file("ids", IDS);

    assertThat(
            Cli.ok(
                    "rescore",
                    "--weights",
                    file("weights", "acoustic-scale 0.25\n"),
                    lattices,
                    "-o",
                    "-")
                .err())
        .contains("read the output with --acoustic-scale 0.25");
    assertThat(Cli.ok("rescore", "--acoustic-scale", "0.25", lattices, "-o", "-").err())
        .doesNotContain("warning");
  }

  private static String decode(String archive) {
    return Cli.runWithInput(archive.getBytes(UTF_8), "decode", "-").out();
  }

  private Path file(String name, String content) throws IOException {
    return Files.writeString(directory.resolve(name), content);
  }
}
