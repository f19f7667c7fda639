package io.relattice.internal.neural;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.relattice.error.RelatticeException;
import io.relattice.internal.models.NeuralPlugin;
import io.relattice.internal.neural.TinyModel.Trait;
import io.relattice.model.SentenceModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NeuralModelTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({
    "INT32, in its output layer, 1e-4",
    "EXTERNAL_WEIGHTS, in its output layer, 1e-4",
    "NO_BATCHES, in its output layer, 1e-4",
    "HALF, in its output layer, 1e-2",
    "QUANTIZED_WEIGHTS, in its output layer, 1e-4",
    "QUANTIZED_PRODUCT, no, 0.1",
    "CACHE, by its cache, 1e-4",
    "CACHE MERGED INT32, by its cache, 1e-4",
    "CACHE NO_BATCHES EXTERNAL_WEIGHTS, by its cache, 1e-4",
    "CACHE HALF, by its cache, 1e-2",
    "CACHE QUANTIZED_PRODUCT, by its cache, 0.1"
  })
  void everyExportGivesTheCostsOfPlainArithmetic(String traits, String sharing, double tolerance) {
    TinyModel.write(
        directory, Stream.of(traits.split(" ", -1)).map(Trait::valueOf).toArray(Trait[]::new));
    List<String> texts = texts(900);
    double[] expected =
        texts.stream().mapToDouble(text -> TinyModel.cost(text + " </s>", 0)).toArray();
    try (TextCosts cached = new TextCosts(directory, 2);
        TextCosts plain = new TextCosts(directory, 2, "cache=false")) {
      assertThat(cached.model.description()).containsEntry("shares_prefixes", sharing);
      assertThat(cached.costs(texts)).containsExactly(expected, within(tolerance));
      assertThat(plain.costs(texts)).containsExactly(expected, within(tolerance));
      assertThat(cached.cost(texts.get(1))).isCloseTo(expected[1], within(tolerance));
      assertThat(cached.costs(List.of())).isEmpty();
    }
  }

  @Test
  void threadsChangeNoCostEvenIfTheBatchDoes() {
    TinyModel.write(directory, Trait.QUANTIZED_PRODUCT);
    try (TextCosts one = new TextCosts(directory, 1);
        TextCosts three = new TextCosts(directory, 3)) {
      assertThat(three.costs(texts(900))).isEqualTo(one.costs(texts(900)));
    }
  }

  @Test
  void readsAModelInHuggingFacesCacheWhereEveryFileIsALink() throws IOException {
    Path blobs = TinyModel.write(directory.resolve("blobs"), Trait.EXTERNAL_WEIGHTS);
    Path snapshot = Files.createDirectory(directory.resolve("snapshot"));
    for (String name : blobs.toFile().list()) {
      Path blob = Files.move(blobs.resolve(name), blobs.resolve("blob" + name.hashCode()));
      Files.createSymbolicLink(snapshot.resolve(name), snapshot.relativize(blob));
    }
    try (TextCosts linked = new TextCosts(snapshot, 1)) {
      assertThat(linked.cost("a b")).isCloseTo(TinyModel.cost("a b </s>", 0), within(1e-4));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"cache=true", "cache=false"})
  void thePromptAndTheEndAreScoredAsAsked(String cache) {
    TinyModel.write(directory, Trait.CACHE);
    List<String> texts = texts(50);
    try (TextCosts loaded = new TextCosts(directory, 1, cache, "prompt=e d e", "end=false")) {
      assertThat(loaded.costs(texts))
          .containsExactly(
              texts.stream().mapToDouble(text -> TinyModel.cost("e d e " + text, 3)).toArray(),
              within(1e-4));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"cache=true", "cache=false"})
  void aTextPastTheContextIsScoredInWindows(String cache) throws IOException {
    TinyModel.write(directory, Trait.CACHE);
    Files.writeString(
        directory.resolve("config.json"), "{\"eos_token_id\": 0, \"n_positions\": 4}");
    try (TextCosts loaded = new TextCosts(directory, 1, cache)) {
      assertThat(loaded.cost("a b c")).isCloseTo(TinyModel.cost("a b c </s>", 0), within(1e-4));
      assertThat(loaded.notices).isEmpty();
      assertThat(loaded.cost("a b c d e a"))
          .isCloseTo(
              TinyModel.cost("a b c d", 0)
                  + TinyModel.cost("c d e a", 2)
                  + TinyModel.cost("e a </s>", 2),
              within(1e-4));
      assertThat(loaded.notices).singleElement().asString().contains("over 4 tokens");
    }
  }

  @Test
  void unknownWordsAndTokensOutOfRangeCountAsUnknown() {
    try (TextCosts loaded = new TextCosts(TinyModel.write(directory), 1, "lowercase=true")) {
      assertThat(loaded.model.wordId("zebra")).isEqualTo(SentenceModel.UNKNOWN_WORD);
      assertThat(loaded.model.wordId("<unk>")).isNotNegative();
      assertThat(loaded.cost("A zebra b beyond"))
          .isCloseTo(TinyModel.cost("a <unk> b <unk> </s>", 0), within(1e-4));
      assertThat(loaded.notices)
          .containsExactly("a token beyond the model's 7 counts as the unknown token");
    }
  }

  @Test
  void withoutAnUnknownTokenAWordCostsTheUnknownCost() throws IOException {
    Path tokenizer = TinyModel.write(directory).resolve("tokenizer.json");
    Files.writeString(tokenizer, Files.readString(tokenizer).replace("\"<unk>\": 1,", ""));
    try (TextCosts loaded = new TextCosts(directory, 1, "unknown-cost=7")) {
      assertThat(loaded.cost("a zebra b"))
          .isCloseTo(7 + TinyModel.cost("a b </s>", 0), within(1e-4));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "ENCODER, is an encoder: what it gives",
    "NO_LOGITS, has no output logits",
    "STRANGE_INPUT, encoder_hidden_states"
  })
  void refusesWhatIsNoCausalModel(Trait trait, String message) {
    TinyModel.write(directory, trait);
    assertRefused(message, "model.onnx", "export a causal language model");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "config.json | {\"architectures\": [\"BertForMaskedLM\"]} | is an encoder,",
        "config.json | {\"is_encoder_decoder\": true} | is an encoder-decoder",
        "config.json | {} | expected bos_token_id from 0 to 6",
        "config.json | {\"bos_token_id\": 0, \"eos_token_id\": 7} | but found 7",
        "config.json | {\"bos_token_id\": | :1: is not whole",
        "tokenizer.json | {\"model\": {\"type\": \"WordPiece\"}} | use a causal model",
        "tokenizer.json | [] | expected a JSON object",
        "model.onnx | version https | cannot load it"
      })
  void namesTheFileThatIsWrong(String file, String content, String message) throws IOException {
    Files.writeString(TinyModel.write(directory).resolve(file), content);
    assertRefused(file, message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"tokenizer.json", "config.json", "model.onnx", "model.onnx_data0"})
  void namesTheFileThatIsMissing(String file) throws IOException {
    Files.delete(TinyModel.write(directory, Trait.EXTERNAL_WEIGHTS).resolve(file));
    assertThat(NeuralPlugin.isModel(directory)).isTrue();
    assertRefused(file);
  }

  @Test
  void findsTheGraphsOfAPublishedModel() throws IOException {
    Path graphs = Files.createDirectory(TinyModel.write(directory).resolve("onnx"));
    Path half = Files.move(directory.resolve("model.onnx"), graphs.resolve("model_fp16.onnx"));
    assertThat(ModelDirectory.of(directory).graph()).isEqualTo(half);
    Files.copy(half, graphs.resolve("model_q4.onnx"));
    assertRefused("has several graphs", "--model " + half);
    assertThat(ModelDirectory.of(half).tokenizer()).isEqualTo(directory.resolve("tokenizer.json"));
  }

  @Test
  void aClosedModelRefusesWork() {
    TextCosts loaded = new TextCosts(TinyModel.write(directory), 1);
    loaded.close();
    loaded.close();
    assertThatThrownBy(() -> loaded.cost("a")).hasMessageContaining("is closed");
  }

  private void assertRefused(String... message) {
    assertThatThrownBy(() -> new TextCosts(directory, 1).close())
        .isInstanceOf(RelatticeException.class)
        .hasMessageContainingAll(message);
  }

  /** With copies, empty texts, and texts that begin others. */
  private static List<String> texts(int count) {
    Random random = new Random(4);
    return Stream.generate(
            () ->
                random
                    .ints(random.nextInt(10), 2, 6)
                    .mapToObj(TinyModel.TOKENS::get)
                    .collect(Collectors.joining(" ")))
        .limit(count)
        .toList();
  }
}
