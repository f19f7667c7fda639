package io.relattice.internal.neural;

import io.relattice.internal.onnx.Protobuf;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A small language model, both as an exported directory and as plain arithmetic. A position's state
 * is tanh of its token's embedding plus the sum of all embeddings so far, and its cache holds the
 * embeddings. Token 0 starts and ends a sentence, 1 is unknown, and the rest are letters.
 */
final class TinyModel {
  /** Ways in which exports differ. */
  enum Trait {
    CACHE,
    MERGED,
    HALF,
    QUANTIZED_WEIGHTS,
    QUANTIZED_PRODUCT,
    EXTERNAL_WEIGHTS,
    INT32,
    NO_BATCHES,
    ENCODER,
    NO_LOGITS,
    STRANGE_INPUT
  }

  static final List<String> TOKENS = List.of("</s>", "<unk>", "a", "b", "c", "d", "e");

  private static final int WIDTH = 4;
  private static final int FLOAT = 1;
  private static final int INT8 = 3;
  private static final int INT32 = 6;
  private static final int INT64 = 7;
  private static final int BOOL = 9;
  private static final int FLOAT16 = 10;
  // Weights are whole multiples of this, so that they are exact in every precision.
  private static final float STEP = 1f / 64;
  private static final int[] EMBEDDINGS =
      new Random(1).ints((long) TOKENS.size() * WIDTH, -40, 40).toArray();
  private static final int[] OUTPUT =
      new Random(2).ints((long) TOKENS.size() * WIDTH, -63, 63).toArray();
  private static final int[] BIAS = new Random(3).ints(TOKENS.size(), -63, 63).toArray();

  private final Set<Trait> traits;
  private final Path directory;
  private final Protobuf graph = new Protobuf().add(2, "tiny");
  private int values;

  private TinyModel(Path directory, Set<Trait> traits) {
    this.directory = directory;
    this.traits = traits;
  }

