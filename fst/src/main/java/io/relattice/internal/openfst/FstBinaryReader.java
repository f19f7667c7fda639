package io.relattice.internal.openfst;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.Limits;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Set;

/**
 * Reads OpenFst's {@code vector} and {@code const} files. After the header and its symbol tables:
 *
 * <pre>
 * vector  for each state: final weight, int64 arc count, arcs
 * const   for each state: final weight, and as uint32 its first arc, arc count and two epsilon counts;
 *         then all arcs. In an aligned file both arrays start at a multiple of 16 bytes.
 * arc     int32 input label, int32 output label, weight, int32 target
 * </pre>
 *
 * Memory grows only with the bytes that were read, whatever the header claims.
 */
public final class FstBinaryReader {
  static final Set<String> FST_TYPES = Set.of(FstHeader.VECTOR, "const");
  private static final Set<String> ARC_TYPES = Set.of("standard", "log", "tropical64", "log64");
  private static final int IS_ALIGNED = 4;
  private static final int ALIGNED_CONST_VERSION = 1;
  private static final int ALIGNMENT_BYTES = 16;

  private final ByteInput input;
  private final FstHeader header;
  private final boolean doubles;
  private final FlatFst.Builder builder = new FlatFst.Builder();
  private int highestTarget = FlatFst.NO_STATE;

  private FstBinaryReader(ByteInput input, FstHeader header) {
    this.input = input;
    this.header = header;
    doubles = header.arcType().endsWith("64");
  }

  /** Whether files with this header are read here, without the native library. */
  public static boolean reads(FstHeader header) {
    return FST_TYPES.contains(header.fstType()) && ARC_TYPES.contains(header.arcType());
  }

  /** Reads one FST, and leaves the input just after it. */
  public static FlatFst read(ByteInput input) {
    return read(input, FstHeader.read(input));
  }

  /** Reads the FST whose header was just read. */
  public static FlatFst read(ByteInput input, FstHeader header) {
    if (!reads(header)) {
      throw input.error(
          "expected a vector or const FST with standard or log arcs, found " + header.describe());
    }
    return new FstBinaryReader(input, header).readBody();
  }

  private FlatFst readBody() {
    builder.setLogArcs(header.arcType().startsWith("log"));
    FstSymbols inputSymbols = has(FstHeader.HAS_INPUT_SYMBOLS) ? FstSymbols.read(input) : null;
    builder.setSymbols(
        inputSymbols, has(FstHeader.HAS_OUTPUT_SYMBOLS) ? FstSymbols.read(input) : null);
    int states = header.fstType().equals(FstHeader.VECTOR) ? readVector() : readConst();
    header.checkStart(input, states);
    if (highestTarget >= states) {
      throw input.error(
          "the file is corrupt: an arc leads to state " + highestTarget + " of " + states);
    }
    return builder.setStart((int) header.start()).build();
  }

  private int readVector() {
    // A writer that cannot seek back may leave the count open.
    boolean counted = header.stateCount() != FlatFst.NO_STATE;
    int states =
        counted
            ? input.checkCount("states", header.stateCount(), Limits.LATTICE_SIZE)
            : Limits.LATTICE_SIZE;
    int state = 0;
    for (; state < states && (counted || !input.atEnd()); state++) {
      builder.setFinal(state, readCost(input, doubles));
      for (int arcs = input.checkCount("arcs", input.readLong(), Limits.FST_ARCS);
          arcs > 0;
          arcs--) {
        readArc(state);
      }
    }
    return state;
  }

  private int readConst() {
    int states = input.checkCount("states", header.stateCount(), Limits.LATTICE_SIZE);
    int arcs = input.checkCount("arcs", header.arcCount(), Limits.FST_ARCS);
    IntArrayList arcCounts = new IntArrayList();
    long arcsSoFar = 0;
    align();
    for (int state = 0; state < states; state++) {
      builder.setFinal(state, readCost(input, doubles));
      if (input.readInt() != arcsSoFar) {
        throw input.error(
            "the file is corrupt: the arcs of state " + state + " do not follow those before");
      }
      arcCounts.add(input.readCount("arcs", Limits.FST_ARCS));
      arcsSoFar += arcCounts.getInt(state);
      input.skip(2 * Integer.BYTES);
    }
    if (arcsSoFar != arcs) {
      throw input.error(
          "the file is corrupt: its states have "
              + arcsSoFar
              + " arcs, and its header says "
              + arcs);
    }
    align();
    for (int state = 0; state < states; state++) {
      for (int arc = 0; arc < arcCounts.getInt(state); arc++) {
        readArc(state);
        // The arcs are a C++ array, in which one with a double is padded.
        input.skip(doubles ? Integer.BYTES : 0);
      }
    }
    return states;
  }

  private void readArc(int source) {
    int inputLabel = input.readInt();
    int outputLabel = input.readInt();
    float cost = readCost(input, doubles);
    int target = input.readInt();
    if ((inputLabel | outputLabel | target) < 0) {
      throw input.error("the file is corrupt: an arc has a negative label or target");
    }
    highestTarget = Math.max(highestTarget, target);
    builder.addArc(source, target, inputLabel, outputLabel, cost);
  }

  /** Reads a float or a double, and refuses NaN and minus infinity. */
  public static float readCost(ByteInput input, boolean doubles) {
    float cost = doubles ? (float) input.readDouble() : input.readFloat();
    if (Float.isNaN(cost) || cost == Float.NEGATIVE_INFINITY) {
      throw input.error("a cost is " + cost + "; expected a number");
    }
    return cost;
  }

  private void align() {
    if (has(IS_ALIGNED) || header.version() == ALIGNED_CONST_VERSION) {
      input.skip(Math.floorMod(-input.offset(), ALIGNMENT_BYTES));
    }
  }

  private boolean has(int flag) {
    return (header.flags() & flag) != 0;
  }
}
