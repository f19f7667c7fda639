package io.relattice.internal.onnx;

import ai.onnxruntime.OnnxJavaType;
import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.TensorInfo;
import io.relattice.error.RelatticeException;
import it.unimi.dsi.fastutil.ints.IntList;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntBinaryOperator;

/** One thread's runs of a {@link Network}, with buffers that last from run to run. */
public final class Inference {
  private static final Set<OnnxJavaType> LOGIT_TYPES =
      Set.of(OnnxJavaType.FLOAT, OnnxJavaType.FLOAT16, OnnxJavaType.BFLOAT16);

  private final Network network;
  private final Signature signature;
  private final Network.Outputs outputs;
  private final LogSoftmax softmax;
  private final Map<String, ByteBuffer> buffers = new HashMap<>();
  private final Map<String, OnnxTensor> inputs = new HashMap<>();
  private final Map<String, OnnxTensor> pinned = new HashMap<>();
  private final List<ByteBuffer> cache = new ArrayList<>();
  private int cachedSequences;
  private int cachedTokens;
  private int[] logitRows = {};
  private ByteBuffer logits = ByteBuffer.allocate(0);

  Inference(Network network, Network.Outputs outputs) {
    this.network = network;
    this.outputs = outputs;
    signature = network.signature;
    softmax = new LogSoftmax(outputs.vocabularySize(), outputs.logitType());
  }

  /** Runs one token, since a graph need not declare the sizes of its outputs. */
  static Network.Outputs probe(Network network) throws OrtException {
    Inference inference = new Inference(network, new Network.Outputs(OnnxJavaType.FLOAT, 0, 0, 0));
    try {
      inference.addEmptyCache(1);
      inference.addTokens(new int[][] {{0}}, 1, IntList.of(0, 0));
      try (OrtSession.Result result = network.session.run(inference.inputs)) {
        TensorInfo logits = tensor(result, Signature.LOGITS).getInfo();
        long[] shape = logits.getShape();
        if (!LOGIT_TYPES.contains(logits.type)
            || shape.length < (network.selectsRows() ? 2 : 3)
            || shape[shape.length - 1] != logits.getNumElements()) {
          throw network.signature.unfit("does not give a row of logits for each token");
        }
        long cacheBytes =
            network.signature.presents.stream()
                .map(name -> tensor(result, name).getInfo())
                .mapToLong(info -> info.getNumElements() * info.type.size)
                .sum();
        return new Network.Outputs(
            logits.type, shape.length, (int) logits.getNumElements(), cacheBytes);
      }
    } finally {
      inference.closeTensors();
    }
  }

  /**
   * Runs sequences from their start. Short ones are padded at the end, which no earlier position of
   * a causal model sees, so nothing is masked.
   *
   * @param wanted pairs of a sequence's index and a position, for {@link #distribution}
   * @param keepsCache whether {@link #extend} may follow; the sequences must then be equally long
   */
  public void run(int[][] sequences, IntList wanted, boolean keepsCache) {
    try {
      cachedTokens = 0;
      addEmptyCache(sequences.length);
      evaluate(sequences, wanted, keepsCache);
    } catch (OrtException e) {
      throw network.runFailure(e);
    } finally {
      closeTensors();
    }
  }

  /**
   * Like {@link #run}, where sequence i goes on from sequence {@code parents[i]} of the last run.
   */
  public void extend(int[] parents, int[][] sequences, IntList wanted, boolean keepsCache) {
    try {
      for (int layer = 0; layer < cache.size(); layer++) {
        // In every layout, a sequence's share is one block of the bytes.
        int block = cache.get(layer).capacity() / cachedSequences;
        String name = signature.pasts.get(layer);
        ByteBuffer past = buffer(name, (long) block * parents.length);
        for (int i = 0; i < parents.length; i++) {
          past.put(i * block, cache.get(layer), parents[i] * block, block);
        }
        addInput(
            name, past, signature.cacheShape(name, parents.length, cachedTokens, network.heads));
      }
      evaluate(sequences, wanted, keepsCache);
    } catch (OrtException e) {
      throw network.runFailure(e);
    } finally {
      closeTensors();
    }
  }

  /** The next token's distribution at a wanted position of the last run, until the next call. */
  public LogSoftmax distribution(int wantedIndex) {
    softmax.read(logits, logitRows[wantedIndex]);
    return softmax;
  }

