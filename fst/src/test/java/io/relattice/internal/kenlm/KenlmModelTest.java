package io.relattice.internal.kenlm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.lm.ArpaReader;
import io.relattice.internal.lm.BackoffModel;
import io.relattice.internal.lm.MixtureModel;
import io.relattice.internal.log.Log;
import io.relattice.internal.references.Corpus;
import io.relattice.model.SentenceModel;
import io.relattice.testing.Mutations;
import io.relattice.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The stored files are what KenLM's build_binary made of two random ARPA files beside them. The
 * 4-gram lacks some suffixes, the bigram lacks an unknown word, and quantized files have enough
 * bins to be exact.
 */
class KenlmModelTest {
  private static final List<String> WORDS =
      List.of(
          "a",
          "b",
          "c",
          "d",
          "straße",
          "a-word-of-over-sixteen-bytes",
          "eightchr",
          "zebra",
          "<UNK>",
          "<s>");

  static Stream<String> files() {
    return Stream.of(
        "fourgram-probing",
        "fourgram-rests",
        "fourgram-wordless",
        "fourgram-trie",
        "fourgram-quantized",
        "fourgram-array",
        "fourgram-both",
        "bigram-probing",
        "bigram-trie",
        "bigram-both");
  }

  private static Path stored(String name) {
    return SharedData.inProject("fst/src/test/resources/kenlm/" + name);
  }

  private static KenlmModel open(Path file) {
    try (ByteInput input = ByteInput.open(file)) {
      return KenlmModel.open(input, BackoffModel.DEFAULT_UNKNOWN_COST);
    }
  }

  private static KenlmModel open(byte[] bytes) {
    return KenlmModel.open(ByteInput.of("damaged.bin", bytes), BackoffModel.DEFAULT_UNKNOWN_COST);
  }

  private static BackoffModel source(String name) {
    try (ByteInput input = ByteInput.open(stored(name.replaceFirst("-.*", ".arpa")))) {
      return ArpaReader.read(input, 1, Log.SILENT);
    }
  }

  private static double[] costs(SentenceModel model, int count) {
    SplittableRandom random = new SplittableRandom(1);
    int[] wordIds = WORDS.stream().mapToInt(model::wordId).toArray();
    int[][] sentences = new int[count][];
    Arrays.setAll(
        sentences,
        i -> random.ints(random.nextInt(12), 0, wordIds.length).map(w -> wordIds[w]).toArray());
    return model.costs(sentences);
  }

  @ParameterizedTest
  @MethodSource("files")
  void scoresAsTheArpaFileDoes(String name) {
    double[] truth = costs(source(name), 2000);
    try (KenlmModel model = open(stored(name + ".bin"))) {
      assertThat(costs(model, 2000)).containsExactly(truth, within(1e-4));
      assertThat(model.description().get("words")).isEqualTo(8);
      if (model.description().get("layout") instanceof String layout && layout.startsWith("trie")) {
        assertThat(costs(model.toBackoffModel(Log.SILENT), 2000))
            .containsExactly(truth, within(1e-4));
      } else {
        assertThatThrownBy(() -> model.toBackoffModel(Log.SILENT))
            .hasMessageContainingAll(name, "only hashes", "ARPA");
      }
    }
  }

  @Test
  void mixesInPlace() {
    double[] shares = {0.3, 0.7};
    try (KenlmModel first = open(stored("fourgram-probing.bin"));
        KenlmModel second = open(stored("fourgram-both.bin"))) {
      assertThat(costs(new MixtureModel(List.of(first, second), shares), 200))
          .containsExactly(costs(source("fourgram-"), 200), within(1e-4));
    }
  }

  @ParameterizedTest
  @MethodSource("files")
  void noticesEveryCut(String name) throws IOException {
    byte[] whole = Files.readAllBytes(stored(name + ".bin"));
    for (int length = whole.length - 1; length > 0; length -= 1 + (whole.length - length) / 8) {
      byte[] cut = Arrays.copyOf(whole, length);
      assertThatThrownBy(() -> open(cut))
          .isInstanceOf(RelatticeException.class)
          .hasMessageContainingAll("damaged.bin", "truncated");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"fourgram-probing", "fourgram-trie", "fourgram-array"})
  void noticesOverwrittenStretches(String name) throws IOException {
    byte[] whole = Files.readAllBytes(stored(name + ".bin"));
    for (int from = 0; from + 256 <= whole.length; from += 128) {
      for (int filler : new int[] {0, 0x55, 0xff}) {
        byte[] damaged = whole.clone();
        Arrays.fill(damaged, from, from + 256, (byte) filler);
        assertThatThrownBy(() -> open(damaged), "%d at %d", filler, from)
            .isInstanceOf(RelatticeException.class);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"fourgram-probing", "fourgram-wordless", "fourgram-both", "bigram-trie"})
  void handlesMutants(String name) throws IOException {
    byte[] whole = Files.readAllBytes(stored(name + ".bin"));
    Consumer<byte[]> use =
        bytes -> {
          try (KenlmModel model = open(bytes)) {
            assertThat(costs(model, 20)).doesNotContain(Double.NaN);
            if (!name.contains("probing") && !name.contains("wordless")) {
              model.toBackoffModel(Log.SILENT);
            }
          }
        };
    Mutations.assertHandled(whole, 200, use);
    // The header decides where everything else is looked for.
    Mutations.assertHandled(
        Arrays.copyOfRange(whole, 88, 160),
        200,
        head -> {
          byte[] bytes = whole.clone();
          System.arraycopy(head, 0, bytes, 88, head.length);
          use.accept(bytes);
        });
  }

  @ParameterizedTest
  @CsvSource({"probing, 0", "trie, 1", "trie-quantized, 2"})
  void agreesWithKenLm(String name, int column) throws IOException {
    double[] log10Probs =
        Files.readAllLines(SharedData.path("kenlm/log10-probabilities.tsv")).stream()
            .skip(1)
            .mapToDouble(row -> Double.parseDouble(row.split("\t", -1)[column]))
            .toArray();
    try (KenlmModel model = open(SharedData.path("kenlm/" + name + ".bin"));
        ByteInput text = ByteInput.open(SharedData.path("kenlm/text.txt"))) {
      double[] costs = model.costs(Corpus.of(text).read(model::wordId));
      assertThat(Arrays.stream(costs).map(cost -> -cost / Math.log(10)).toArray())
          .containsExactly(log10Probs, within(1e-4));
    }
  }
}
