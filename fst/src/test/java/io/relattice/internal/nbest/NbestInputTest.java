package io.relattice.internal.nbest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relattice.error.RelatticeException;
import io.relattice.internal.archive.RecordingInput;
import io.relattice.internal.files.OutputFile;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.search.BestPath;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.NbestList;
import io.relattice.internal.utterance.ScoreColumn;
import io.relattice.internal.utterance.Utterance;
import io.relattice.lattice.Vocabulary;
import io.relattice.testing.BruteForce;
import io.relattice.testing.Mutations;
import io.relattice.testing.RandomLattices;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NbestInputTest {
  private static final CostScales SCALES = new CostScales(0.1, 0);
  private static final String TABLE =
      "utterance\trank\tcost\tgraph\tacoustic\tacoustic_scale\tlm:2\tnew\twords\n"
          + "u\t1\t7.5\t1.5\t20\t0.1\t2\t9\ta b\n"
          + "u\t2\t8.5\t5.5\t10\t0.1\t1\t8\t\n"
          + "v\t1\t1\t1\t0\t0.1\t0\t7\t\"\"\"x y\"\n";
  private static final Map<String, Map<List<String>, Double>> LISTS =
      Map.of(
          "u",
          Map.of(List.of("a", "b"), 7.5, List.of(), 8.5),
          "v",
          Map.of(List.of("\"x", "y"), 1.0));

  @TempDir Path directory;

  @Test
  void readsATableAsSpreadsheetsSaveIt() throws IOException {
    List<String> lines = TABLE.lines().toList();
    List<byte[]> saved =
        List.of(
            TABLE.getBytes(UTF_8),
            ("\uFEFF" + TABLE.replace("\n", "\t\t\r\n") + "\t\t\t\r\n")
                .getBytes(StandardCharsets.UTF_16LE),
            ("Dev set\n\n" + TABLE.replace('\t', ',').replace("acoustic_scale", "Acoustic Scale"))
                .getBytes(UTF_8),
            TABLE.replace('\t', ';').replace('.', ',').getBytes(UTF_8),
            TABLE
                .replace("8\t\n", "8\n")
                .replace("\t20\t", "\t2.0E+01\t")
                .replace("utterance", "\"Utterance\"")
                .getBytes(UTF_8),
            ("\t"
                    + lines.get(0)
                    + "\n0\t"
                    + lines.get(2)
                    + "\n1\t"
                    + lines.get(3)
                    + "\n2\t"
                    + lines.get(1)
                    + "\n")
                .getBytes(UTF_8));
    for (byte[] bytes : saved) {
      assertLists(Files.write(directory.resolve("list"), bytes), new Vocabulary(), LISTS);
    }
  }

  @Test
  void anotherWeightReplacesWhatAColumnHadAdded() throws IOException {
    NbestList list = requireNonNull(read(write("list", TABLE), new Vocabulary()).get(0).list());
    assertThat(list.columns()).map(ScoreColumn::heading).containsExactly("lm:2", "new");
    BruteForce.assertSameCosts(
        BruteForce.bestCosts(list.toLattice(new double[] {0, -1}), SCALES),
        Map.of(List.of("a", "b"), 3.5 - 9, List.of(), 6.5 - 8));
  }

  @Test
  void theLowerRankWinsATie() throws IOException {
    Utterance utterance =
        read(write("list", "id\trank\ttext\nu\t2\ta\nu\t1\ta b\nu\t3\ta b\n"), new Vocabulary())
            .get(0);
    assertThat(BestPath.of(utterance.lattice(), SCALES).orElseThrow().wordIds()).hasSize(2);
  }

  @Test
  void numbersAreLabelsUnlessTheTableHasThemAsWords() throws IOException {
    Path list = write("list", "utterance\twords\nu\t1 2\n");
    assertLists(list, RandomLattices.words(2), Map.of("u", Map.of(List.of("a", "b"), 0.0)));
    assertLists(
        list, Vocabulary.of(Map.of(1, "2", 2, "1")), Map.of("u", Map.of(List.of("1", "2"), 0.0)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "7.5|nan|line 2|expected a number in column",
        "a b|a\tb|line 2|expected 9 cells",
        "words|phrase|line 1|needs a column named words",
        "new|lm|line 1|two columns",
        "20\t0.1\t2|20\t0.1\tx|line 2|lm:2"
      })
  void namesWhatIsWrongWithATable(String from, String to, String place, String cause)
      throws IOException {
    Path list = write("list", TABLE.replace(from, to));
    assertThatThrownBy(() -> read(list, new Vocabulary()))
        .isInstanceOf(RelatticeException.class)
        .hasMessageContainingAll(place, cause);
  }

  @Test
  void readsKaldisLinearFilesAsTextAndBinary() throws IOException {
    Map<String, Map<List<String>, Double>> expected =
        Map.of("u-7", Map.of(List.of("a", "b"), 3.0, List.of(), 6.0));
    Path words = write("1.tra", "u-7-1 1 2 \nu-7-2 \n");
    write("1.lmscore", "u-7-2 3 \nu-7-1 1 \n");
    write("1.acscore", "u-7-1 20 \nu-7-2 30 \n");
    assertLists(directory, RandomLattices.words(2), expected);
    Files.write(words, binaryWords());
    Files.write(
        directory.resolve("1.acscore"),
        new ByteOutput()
            .print("u-7-1 \0B\4")
            .writeFloat(20)
            .print("u-7-2 \0B\4")
            .writeFloat(30)
            .toByteArray());
    assertLists(words, RandomLattices.words(2), expected);
    write("1.lmscore", "u-7-1 1 \n");
    assertThatThrownBy(() -> read(directory, new Vocabulary()))
        .hasMessageContainingAll("1.lmscore", "u-7-2", "missing");
  }

  @Test
  void readsEspnetsJobsInOrder() throws IOException {
    write("logdir/output.10/1best_recog/text", "v \"x y\n");
    write("logdir/output.10/1best_recog/score", "v -1\n");
    write("logdir/output.2/1best_recog/text", "u a b\n");
    write("logdir/output.2/1best_recog/score", "u tensor(-7.5000, device='cuda:0')\n");
    write("logdir/output.2/2best_recog/text", "u\n");
    write("logdir/output.2/2best_recog/score", "u tensor(-8.5)\n");
    assertLists(directory, new Vocabulary(), LISTS);
    assertThat(read(directory.resolve("logdir"), new Vocabulary()))
        .map(Utterance::id)
        .containsExactly("u", "v");
    assertThat(read(directory.resolve("logdir/output.2/2best_recog"), new Vocabulary())).hasSize(1);
  }

  @Test
  void damageIsHandled() throws IOException {
    Mutations.assertHandled(
        TABLE.getBytes(UTF_8),
        1000,
        bytes ->
            readAll(
                TableReader.read(ByteInput.of("list", bytes), ReadOptions.of(new Vocabulary()))));
    write("words", "u-7-1 a\nu-7-2 b\n");
    write("lm_cost", "u-7-1 1\nu-7-2 2\n");
    mutate(directory.resolve("ac_cost"), "u-7-1 tensor(1.5)\nu-7-2 2e3\n".getBytes(UTF_8));
    write("ac_cost", "u-7-1 1\nu-7-2 2\n");
    mutate(directory.resolve("words"), binaryWords());
  }

  private void mutate(Path file, byte[] valid) {
    Mutations.assertHandled(
        valid,
        200,
        bytes -> {
          OutputFile.write(file, output -> output.writeBytes(bytes));
          read(directory, new Vocabulary());
        });
  }

  private static byte[] binaryWords() {
    return new ByteOutput()
        .print("u-7-1 \0B\4")
        .writeInt(2)
        .writeByte(4)
        .writeInt(1)
        .writeByte(4)
        .writeInt(2)
        .print("u-7-2 \0B\4")
        .writeInt(0)
        .toByteArray();
  }

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(directory.resolve(name).getParent());
    return Files.writeString(directory.resolve(name), text);
  }

  private static void assertLists(
      Path path, Vocabulary words, Map<String, Map<List<String>, Double>> expected) {
    List<Utterance> utterances = read(path, words);
    assertThat(utterances)
        .map(Utterance::id)
        .containsExactlyInAnyOrderElementsOf(expected.keySet());
    utterances.forEach(
        utterance ->
            BruteForce.assertSameCosts(
                BruteForce.bestCosts(utterance.lattice(), SCALES),
                requireNonNull(expected.get(utterance.id()))));
  }

  private static List<Utterance> read(Path path, Vocabulary words) {
    return readAll(
        new RecordingInput(
            List.of(path.toString()), ReadOptions.of(words), InputStream.nullInputStream()));
  }

  private static List<Utterance> readAll(RecordingReader reader) {
    try (reader) {
      return reader.toList().stream().map(Recording::utterance).toList();
    }
  }
}
