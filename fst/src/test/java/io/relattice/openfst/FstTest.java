package io.relattice.openfst;

import static io.relattice.testing.LatticeFiles.costs;
import static io.relattice.testing.LatticeFiles.runFstTools;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.relattice.error.RelatticeException;
import io.relattice.internal.archive.WriteOptions;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.log.Log;
import io.relattice.internal.openfst.FstHeader;
import io.relattice.internal.utterance.Utterance;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import io.relattice.testing.BruteForce;
import io.relattice.testing.LatticeFiles;
import io.relattice.testing.Mutations;
import io.relattice.testing.RandomLattices;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FstTest {
  private final Vocabulary words = RandomLattices.words(3);
  private final List<Utterance> lattices = LatticeFiles.random(words, 8);
  @TempDir Path directory;

  @BeforeEach
  void needsTheLibrary() {
    LatticeFiles.assumeBinding();
  }

  @Test
  void operationsKeepEachSequencesBestCost() {
    for (Utterance utterance : lattices) {
      try (Fst fst = Fst.of(utterance.lattice(), 0.1);
          Fst direct = fst.removeEpsilons();
          Fst deterministic = direct.determinize();
          Fst minimal = deterministic.minimize()) {
        Lattice result = minimal.toLattice(words);
        Map<List<String>, Double> expected = costs(utterance.lattice());
        assertThat(BruteForce.paths(result)).hasSize(expected.size());
        // Determinization rounds to 1/1024 at every state.
        costs(result)
            .forEach(
                (sequence, cost) ->
                    assertThat(cost).isCloseTo(expected.get(sequence), within(0.01)));
      }
    }
  }

  @Test
  void composesByWordWithACyclicMachine() throws IOException {
    try (Fst left = text("0 1 x 1\n1 2 y\n0 2 z\n2\n");
        Fst right = text("0 0 y why 2\n0 0 w w\n0 0 x ex 4\n0\n");
        Fst both = left.compose(right)) {
      assertThat(costs(both.toLattice(new Vocabulary())))
          .isEqualTo(Map.of(List.of("ex", "why"), 7.0));
    }
  }

  @Test
  void anOperationThatNeverEndsIsStopped() throws IOException {
    try (Fst twins = text("0 1 a 1\n0 2 a 2\n1 1 b 3\n2 2 b 4\n1 3 c\n2 3 d\n3\n");
        Fst limited = twins.withLimits(8, 60)) {
      assertThatThrownBy(limited::determinize)
          .isInstanceOf(RelatticeException.class)
          .hasMessageContainingAll("8 MB", "no deterministic form");
      assertThatThrownBy(limited::minimize).hasMessageContaining("non-deterministic");
    }
  }

  @Test
  void aClosedMachineIsRefused() {
    Fst fst = Fst.of(lattices.get(0).lattice(), 1);
    fst.close();
    fst.close();
    assertThatThrownBy(fst::determinize).isInstanceOf(IllegalStateException.class);
  }

  @ParameterizedTest
  @CsvSource({
    "const, true",
    "compact_acceptor, true",
    "const16, false",
    "compact8_acceptor, false",
    "arc_lookahead, false"
  })
  void readsAndWritesOtherTypes(String type, boolean knownToDebiansTools) {
    try (Fst fst = Fst.of(lattices.get(0).lattice(), 0.1)) {
      fst.write(directory.resolve("u100.fst.gz"), type);
    }
    try (ByteInput input = ByteInput.open(directory.resolve("u100.fst.gz"))) {
      assertThat(FstHeader.peek(input).fstType()).isEqualTo(type);
    }
    if (knownToDebiansTools) {
      assertThat(runFstTools(directory, "gunzip -c u100.fst.gz | fstinfo"))
          .containsPattern("fst type +" + type);
    }
    LatticeFiles.assertEquivalent(LatticeFiles.read(words, directory), lattices.subList(0, 1));
  }

  @ParameterizedTest
  @CsvSource({"compact_string, incompatible", "nonesuch, not installed"})
  void aTypeThatCannotHoldTheMachineLeavesNoFile(String type, String message) {
    try (Fst fst = Fst.of(lattices.get(0).lattice(), 0.1)) {
      assertThatThrownBy(() -> fst.write(directory.resolve("out"), type))
          .isInstanceOf(RelatticeException.class)
          .hasMessageContaining(message);
    }
    assertThat(directory).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 8})
  void latticesGoThroughAFarInTheOrderOfTheirIds(int count) {
    List<Utterance> shuffled = new ArrayList<>(lattices.subList(0, count));
    Collections.shuffle(shuffled, new Random(1));
    LatticeFiles.write(shuffled, WriteOptions.of("openfst", words), directory.resolve("a.far"));
    LatticeFiles.assertEquivalent(
        LatticeFiles.read(words, directory.resolve("a.far")), lattices.subList(0, count));
  }

  @ParameterizedTest
  @ValueSource(strings = {"sttable", "stlist"})
  void archivesGoBothWaysWithOpenFstsTools(String farType) {
    try (Fst first = Fst.of(lattices.get(0).lattice(), 0.1);
        Fst second = Fst.of(lattices.get(2).lattice(), 0.1)) {
      Fst.writeArchive(directory.resolve("ours.far"), Map.of("b", second, "a", first));
    }
    assertThat(
            runFstTools(
                directory,
                "farinfo ours.far; farextract ours.far; farcreate --far_type="
                    + farType
                    + " a b theirs.far"))
        .containsPattern("# of FSTs +2");
    Map<String, Lattice> read = new HashMap<>();
    Fst.readArchive(
        directory.resolve("theirs.far"),
        (key, fst) -> {
          try (fst) {
            read.put(key, fst.toLattice(words));
          }
        });
    assertThat(read).containsOnlyKeys("a", "b");
    BruteForce.assertSameCosts(costs(read.get("b")), costs(lattices.get(2).lattice()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.fst", "a.far"})
  void corruptFilesGiveExceptions(String name) throws IOException {
    WriteOptions compact =
        new WriteOptions(
            "openfst", false, false, "compact_acceptor", 0.01, 1, words, null, 1, Log.SILENT);
    LatticeFiles.write(lattices.subList(0, 1), compact, directory.resolve(name));
    byte[] valid = Files.readAllBytes(directory.resolve(name));
    assertThatThrownBy(() -> LatticeFiles.parse(Arrays.copyOf(valid, valid.length - 3)))
        .isInstanceOf(RelatticeException.class)
        .hasMessageContaining("corrupt");
    Mutations.assertHandled(valid, 100, LatticeFiles::parse);
  }

  private Fst text(String machine) throws IOException {
    return Fst.read(Files.writeString(directory.resolve("machine.txt"), machine));
  }
}
