package io.relattice.internal.onnx;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Changes a graph so that its output layer is applied to chosen positions only. Without a cache,
 * the hypotheses of a list run through the network side by side, and two thirds of their positions
 * repeat a prefix. The output layer is most of a small model's work, and need not repeat.
 *
 * <p>The changed graph takes {@link #INPUT}, pairs of a sequence and a position, and gives one row
 * of logits for each pair.
 */
final class RowSelection {
  static final String INPUT = "relattice.rows";

  // Field numbers of onnx.proto.
  private static final int MODEL_GRAPH = 7;
  private static final int MODEL_OPSET = 8;
  private static final int OPSET_DOMAIN = 1;
  private static final int OPSET_VERSION = 2;
  private static final int GRAPH_NODE = 1;
  private static final int GRAPH_INITIALIZER = 5;
  private static final int GRAPH_INPUT = 11;
  private static final int GRAPH_OUTPUT = 12;
  private static final int GRAPH_VALUE_INFO = 13;
  private static final int NODE_INPUT = 1;
  private static final int NODE_OUTPUT = 2;
  private static final int NODE_OPERATOR = 4;
  private static final int TENSOR_NAME = 8;

  private static final int VALUE_NAME = 1;
  private static final int VALUE_TYPE = 2;
  private static final int TYPE_TENSOR = 1;
  private static final int TYPE_ELEMENT = 1;
  private static final int TYPE_SHAPE = 2;
  private static final int SHAPE_DIMENSION = 1;
  private static final int DIMENSION_SIZE = 1;

  private static final int INT64 = 7;
  private static final int FIRST_OPSET_WITH_GATHER_ND = 11;
  private static final String SELECTED = "relattice.selected";
  private static final Set<String> PRODUCTS = Set.of("MatMul", "MatMulNBits");
  private static final Set<String> ELEMENTWISE =
      Set.of("Add", "Cast", "Div", "Identity", "Mul", "Tanh");
  private static final Set<String> KEEPING_CONSTANTS =
      Set.of("Cast", "Constant", "DequantizeLinear", "Identity", "Transpose");

  private final Protobuf model;
  private final Protobuf graph;
  private final List<Protobuf> nodes;

  private RowSelection(Path file) throws IOException {

    try (FileChannel channel = FileChannel.open(file)) {
      model = Protobuf.parse(channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size()));
    }
    graph = model.message(MODEL_GRAPH);
    nodes = graph.messages(GRAPH_NODE);
  }

  /**
   * The changed model. Its weight files are still named from the directory of the file.
   *
   * @return empty if the graph has a cache that will be used, or does not end in a product with
   *     constant weights
   */
  static Optional<ByteBuffer> apply(Path file, boolean usesCache) throws IOException {
    RowSelection selection = new RowSelection(file);
    boolean cached =
        usesCache
            && selection.graph.messages(GRAPH_INPUT).stream()
                .anyMatch(input -> input.string(VALUE_NAME).startsWith(Signature.PAST));
    List<Protobuf> layer = cached || !selection.hasGatherNd() ? List.of() : selection.outputLayer();
    return layer.isEmpty() ? Optional.empty() : Optional.of(selection.changed(layer));
  }

  private ByteBuffer changed(List<Protobuf> layer) {
    insertBefore(layer.get(layer.size() - 1));
    forgetShapes(layer.stream().map(node -> node.string(NODE_OUTPUT)).toList());
    return model.remove(MODEL_GRAPH).add(MODEL_GRAPH, graph).toBuffer();
  }

  private boolean hasGatherNd() {
    return model.messages(MODEL_OPSET).stream()
        .anyMatch(
            opset ->
                opset.string(OPSET_DOMAIN).isEmpty()
                    && opset.integer(OPSET_VERSION) >= FIRST_OPSET_WITH_GATHER_ND);
  }

  /** The nodes from the logits back to the product, if they all treat each position alone. */
  private List<Protobuf> outputLayer() {
    Set<String> constants = new HashSet<>(Set.of(""));
    graph.messages(GRAPH_INITIALIZER).forEach(tensor -> constants.add(tensor.string(TENSOR_NAME)));
    Map<String, Protobuf> producers = new HashMap<>();
    List<String> uses = new ArrayList<>();
    graph.messages(GRAPH_OUTPUT).forEach(output -> uses.add(output.string(VALUE_NAME)));
    for (Protobuf node : nodes) {
      producers.put(node.string(NODE_OUTPUT), node);
      uses.addAll(node.strings(NODE_INPUT));
      if (KEEPING_CONSTANTS.contains(node.string(NODE_OPERATOR))
          && constants.containsAll(node.strings(NODE_INPUT))) {
        constants.add(node.string(NODE_OUTPUT));
      }
    }
    List<Protobuf> layer = new ArrayList<>();
    for (String value = Signature.LOGITS; Collections.frequency(uses, value) == 1; ) {
      Protobuf node = producers.getOrDefault(value, new Protobuf());
      List<String> varying =
          node.strings(NODE_INPUT).stream().filter(input -> !constants.contains(input)).toList();
      layer.add(node);
      if (PRODUCTS.contains(node.string(NODE_OPERATOR))
          && varying.equals(List.of(node.string(NODE_INPUT)))) {
        return layer;
      } else if (!ELEMENTWISE.contains(node.string(NODE_OPERATOR)) || varying.size() != 1) {
        break;
      }
      value = varying.get(0);
    }
    return List.of();
  }

  private void insertBefore(Protobuf product) {
    List<String> inputs = product.strings(NODE_INPUT);
    product.remove(NODE_INPUT).add(NODE_INPUT, SELECTED);
    inputs.stream().skip(1).forEach(input -> product.add(NODE_INPUT, input));
    graph.remove(GRAPH_NODE);
    for (Protobuf node : nodes) {
      if (node.equals(product)) {
        graph.add(
            GRAPH_NODE,
            new Protobuf()
                .add(NODE_INPUT, inputs.get(0))
                .add(NODE_INPUT, INPUT)
                .add(NODE_OUTPUT, SELECTED)
                .add(NODE_OPERATOR, "GatherND"));
      }
      graph.add(GRAPH_NODE, node);
    }
    Protobuf pairs =
        new Protobuf()
            .add(SHAPE_DIMENSION, new Protobuf())
            .add(SHAPE_DIMENSION, new Protobuf().add(DIMENSION_SIZE, 2));
    graph.add(
        GRAPH_INPUT, value(INPUT, new Protobuf().add(TYPE_ELEMENT, INT64).add(TYPE_SHAPE, pairs)));
  }

  private void forgetShapes(List<String> changed) {
    for (int list : new int[] {GRAPH_OUTPUT, GRAPH_VALUE_INFO}) {
      List<Protobuf> values = graph.messages(list);
      graph.remove(list);
      for (Protobuf value : values) {
        String name = value.string(VALUE_NAME);
        graph.add(
            list,
            changed.contains(name)
                ? value(name, value.message(VALUE_TYPE).message(TYPE_TENSOR).remove(TYPE_SHAPE))
                : value);
      }
    }
  }

  private static Protobuf value(String name, Protobuf tensorType) {
    return new Protobuf()
        .add(VALUE_NAME, name)
        .add(VALUE_TYPE, new Protobuf().add(TYPE_TENSOR, tensorType));
  }
}
