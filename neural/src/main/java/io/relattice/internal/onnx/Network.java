package io.relattice.internal.onnx;

import ai.onnxruntime.OnnxJavaType;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;
import io.relattice.error.RelatticeException;
import io.relattice.internal.files.Mappings;
import it.unimi.dsi.fastutil.ints.IntList;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A causal language model's graph, loaded. ONNX Runtime gets no threads of its own: each batch runs
 * on the thread that asks, and at most {@code threads} run at once. Thread-safe.
 */
public final class Network implements AutoCloseable {
  /** The cache's number of attention heads and their size, for graphs that leave these open. */
  public record Heads(int count, int size) {}

  /** What a run on one token showed. */
  record Outputs(OnnxJavaType logitType, int logitRank, int vocabularySize, long cacheBytes) {}

  private static final double CAUSAL_TOLERANCE = 0.01;

  final OrtEnvironment runtime;
  final OrtSession session;
  final Signature signature;
  final Heads heads;
  private final Path file;
  private final boolean usesCache;
  private final Outputs outputs;
  private final int threads;
  private final Semaphore cores;
  private final Deque<Inference> idle = new ConcurrentLinkedDeque<>();
  private boolean closed;

  private Network(
      Path file,
      OrtEnvironment runtime,
      OrtSession session,
      Heads heads,
      boolean wantsCache,
      int threads)
      throws OrtException {
    this.file = file;
    this.runtime = runtime;
    this.session = session;
    this.heads = heads;
    this.threads = threads;
    cores = new Semaphore(threads, true);
    signature = new Signature(file, session);
    usesCache = wantsCache && !signature.presents.isEmpty();
    outputs = Inference.probe(this);
    checkCausal();
  }

  public static Network open(Path file, Heads heads, boolean wantsCache, int threads) {
    OrtEnvironment runtime = NativeRuntime.start();
    try (OrtSession.SessionOptions options = sessionOptions()) {
      OrtSession session = withRowSelection(file, wantsCache, runtime);
      if (session == null) {
        session = runtime.createSession(file.toString(), options);
      }
      try {
        return new Network(file, runtime, session, heads, wantsCache, threads);
      } catch (OrtException | RuntimeException e) {
        session.close();
        throw e;
      }
    } catch (OrtException e) {
      throw failure(file, "cannot load it", e);
    }
  }

  private static OrtSession.SessionOptions sessionOptions() throws OrtException {
    OrtSession.SessionOptions options = new OrtSession.SessionOptions();
    options.setIntraOpNumThreads(1);
    options.setInterOpNumThreads(1);
    // Failures come as exceptions, and the rest would go straight to standard error.
    options.setSessionLogLevel(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
    // It would keep a plan for each shape, and hardly two batches have the same.
    options.setMemoryPatternOptimization(false);
    // It would round the activations to eight bits where only the weights are quantized.
    options.addConfigEntry("session.qdq_matmulnbits_accuracy_level", "1");
    return options;
  }

  /** Token ids are below this. */
  public int vocabularySize() {
    return outputs.vocabularySize;
  }

  public boolean usesCache() {
    return usesCache;
  }

  /** Whether only the positions that are asked for get logits. */
  public boolean selectsRows() {
    return signature.has(RowSelection.INPUT);
  }

  /** Whether a batch may have several sequences. */
  public boolean takesBatches() {
    return signature.input(Signature.TOKENS).getShape()[0] != 1;
  }

  /**
   * Whether one sequence may add several tokens to a cache in one run. The cached branch of a
   * merged decoder is made for one token. Fused attention refuses several for more than one
   * sequence.
   */
  public boolean extendsCacheBySeveral() {
    return !signature.has(Signature.CACHE_BRANCH);
  }

  /** The size of the logits of one position. */
  public long logitBytes() {
    return (long) outputs.vocabularySize * outputs.logitType.size;
  }

  /** The size of the cache of one position. */
  public long cacheBytes() {
    return outputs.cacheBytes;
  }

  /** How many more batches could run now; at least 1. */
  public int freeCores() {
    return Math.max(1, cores.availablePermits());
  }

  /** Waits for a free core, and lends the work its buffers. */
  public void use(Consumer<Inference> work) {
    cores.acquireUninterruptibly();
    try {
      if (closed) {
        throw new IllegalStateException(file + " is closed");
      }
      Inference inference =
          Objects.requireNonNullElseGet(idle.poll(), () -> new Inference(this, outputs));
      work.accept(inference);
      idle.push(inference);
    } finally {
      cores.release();
    }
  }

  /** Waits for the batches that are running, since the session's memory is native. */
  @Override
  public void close() {
    cores.acquireUninterruptibly(threads);
    try {
      if (!closed) {
        closed = true;
        idle.clear();
        session.close();
      }
    } catch (OrtException e) {
      throw failure(file, "cannot close it", e);
    } finally {
      cores.release(threads);
    }
  }

  RelatticeException runFailure(OrtException cause) {
    return failure(file, "cannot run it", cause);
  }

  /**
   * An encoder can have a causal model's inputs and outputs, but it lets a token see later ones.
   */
  private void checkCausal() {
    int last = vocabularySize() - 1;
    int[][] sequences = {{last / 2, last / 3, last / 4}, {last / 2, last / 5, last}};
    double[][] costs = new double[sequences.length][];
    // In one batch, since a quantized model takes its scales from the whole batch.
    use(
        inference -> {
          if (takesBatches()) {
            inference.run(sequences, IntList.of(0, 0, 1, 0), false);
          }
          for (int i = 0; i < costs.length; i++) {
            if (!takesBatches()) {
              inference.run(new int[][] {sequences[i]}, IntList.of(0, 0), false);
            }
            LogSoftmax next = inference.distribution(takesBatches() ? i : 0);
            costs[i] = IntStream.rangeClosed(0, last).mapToDouble(next::cost).toArray();
          }
        });
    double tolerance = takesBatches() ? CAUSAL_TOLERANCE : 1;
    if (IntStream.rangeClosed(0, last)
        .anyMatch(id -> Math.abs(costs[0][id] - costs[1][id]) > tolerance)) {
      throw signature.unfit("is an encoder: what it gives for a token depends on later ones");
    }
  }

  /** Null if the graph cannot be changed, in which case it gives the same costs more slowly. */
  private static @Nullable OrtSession withRowSelection(
      Path file, boolean wantsCache, OrtEnvironment runtime) {
    ByteBuffer changed = null;
    try (OrtSession.SessionOptions options = sessionOptions()) {
      // A graph that is changed in memory has no directory of its own.
      options.addConfigEntry(
          "session.model_external_initializers_file_folder_path",
          file.toAbsolutePath().resolveSibling(".").toString());
      changed = RowSelection.apply(file, wantsCache).orElse(null);
      return changed == null ? null : runtime.createSession(changed, options);
    } catch (IOException | OrtException | IllegalArgumentException | ArithmeticException e) {
      return null;
    } finally {
      if (changed != null) {
        Mappings.release(changed);
      }
    }
  }

  private static RelatticeException failure(Path file, String what, OrtException cause) {
    String reason =
        String.valueOf(cause.getMessage())
            .replaceFirst("^Error code - \\w+ - message: ", "")
            .lines()
            .findFirst()
            .orElse("");
    return new RelatticeException(
        file
            + ": ONNX Runtime "
            + what
            + ": "
            + reason
            + "\n"
            + "Check that the model and its weight files are whole, or export it again with an"
            + " older opset",
        cause);
  }
}
