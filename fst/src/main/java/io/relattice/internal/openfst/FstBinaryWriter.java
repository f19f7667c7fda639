package io.relattice.internal.openfst;

import io.relattice.internal.io.ByteOutput;

/** Writes a {@code vector} FST, in the layout that {@link FstBinaryReader} describes. */
public final class FstBinaryWriter {
  private FstBinaryWriter() {}

  public static byte[] toBytes(FlatFst fst) {
    ByteOutput output = new ByteOutput();
    write(fst, output);
    return output.toByteArray();
  }

  public static void write(FlatFst fst, ByteOutput output) {
    int flags =
        (fst.inputSymbols().isPresent() ? FstHeader.HAS_INPUT_SYMBOLS : 0)
            | (fst.outputSymbols().isPresent() ? FstHeader.HAS_OUTPUT_SYMBOLS : 0);
    FstHeader.vector(
            fst.hasLogArcs() ? "log" : "standard",
            flags,
            fst.start(),
            fst.stateCount(),
            fst.arcCount())
        .write(output);
    fst.inputSymbols().ifPresent(symbols -> symbols.write(output));
    fst.outputSymbols().ifPresent(symbols -> symbols.write(output));
    for (int state = 0; state < fst.stateCount(); state++) {
      output
          .writeFloat(fst.finalCost(state))
          .writeLong(fst.firstArc(state + 1) - fst.firstArc(state));
      for (int arc = fst.firstArc(state); arc < fst.firstArc(state + 1); arc++) {
        output.writeInt(fst.inputLabel(arc)).writeInt(fst.outputLabel(arc));
        output.writeFloat(fst.cost(arc)).writeInt(fst.target(arc));
      }
    }
  }
}