  static Path write(Path directory, Trait... traits) {
    try {
      Files.createDirectories(directory);
      new TinyModel(directory, Set.of(traits)).writeGraph();
      String vocabulary =
          TOKENS.stream()
              .map(token -> '"' + token + "\": " + TOKENS.indexOf(token))
              .collect(Collectors.joining(", "));
      Files.writeString(
          directory.resolve("tokenizer.json"),
          """
          {"pre_tokenizer": {"type": "WhitespaceSplit"},
           "model": {"type": "WordLevel", "unk_token": "<unk>", "vocab": {%s, "beyond": 99}}}
          """
              .formatted(vocabulary));
      Files.writeString(
          directory.resolve("config.json"), "{\"eos_token_id\": [0, 1], \"limit\": Infinity}");
      return directory;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The cost of the words after the start token, of which the first {@code unscored} are free. */
  static double cost(String text, int unscored) {
    int[] tokens =
        Stream.of(("</s> " + text).trim().split(" +", -1)).mapToInt(TOKENS::indexOf).toArray();
    double[] sums = new double[WIDTH];
    double cost = 0;
    for (int at = 0; at + 1 < tokens.length; at++) {
      double[] logits = Arrays.stream(BIAS).mapToDouble(bias -> bias * STEP).toArray();
      for (int unit = 0; unit < WIDTH; unit++) {
        double embedding = EMBEDDINGS[tokens[at] * WIDTH + unit] * STEP;
        sums[unit] += embedding;
        for (int token = 0; token < logits.length; token++) {
          logits[token] +=
              Math.tanh(sums[unit] + embedding) * OUTPUT[unit * logits.length + token] * STEP;
        }
      }
      cost +=
          at < unscored
              ? 0
              : Math.log(Arrays.stream(logits).map(Math::exp).sum()) - logits[tokens[at + 1]];
    }
    return cost;
  }

  private void writeGraph() throws IOException {
    int integer = traits.contains(Trait.INT32) ? INT32 : INT64;
    int real = traits.contains(Trait.HALF) ? FLOAT16 : FLOAT;
    Object batch = traits.contains(Trait.NO_BATCHES) ? 1 : "batch_size";
    graph.add(11, value("input_ids", integer, batch, "sequence_length"));
    if (traits.contains(Trait.STRANGE_INPUT)) {
      graph.add(11, value("encoder_hidden_states", FLOAT, batch, WIDTH));
    }
    String embedded = node("Gather", floats(EMBEDDINGS, TOKENS.size(), WIDTH), "input_ids");
    String sums =
        traits.contains(Trait.CACHE)
            ? cachedSums(embedded, integer, real, batch)
            : node("CumSum", "reverse", traits.contains(Trait.ENCODER) ? 1 : 0, embedded, axis(1));
    String logits =
        node(
            "Add", floats(BIAS, TOKENS.size()), product(node("Tanh", node("Add", sums, embedded))));
    output(
        traits.contains(Trait.NO_LOGITS) ? "last_hidden_state" : "logits",
        cast(logits, real),
        real,
        batch,
        "sequence_length",
        TOKENS.size());
    ByteBuffer encoded =
        new Protobuf().add(1, 8).add(8, new Protobuf().add(2, 14)).add(7, graph).toBuffer();
    byte[] bytes = new byte[encoded.remaining()];
    encoded.get(bytes);
    Files.write(directory.resolve("model.onnx"), bytes);
  }

  private String cachedSums(String embedded, int integer, int real, Object batch) {
    graph.add(11, value("attention_mask", integer, batch, "total_length"));
    graph.add(11, value("position_ids", integer, batch, "sequence_length"));
    graph.add(11, value("past_key_values.0.key", real, batch, 1, "past_sequence_length", WIDTH));
    String past = cast("past_key_values.0.key", FLOAT);
    if (traits.contains(Trait.MERGED)) {
      graph.add(11, value("use_cache_branch", BOOL, 1));
      past = node("Mul", past, cast("use_cache_branch", FLOAT));
    }
    String present = node("Concat", "axis", 2, past, node("Unsqueeze", embedded, axis(1, 1)));
    output("present.0.key", cast(present, real), real, batch, 1, "total_length", WIDTH);
    String masked =
        node(
            "Mul",
            node("Squeeze", present, axis(1, 1)),
            node("Unsqueeze", cast("attention_mask", FLOAT), axis(2, 1)));
    return node(
        "GatherND",
        "batch_dims",
        1,
        node("CumSum", masked, axis(1)),
        node("Unsqueeze", cast("position_ids", INT64), axis(2, 1)));
  }

  private String product(String state) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(OUTPUT.length);
    Arrays.stream(OUTPUT).forEach(weight -> bytes.put((byte) weight));
    if (traits.contains(Trait.QUANTIZED_PRODUCT)) {
      graph.add(
          1,
          new Protobuf()
              .add(1, state)
              .add(2, "q")
              .add(2, "scale")
              .add(2, "zero")
              .add(4, "DynamicQuantizeLinear"));
      String whole =
          node("MatMulInteger", "q", constant(INT8, bytes.flip(), WIDTH, TOKENS.size()), "zero");
      return node("Mul", cast(whole, FLOAT), node("Mul", "scale", floats(new int[] {1})));
    }
    return node(
        "MatMul",
        state,
        traits.contains(Trait.QUANTIZED_WEIGHTS)
            ? node(
                "DequantizeLinear",
                constant(INT8, bytes.flip(), WIDTH, TOKENS.size()),
                floats(new int[] {1}))
            : floats(OUTPUT, WIDTH, TOKENS.size()));
  }

  private String floats(int[] steps, int... shape) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(4 * steps.length).order(ByteOrder.LITTLE_ENDIAN);
    Arrays.stream(steps).forEach(step -> bytes.putFloat(step * STEP));
    if (!traits.contains(Trait.EXTERNAL_WEIGHTS)) {
      return constant(FLOAT, bytes.flip(), shape);
    }
    String file = "model.onnx_data" + values;
    Files.write(directory.resolve(file), bytes.array());
    return initializer(
        new Protobuf().add(13, new Protobuf().add(1, "location").add(2, file)).add(14, 1),
        FLOAT,
        shape);
  }

  private String axis(long axis, int... shape) {
    return constant(
        INT64, ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN).putLong(0, axis), shape);
  }

  private String constant(int type, ByteBuffer bytes, int... shape) {
    return initializer(new Protobuf().add(9, bytes), type, shape);
  }

  private String initializer(Protobuf tensor, int type, int... shape) {
    String name = "v" + values++;
    Arrays.stream(shape).forEach(size -> tensor.add(1, size));
    graph.add(5, tensor.add(2, type).add(8, name));
    return name;
  }

  private String cast(String input, int type) {
    return node("Cast", "to", type, input);
  }

  private String node(String operator, String... inputs) {
    return add(new Protobuf().add(4, operator), inputs);
  }

  private String node(String operator, String attribute, int value, String... inputs) {
    return add(
        new Protobuf()
            .add(4, operator)
            .add(5, new Protobuf().add(1, attribute).add(3, value).add(20, 2)),
        inputs);
  }

  private String add(Protobuf node, String... inputs) {
    String name = "v" + values++;
    Stream.of(inputs).forEach(input -> node.add(1, input));
    graph.add(1, node.add(2, name));
    return name;
  }

  private void output(String name, String source, int type, Object... shape) {
    graph.add(1, new Protobuf().add(1, source).add(2, name).add(4, "Identity"));
    graph.add(12, value(name, type, shape));
  }

  private static Protobuf value(String name, int type, Object... shape) {
    Protobuf dimensions = new Protobuf();
    for (Object size : shape) {
      dimensions.add(
          1,
          size instanceof Integer fixed
              ? new Protobuf().add(1, fixed)
              : new Protobuf().add(2, size.toString()));
    }
    return new Protobuf()
        .add(1, name)
        .add(2, new Protobuf().add(1, new Protobuf().add(1, type).add(2, dimensions)));
  }
}
