package io.relattice.internal.binding;

import com.sun.jna.Pointer;
import com.sun.jna.ptr.LongByReference;
import com.sun.jna.ptr.PointerByReference;
import io.relattice.error.RelatticeException;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.openfst.FlatFst;
import io.relattice.internal.openfst.FstBinaryReader;
import io.relattice.internal.openfst.FstBinaryWriter;
import java.lang.ref.Cleaner;
import java.util.Optional;
import java.util.function.ToIntBiFunction;
import java.util.function.ToIntFunction;

/**
 * An immutable machine in OpenFst's memory. Thread-safe: closing frees it after the last call that
 * uses it.
 */
public final class NativeFst implements AutoCloseable {
  /** With the codes of {@code rl_operation}. */
  public enum Operation {
    REMOVE_EPSILONS(0, "cannot remove epsilons", "an epsilon cycle may have a negative cost"),
    DETERMINIZE(1, "cannot determinize", "the machine may have no deterministic form"),
    MINIMIZE(2, "cannot minimize", "a cycle may have a negative cost");

    private final int code;
    private final String failure;
    private final String suspicion;

    Operation(int code, String failure, String suspicion) {
      this.code = code;
      this.failure = failure;
      this.suspicion = suspicion;
    }
  }

  private static final Cleaner CLEANER = Cleaner.create();
  private static final int MOST_BYTES = Integer.MAX_VALUE - 8;
  private static final int ARC_BYTES = 16;

  private final Pointer handle;
  private final Cleaner.Cleanable cleanable;
  private int users;
  private boolean closed;

  private NativeFst(Pointer handle) {
    this.handle = handle;
    cleanable = CLEANER.register(this, () -> Binding.library().free(handle));
  }

  public static NativeFst of(FlatFst fst) {
    NativeLibrary library = Binding.library();
    checkSize(ARC_BYTES * ((long) fst.arcCount() + fst.stateCount()));
    byte[] bytes = FstBinaryWriter.toBytes(fst);
    PointerByReference result = new PointerByReference();
    Binding.check(
        library.fromBytes(bytes, bytes.length, result), "cannot hand a machine to OpenFst");
    return new NativeFst(result.getValue());
  }

  /** The machine as a file of type {@code vector}. */
  public byte[] toBytes() {
    PointerByReference bytes = new PointerByReference();
    LongByReference size = new LongByReference();
    Binding.check(
        use(fst -> Binding.library().toBytes(fst, bytes, size)),
        "cannot take a machine from OpenFst");
    try {
      checkSize(size.getValue());
      return bytes.getValue().getByteArray(0, (int) size.getValue());
    } finally {
      Binding.library().freeBytes(bytes.getValue());
    }
  }

  public FlatFst toFlat() {
    return FstBinaryReader.read(ByteInput.of("OpenFst's result", toBytes()));
  }

  public NativeFst apply(Operation operation, Budget budget) {
    PointerByReference result = new PointerByReference();
    int status =
        use(
            fst ->
                Binding.library()
                    .apply(fst, operation.code, budget.megabytes(), budget.seconds(), result));
    Binding.check(
        status,
        operation.failure,
        budget,
        "; " + operation.suspicion + ", or the limits are too low");
    return new NativeFst(result.getValue());
  }

  /** Matches by word if both sides have symbol tables, else by label. */
  public NativeFst compose(NativeFst right, Budget budget) {
    PointerByReference result = new PointerByReference();
    int status =
        useWith(
            right,
            (first, second) ->
                Binding.library()
                    .compose(first, second, budget.megabytes(), budget.seconds(), result));
    Binding.check(status, "cannot compose", budget, "; raise the limits");
    return new NativeFst(result.getValue());
  }

  /**
   * Composes through OpenFst's {@code PhiMatcher}; empty if that takes more than {@code mostArcs}.
   */
  Optional<NativeFst> composeWithFailures(NativeFst right, int failureLabel, int mostArcs) {
    PointerByReference result = new PointerByReference();
    int status =
        useWith(
            right,
            (first, second) ->
                Binding.library().composeFailure(first, second, failureLabel, mostArcs, result));
    if (status == NativeLibrary.TOO_LARGE) {
      return Optional.empty();
    }
    Binding.check(status, "cannot compose");
    return Optional.of(new NativeFst(result.getValue()));
  }

  @Override
  public synchronized void close() {
    closed = true;
    freeIfUnused();
  }

  private int useWith(NativeFst other, ToIntBiFunction<Pointer, Pointer> call) {
    return use(first -> other.use(second -> call.applyAsInt(first, second)));
  }

  private int use(ToIntFunction<Pointer> call) {
    synchronized (this) {
      if (closed) {
        throw new IllegalStateException("the machine is closed");
      }
      users++;
    }
    try {
      return call.applyAsInt(handle);
    } finally {
      synchronized (this) {
        users--;
        freeIfUnused();
      }
    }
  }

  private void freeIfUnused() {
    if (closed && users == 0) {
      cleanable.clean();
    }
  }

  private static void checkSize(long bytes) {
    if (bytes > MOST_BYTES) {
      throw new RelatticeException(
          "the OpenFst binding takes machines of up to 2 GB; this one is larger");
    }
  }
}
