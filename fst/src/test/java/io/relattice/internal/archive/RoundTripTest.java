package io.relattice.internal.archive;

import static io.relattice.testing.LatticeFiles.assertEquivalent;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.log.Log;
import io.relattice.internal.openfst.FstHeader;
import io.relattice.internal.utterance.Utterance;
import io.relattice.lattice.Vocabulary;
import io.relattice.testing.BruteForce;
import io.relattice.testing.LatticeFiles;
import io.relattice.testing.Mutations;
import io.relattice.testing.RandomLattices;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoundTripTest {
  private final Vocabulary words = RandomLattices.words(4);
  private final List<Utterance> lattices = LatticeFiles.random(words, 30);
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({
    "kaldi, out",
    "kaldi, out.gz",
    "kaldi, dir/",
    "kaldi-text, out",
    "kaldi-text, dir/",
    "openfst, out.ark",
    "openfst, out.fst",
    "openfst, dir/",
    "openfst-text, out.ark",
    "openfst-text, dir/",
    "slf, out.slf.gz",
    "slf, dir/"
  })
  void keepsWordSequencesAndCosts(String format, String name) {
    LatticeFiles.write(lattices, WriteOptions.of(format, words), directory + "/" + name);
    assertEquivalent(LatticeFiles.read(words, directory.resolve(name)), lattices);
  }

  @ParameterizedTest
  @CsvSource({"kaldi, false", "kaldi, true", "kaldi-text, false", "kaldi-text, true"})
  void kaldiKeepsBothCostsAndAlignments(String format, boolean stateLevel) {
    WriteOptions options =
        new WriteOptions(
            format, false, stateLevel, FstHeader.VECTOR, 0.01, 1, words, null, 1, Log.SILENT);
    List<Utterance> read =
        LatticeFiles.parse(ReadOptions.of(words), LatticeFiles.write(lattices, options, "-"));
    for (int i = 0; i < lattices.size(); i++) {
      assertThat(sortedPaths(read.get(i)))
          .usingRecursiveComparison()
          .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-4, Double.class)
          .isEqualTo(sortedPaths(lattices.get(i)));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"kaldi-text", "openfst", "openfst-text", "slf"})
  void oddWordsSurviveWithoutATable(String format) {
    Vocabulary odd = new Vocabulary();
    Stream.of("'em", "\"", "a\\b", "[NOISE]", "b(2)", "1,000", "7", "#0", "x=y", "thế", "++UH++")
        .forEach(odd::add);
    List<Utterance> written = LatticeFiles.random(odd, 40);
    assertEquivalent(
        LatticeFiles.parse(LatticeFiles.write(written, WriteOptions.of(format, odd), "ark:-")),
        written);
  }

  @ParameterizedTest
  @ValueSource(strings = {"kaldi", "kaldi-text", "openfst", "openfst-text"})
  void scpPointsIntoTheArchiveInAnyOrder(String format) throws IOException {
    Path script = directory.resolve("out.scp");
    LatticeFiles.write(
        lattices,
        WriteOptions.of(format, words),
        "ark,scp:" + directory.resolve("out.ark") + "," + script);
    List<String> lines = new ArrayList<>(Files.readAllLines(script));
    List<Utterance> expected = new ArrayList<>(lattices);
    Collections.shuffle(lines, new Random(1));
    Collections.shuffle(expected, new Random(1));
    assertEquivalent(LatticeFiles.read(words, "scp:" + Files.write(script, lines)), expected);
  }

  @Test
  void machinesInArchivesGetNoAlignments() {
    byte[] text = LatticeFiles.write(lattices, WriteOptions.of("openfst-text", words), "ark,t:-");
    assertThat(LatticeFiles.parse(text))
        .noneMatch(utterance -> utterance.lattice().hasAlignments());
  }

  @Test
  void idsStayInsideTheDirectory() throws IOException {
    List<Utterance> written =
        Stream.of("%2F", "../up", "a/b")
            .map(id -> new Utterance(id, lattices.get(0).lattice()))
            .toList();
    LatticeFiles.write(written, WriteOptions.of("openfst", words), directory + "/in/");
    assertThat(directory.toFile().list()).containsExactly("in");
    assertEquivalent(LatticeFiles.read(words, directory.resolve("in")), written);
  }

  @Test
  void anIdThatComesTwiceDoesNotReplaceItsFile() {
    assertThatThrownBy(
            () ->
                LatticeFiles.write(
                    List.of(lattices.get(0), lattices.get(0)),
                    WriteOptions.of("slf", words),
                    directory + "/in/"))
        .hasMessageContaining("u100 comes twice");
    assertThat(directory).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource({
    "kaldi, ark:-, 3",
    "kaldi-text, ark:-, 3",
    "openfst, ark:-, 3",
    "openfst, -, 1",
    "openfst-text, ark:-, 3",
    "openfst-text, -, 1",
    "slf, -, 3"
  })
  void damageGivesAMessage(String format, String out, int count) {
    Mutations.assertHandled(
        LatticeFiles.write(LatticeFiles.random(words, count), WriteOptions.of(format, words), out),
        500,
        LatticeFiles::parse);
  }

  @ParameterizedTest
  @CsvSource({
    "a.ark, kaldi",
    "a.txt.gz, kaldi-text",
    "'ark,t:a.fst', kaldi-text",
    "a.FST, openfst",
    "a.far, openfst",
    "a.fst.txt, openfst-text",
    "a.slf.gz, slf",
    "a.dot, dot",
    "a.svg, svg",
    "-, kaldi"
  })
  void theNameImpliesTheFormat(String out, String format) {
    assertThat(FileFormats.impliedBy(Specifier.parse(out))).isEqualTo(format);
  }

  private static List<BruteForce.Walk> sortedPaths(Utterance utterance) {
    return BruteForce.paths(utterance.lattice()).stream()
        .sorted(Comparator.comparingDouble(BruteForce.Walk::acousticCost))
        .toList();
  }
}
