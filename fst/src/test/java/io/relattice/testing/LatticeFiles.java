package io.relattice.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.relattice.internal.archive.FileFormats;
import io.relattice.internal.archive.LatticeOutput;
import io.relattice.internal.archive.RecordingInput;
import io.relattice.internal.archive.Specifier;
import io.relattice.internal.archive.WriteOptions;
import io.relattice.internal.binding.Binding;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.Utterance;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.LatticeBuilder;
import io.relattice.lattice.Vocabulary;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads and writes lattices as the commands do. */
public final class LatticeFiles {
  private LatticeFiles() {}

  /** Every utterance of these IN arguments. */
  public static List<Utterance> read(ReadOptions options, Object... arguments) {
    return drain(
        new RecordingInput(
            Stream.of(arguments).map(String::valueOf).toList(),
            options,
            InputStream.nullInputStream()));
  }

  public static List<Utterance> read(Vocabulary words, Object... arguments) {
    return read(ReadOptions.of(words), arguments);
  }

  /** Every utterance of a file named {@code sample} with this content. */
  public static List<Utterance> parse(ReadOptions options, byte[] content) {
    return drain(FileFormats.open(ByteInput.of("sample", content), options));
  }

  /** Like the other, without a symbol table. */
  public static List<Utterance> parse(byte[] content) {
    return parse(ReadOptions.of(new Vocabulary()), content);
  }

  /** The one lattice of this text. */
  public static Utterance only(String text) {
    List<Utterance> utterances = parse(text.getBytes(UTF_8));
    assertThat(utterances).hasSize(1);
    return utterances.get(0);
  }

  /** Writes to an OUT argument at acoustic scale 0.1, and returns what went to standard output. */
  public static byte[] write(List<Utterance> utterances, WriteOptions options, Object out) {
    ByteArrayOutputStream standardOutput = new ByteArrayOutputStream();
    try (RecordingInput input =
            new RecordingInput(
                List.of("-"), ReadOptions.of(options.words()), InputStream.nullInputStream());
        LatticeOutput output =
            new LatticeOutput(
                Specifier.parse(String.valueOf(out)), options, input, standardOutput)) {
      utterances.forEach(
          utterance -> output.write(output.encode(utterance, CostScales.DEFAULT_ACOUSTIC_SCALE)));
      output.commit();
    }
    return standardOutput.toByteArray();
  }

  /** Seeded random lattices whose ids are in order; the second has no path. */
  public static List<Utterance> random(Vocabulary words, int count) {
    Random random = new Random(count);
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                new Utterance(
                    "u" + (100 + i),
                    i == 1
                        ? new LatticeBuilder(words).build()
                        : RandomLattices.of(random, words, 7)))
        .toList();
  }

  /** The cheapest cost of each word sequence at acoustic scale 0.1. */
  public static Map<List<String>, Double> costs(Lattice lattice) {
    return BruteForce.bestCosts(lattice, new CostScales(CostScales.DEFAULT_ACOUSTIC_SCALE, 0));
  }

  /** Drains a reader into "id: word[start-end] word cost, ...; id: ...", cheapest first. */
  public static String show(RecordingReader reader) {
    StringJoiner shown = new StringJoiner("; ");
    for (Utterance utterance : drain(reader)) {
      List<Map.Entry<String, Double>> paths = new ArrayList<>();
      if (!utterance.lattice().isEmpty()) {
        addPaths(utterance.lattice(), 0, "", 0, paths);
      }
      paths.sort(Map.Entry.comparingByValue());
      shown.add(
          utterance.id()
              + ":"
              + paths.stream()
                  .map(path -> path.getKey() + " " + Decimals.fixed(path.getValue(), 2))
                  .collect(Collectors.joining(",")));
    }
    return shown.toString();
  }

  private static void addPaths(
      Lattice lattice,
      int state,
      String words,
      double cost,
      List<Map.Entry<String, Double>> paths) {
    CostScales scales = new CostScales(CostScales.DEFAULT_ACOUSTIC_SCALE, 0);
    if (lattice.isFinal(state)) {
      paths.add(Map.entry(words, cost + scales.finalCost(lattice, state)));
    }
    for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
      String times =
          lattice.hasTimes()
              ? String.format(
                  Locale.ROOT,
                  "[%.2f-%.2f]",
                  lattice.time(state),
                  lattice.time(lattice.target(arc)))
              : "";
      String word =
          lattice.wordId(arc) == Vocabulary.EPSILON
              ? ""
              : " " + lattice.vocabulary().word(lattice.wordId(arc)) + times;
      addPaths(
          lattice, lattice.target(arc), words + word, cost + scales.arcCost(lattice, arc), paths);
    }
  }

  /** Asserts the same ids, word sequences and total costs. */
  public static void assertEquivalent(List<Utterance> actual, List<Utterance> expected) {
    assertThat(actual.stream().map(Utterance::id).toList())
        .isEqualTo(expected.stream().map(Utterance::id).toList());
    for (int i = 0; i < actual.size(); i++) {
      BruteForce.assertSameCosts(costs(actual.get(i).lattice()), costs(expected.get(i).lattice()));
    }
  }

  /** Skips the test unless the native library was built. */
  public static void assumeBinding() {
    assumeTrue(
        Binding.isAvailable(), "the OpenFst binding is not built; install g++ and libfst-dev");
  }

  /** Runs a bash pipeline of OpenFst's tools in a directory, and returns its output. */
  public static String runFstTools(Path directory, String pipeline) {
    SharedData.assumeTool("fstcompile");
    return SharedData.runTool(
        "bash", "-eo", "pipefail", "-c", "cd \"$0\"; " + pipeline, directory.toString());
  }

  private static List<Utterance> drain(RecordingReader reader) {
    try (reader) {
      return reader.toList().stream().map(Recording::utterance).toList();
    }
  }
}
