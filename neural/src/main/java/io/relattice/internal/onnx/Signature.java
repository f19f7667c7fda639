package io.relattice.internal.onnx;

import ai.onnxruntime.NodeInfo;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.TensorInfo;
import io.relattice.error.RelatticeException;
import io.relattice.internal.log.Failures;
import io.relattice.internal.numerics.Decimals;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The inputs and outputs of a graph, under the names that Optimum gives them. */
final class Signature {
  static final String TOKENS = "input_ids";
  static final String MASK = "attention_mask";
  static final String POSITIONS = "position_ids";
  static final String TOKEN_TYPES = "token_type_ids";
  static final String CACHE_BRANCH = "use_cache_branch";
  static final String LOGITS_TO_KEEP = "num_logits_to_keep";
  static final String PAST = "past_key_values.";
  static final String LOGITS = "logits";

  private static final Set<String> FIXED_NAMES =
      Set.of(
          TOKENS, MASK, POSITIONS, TOKEN_TYPES, CACHE_BRANCH, LOGITS_TO_KEEP, RowSelection.INPUT);
  private static final String REMEDY =
      "; export a causal language model, with Optimum's task text-generation-with-past";

  final Map<String, TensorInfo> inputs = new LinkedHashMap<>();
  final List<String> pasts;

  /** The outputs that continue {@link #pasts}, in the same order; empty unless there are all. */
  final List<String> presents;

  private final Path file;

  Signature(Path file, OrtSession session) throws OrtException {
    this.file = file;
    for (NodeInfo input : session.getInputInfo().values()) {
      String name = input.getName();
      if (!(input.getInfo() instanceof TensorInfo tensor)
          || !(FIXED_NAMES.contains(name) || name.startsWith(PAST))) {
        throw unfit("needs the input " + Failures.quote(name));
      }
      inputs.put(name, tensor);
    }
    if (!has(TOKENS) || input(TOKENS).getShape().length != 2) {
      throw unfit("has no input " + TOKENS + " of the shape [batch, sequence]");
    } else if (input(TOKENS).getShape()[1] > 0) {
      throw unfit(
          "takes only sequences of " + Decimals.counted(input(TOKENS).getShape()[1], "token"));
    } else if (input(TOKENS).getShape()[0] > 1) {
      throw unfit("takes only batches of " + input(TOKENS).getShape()[0]);
    } else if (!session.getOutputNames().contains(LOGITS)) {
      throw unfit("has no output " + LOGITS + ", so it is an encoder or lacks its output layer");
    }
    pasts = inputs.keySet().stream().filter(name -> name.startsWith(PAST)).toList();
    List<String> continued =
        pasts.stream().map(name -> "present." + name.substring(PAST.length())).toList();
    presents = session.getOutputNames().containsAll(continued) ? continued : List.of();
  }

  boolean has(String name) {
    return inputs.containsKey(name);
  }

  TensorInfo input(String name) {
    return Objects.requireNonNull(inputs.get(name));
  }

  /**
   * The shape of a layer's keys or values. Most are [batch, heads, tokens, size]. GPT-BigCode's
   * have no heads, and early exports of BLOOM fold them into the batch.
   */
  long[] cacheShape(String past, int batch, int tokens, Network.Heads heads) {
    long[] shape = input(past).getShape();
    String[] names = input(past).getDimensionNames();
    boolean fixedSizes = Arrays.stream(shape).skip(1).filter(size -> size < 0).count() == 1;
    if (shape.length < 3 || Arrays.stream(shape).skip(1).allMatch(size -> size >= 0)) {
      throw unfit("has a cache that cannot grow");
    }
    shape[0] = names[0].contains("heads") ? (long) batch * heads.count() : batch;
    for (int axis = 1; axis < shape.length; axis++) {
      if (shape[axis] < 0) {
        boolean ofTokens =
            fixedSizes || (shape.length == 4 ? axis == 2 : names[axis].contains("seq"));
        shape[axis] =
            ofTokens ? tokens : axis == 1 && shape.length == 4 ? heads.count() : heads.size();
      }
    }
    return shape;
  }

  RelatticeException unfit(String problem) {
    return new RelatticeException(file + ": " + problem + REMEDY);
  }
}