  private void evaluate(int[][] sequences, IntList wanted, boolean keepsCache) throws OrtException {
    int length = Arrays.stream(sequences).mapToInt(sequence -> sequence.length).max().orElseThrow();
    addTokens(sequences, length, wanted);
    logitRows = new int[wanted.size() / 2];
    Arrays.setAll(
        logitRows,
        i -> network.selectsRows() ? i : wanted.getInt(2 * i) * length + wanted.getInt(2 * i + 1));
    long[] shape = new long[outputs.logitRank()];
    Arrays.fill(shape, 1);
    shape[0] = network.selectsRows() ? 1 : sequences.length;
    shape[shape.length - 2] = network.selectsRows() ? logitRows.length : length;
    shape[shape.length - 1] = outputs.vocabularySize();
    logits = addOutput(Signature.LOGITS, outputs.logitType(), shape);
    cachedSequences = sequences.length;
    cachedTokens += length;
    cache.clear();
    for (int layer = 0; keepsCache && layer < signature.pasts.size(); layer++) {
      String past = signature.pasts.get(layer);
      cache.add(
          addOutput(
              signature.presents.get(layer),
              signature.input(past).type,
              signature.cacheShape(past, cachedSequences, cachedTokens, network.heads)));
    }
    network.session.run(inputs, pinned).close();
  }

  /** ONNX Runtime writes straight into the buffer. A result of its own would have to be copied. */
  private ByteBuffer addOutput(String name, OnnxJavaType type, long[] shape) throws OrtException {
    ByteBuffer bytes = buffer(name, Arrays.stream(shape).reduce(type.size, Math::multiplyExact));
    pinned.put(name, OnnxTensor.createTensor(network.runtime, bytes, shape, type));
    return bytes;
  }

  private void addEmptyCache(int batch) throws OrtException {
    for (String name : signature.pasts) {
      addInput(name, buffer(name, 0), signature.cacheShape(name, batch, 0, network.heads));
    }
  }

  private void addTokens(int[][] sequences, int length, IntList wanted) throws OrtException {
    int batch = sequences.length;
    addIntegers(
        Signature.TOKENS,
        batch,
        length,
        (i, at) -> sequences[i][Math.min(at, sequences[i].length - 1)]);
    addIntegers(Signature.MASK, batch, cachedTokens + length, (i, at) -> 1);
    addIntegers(Signature.POSITIONS, batch, length, (i, at) -> cachedTokens + at);
    addIntegers(Signature.TOKEN_TYPES, batch, length, (i, at) -> 0);
    addIntegers(RowSelection.INPUT, wanted.size() / 2, 2, (i, at) -> wanted.getInt(2 * i + at));
    addScalar(Signature.CACHE_BRANCH, cachedTokens > 0 ? 1 : 0);
    addScalar(Signature.LOGITS_TO_KEEP, length);
  }

  /** Adds a matrix in the type that the graph wants, if it has such an input. */
  private void addIntegers(String name, int rows, int columns, IntBinaryOperator values)
      throws OrtException {
    if (signature.has(name)) {
      addInput(name, integers(name, rows, columns, values), new long[] {rows, columns});
    }
  }

  /** Exports differ in whether one number has a dimension. */
  private void addScalar(String name, int value) throws OrtException {
    if (signature.has(name)) {
      long[] shape = signature.input(name).getShape();
      Arrays.fill(shape, 1);
      addInput(name, integers(name, 1, 1, (row, column) -> value), shape);
    }
  }

  private ByteBuffer integers(String name, int rows, int columns, IntBinaryOperator values) {
    OnnxJavaType type = signature.input(name).type;
    ByteBuffer bytes = buffer(name, (long) rows * columns * type.size);
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        int value = values.applyAsInt(row, column);
        switch (type) {
          case INT64 -> bytes.putLong(value);
          case INT32 -> bytes.putInt(value);
          case FLOAT -> bytes.putFloat((float) value);
          case BOOL -> bytes.put((byte) value);
          default -> throw signature.unfit("wants " + name + " as " + type);
        }
      }
    }
    return bytes.flip();
  }

  private void addInput(String name, ByteBuffer bytes, long[] shape) throws OrtException {
    inputs.put(
        name, OnnxTensor.createTensor(network.runtime, bytes, shape, signature.input(name).type));
  }

  private void closeTensors() {
    inputs.values().forEach(OnnxTensor::close);
    inputs.clear();
    pinned.values().forEach(OnnxTensor::close);
    pinned.clear();
  }

  /** Native memory is freed only by a collection, so each tensor's is kept, and grows by halves. */
  private ByteBuffer buffer(String name, long size) {
    if (size > Integer.MAX_VALUE - 8) {
      throw new RelatticeException(
          "the "
              + name
              + " of one batch would take over 2 GB; lower --model-option context=TOKENS or"
              + " memory=MB");
    }
    ByteBuffer kept = buffers.get(name);
    if (kept == null || kept.capacity() < size) {
      long grown = kept == null ? 1 : Math.min(Integer.MAX_VALUE - 8, kept.capacity() * 3L / 2);
      kept = ByteBuffer.allocateDirect((int) Math.max(size, grown));
      buffers.put(name, kept);
    }
    return kept.slice(0, (int) size).order(ByteOrder.nativeOrder());
  }

  private static OnnxTensor tensor(OrtSession.Result result, String name) {
    return (OnnxTensor) result.get(name).orElseThrow();
  }
}
