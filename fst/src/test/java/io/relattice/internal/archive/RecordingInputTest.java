package io.relattice.internal.archive;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relattice.error.RelatticeException;
import io.relattice.internal.files.OutputFile;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.log.Log;
import io.relattice.internal.utterance.Utterance;
import io.relattice.lattice.Vocabulary;
import io.relattice.testing.LatticeFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecordingInputTest {
  private final Vocabulary words = new Vocabulary();
  private final List<String> warnings = new ArrayList<>();
  private final ReadOptions warning =
      new ReadOptions(words, Set.of(), true, false, UTF_8, Log.warningsTo(warnings::add));
  @TempDir Path directory;

  @Test
  void readsShardsInTheOrderOfTheirNumbers() throws IOException {
    for (String job : List.of("10", "2", "1")) {
      shard("lat." + job + ".gz", "u" + job);
    }
    shard("lat.2", "unpacked");
    assertThat(ids(directory)).containsExactly("u1", "u2", "u10");
  }

  @Test
  void missesAnUnfinishedJob() throws IOException {
    shard("lat.1.gz", "u1");
    Files.writeString(directory.resolve("num_jobs"), "2\n");
    assertThatThrownBy(() -> ids(directory)).hasMessageContaining("lat.2.gz is missing");
  }

  @Test
  void readsAndWritesPipes() {
    Path file = directory.resolve("piped");
    LatticeFiles.write(
        LatticeFiles.read(words, shard("a.ark", "u1")),
        WriteOptions.of("kaldi", words),
        "ark:| gzip -c > " + file);
    assertThat(ids("ark,s,cs:gunzip -c < " + file + " |")).containsExactly("u1");
  }

  @Test
  void aFailingCommandIsAnError() {
    assertThatThrownBy(() -> ids("ark:cat " + shard("a.ark", "u1") + "; exit 3 |"))
        .isInstanceOf(RelatticeException.class)
        .hasMessageContaining("status 3");
  }

  @Test
  void aCommandInAnScpFileRunsOnlyIfAllowed() throws IOException {
    Path marker = directory.resolve("ran");
    Path script =
        Files.writeString(
            directory.resolve("a.scp"),
            "u1 touch " + marker + "; printf '0 1 5 1,2,\\n1\\n\\n' |\n");
    assertThatThrownBy(() -> ids(script)).hasMessageContainingAll("line 1", "--allow-pipes");
    assertThatThrownBy(() -> ids("touch " + marker + " |"))
        .hasMessageContaining("start it with ark:");
    assertThat(marker).doesNotExist();
    ReadOptions trusting = new ReadOptions(words, Set.of(), true, true, UTF_8, Log.SILENT);
    assertThat(LatticeFiles.read(trusting, script).get(0).lattice().arcCount()).isOne();
  }

  @Test
  void anScpFileCanNameWholeFilesBesideIt() throws IOException {
    Files.writeString(directory.resolve("a.slf"), "lmscale=5\nN=2 L=1\nJ=0 S=0 E=1 W=yes\n");
    Files.writeString(directory.resolve("b.txt"), "0 1 no no 2\n1\n");
    List<Utterance> read =
        LatticeFiles.read(
            words, Files.writeString(directory.resolve("a.scp"), "first a.slf\nsecond b.txt\n"));
    assertThat(read).extracting(Utterance::id).containsExactly("first", "second");
    assertThat(read.get(0).acousticScale()).hasValue(0.2);
    assertThat(LatticeFiles.costs(read.get(1).lattice())).isEqualTo(Map.of(List.of("no"), 2.0));
  }

  @ParameterizedTest
  @CsvSource({
    "u1 a.ark:9999, past the end",
    "u1 b.ark:3, does not exist",
    "u1, expected an utterance id and a file"
  })
  void namesWhatIsWrongWithAnScpLine(String line, String message) throws IOException {
    shard("a.ark", "u1");
    Path script = Files.writeString(directory.resolve("a.scp"), line + "\n");
    assertThatThrownBy(() -> ids(script)).hasMessageContaining("u1").hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "17", "N=3", "#1", "a=b"})
  void anArchiveMayStartWithAnyId(String id) {
    for (String format : List.of("kaldi", "kaldi-text")) {
      List<Utterance> one = List.of(new Utterance(id, LatticeFiles.only("0 1 5\n1\n").lattice()));
      byte[] archive =
          LatticeFiles.write(one, WriteOptions.of(format, one.get(0).lattice().vocabulary()), "-");
      LatticeFiles.assertEquivalent(LatticeFiles.parse(archive), one);
    }
  }

  @Test
  void aCommandMayEndInHead() {
    assertThat(ids("ark:yes $'u1\\n0 1 5 1,2,\\n1\\n' | head -n 4 |")).containsExactly("u1");
  }

  @Test
  void anOffsetPointsAtAnIdOrAtOneLattice() throws IOException {
    String entry = "0 1 5 1,2,\n1\n\n";
    Path archive =
        Files.writeString(
            directory.resolve("a.ark"), "u1 \n" + entry + "u2 \n" + entry + "u3 \n" + entry);
    int second = 4 + entry.length();
    assertThat(ids("ark:" + archive + ":" + second)).containsExactly("u2", "u3");
    assertThat(ids("ark:" + archive + ":" + (second + 3))).containsExactly("u2");
    assertThatThrownBy(() -> ids("ark:" + archive + ":9999")).hasMessageContaining("past the end");
  }

  @Test
  void permissiveSpecifiersSkipAndNameWhatIsDamaged() throws IOException {
    Path cut =
        Files.writeString(directory.resolve("cut.ark"), "u1\n0 1 5 1,2,\n1\n\nu2\n0 1 5 1,2,\n");
    Path script =
        Files.writeString(
            directory.resolve("a.scp"), "u3 gone.ark:3\nu4 " + shard("a.ark", "u4") + ":2\n");
    assertThat(LatticeFiles.read(warning, "ark,p:" + cut, "scp,p:" + script))
        .map(Utterance::id)
        .containsExactly("u1", "u4");
    assertThat(warnings)
        .satisfiesExactly(
            first -> assertThat(first).contains("cut.ark", "u2", "truncated"),
            second -> assertThat(second).contains("skipped utterance u3"));
    assertThatThrownBy(() -> ids("ark:" + cut)).hasMessageContaining("truncated");
  }

  @Test
  void namesRepeatedIdsAndKnowsHowFarItIs() {
    try (RecordingInput input = open(shard("a.ark", "u1"), shard("b.ark", "u1"))) {
      assertThat(input.shareRead()).isZero();
      assertThat(input.next()).isNotNull();
      assertThat(input.shareRead()).isEqualTo(0.5);
      assertThat(input.next()).isNotNull();
      assertThat(input.next()).isNull();
      assertThat(input.shareRead()).isOne();
    }
    assertThat(warnings).singleElement().asString().contains("id of an earlier one", "u1");
    assertThat(open("-").shareRead()).isNaN();
  }

  @Test
  void findsTheFrameRateBesideTheModel() throws IOException {
    Path decode = Files.createDirectory(directory.resolve("decode"));
    Path shard = shard("decode/lat.1.gz", "u1");
    assertThat(open(decode).frameSeconds()).isEqualTo(0.01);
    Files.writeString(directory.resolve("frame_subsampling_factor"), "3\n");
    assertThat(LatticeFiles.read(words, decode, shard, shard("a.ark", "u2")))
        .map(Utterance::frameSeconds)
        .containsExactly(0.03, 0.03, 0.01);
    Files.writeString(directory.resolve("frame_shift"), "0.04\n");
    assertThat(open(shard).frameSeconds()).isEqualTo(0.04);
  }

  @Test
  void readsADirectoryOfJsonBesideItsOtherRenderings() throws IOException {
    for (String id : List.of("a", "b")) {
      Files.writeString(directory.resolve(id + ".json"), "{\"text\": \"x\"}");
      Files.writeString(directory.resolve(id + ".txt"), "x\n");
    }
    assertThat(ids(directory)).containsExactly("a", "b");
    Files.writeString(directory.resolve("c.json"), "Traceback (most recent call last):\n");
    assertThatThrownBy(() -> ids(directory)).hasMessageContaining("c.json");
  }

  @Test
  void warnsOfReplacingTheShardsOfAnotherDirectory() throws IOException {
    Files.createDirectory(directory.resolve("other"));
    Path own = shard("lat.1.gz", "u1");
    shard("other/lat.1.gz", "u2");
    WriteOptions options =
        new WriteOptions("kaldi", false, false, "vector", 0.01, 0, words, null, 1, warning.log());
    for (Path out : List.of(directory, directory.resolve("other"))) {
      new LatticeOutput(
              Specifier.parse(out.toString()), options, open(own), OutputStream.nullOutputStream())
          .close();
    }
    assertThat(warnings).singleElement().asString().contains("other", "replaced", "lat.1.gz");
  }

  @Test
  void refusesANameThatPromisesAnotherFormat() {
    assertThatThrownBy(
            () ->
                LatticeFiles.write(
                    List.of(), WriteOptions.of("kaldi", words), directory.resolve("x.png")))
        .hasMessageContaining("NAME.svg");
    assertThat(directory).isEmptyDirectory();
  }

  private RecordingInput open(Object... arguments) {
    return new RecordingInput(
        Stream.of(arguments).map(String::valueOf).toList(), warning, InputStream.nullInputStream());
  }

  @Test
  void aColonAloneMakesNoSpecifier() {
    assertThat(Specifier.parse("c:lat.ark").isKaldi()).isFalse();
    assertThat(Specifier.parse("ark,t:-").isStandardStream()).isTrue();
  }

  private Path shard(String name, String id) {
    Path file = directory.resolve(name);
    OutputFile.write(file, output -> output.print(id + "\n0 1 5 1,2,\n1\n\n"));
    return file;
  }

  private List<String> ids(Object argument) {
    return LatticeFiles.read(words, argument).stream().map(Utterance::id).toList();
  }
}
