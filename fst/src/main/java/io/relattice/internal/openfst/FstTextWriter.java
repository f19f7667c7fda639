package io.relattice.internal.openfst;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Failures;
import org.jspecify.annotations.Nullable;

/**
 * Writes AT&amp;T text with both labels on every arc, which {@code fstcompile} reads by default.
 */
public final class FstTextWriter {
  private FstTextWriter() {}

  /** Labels are spelled out on the sides that have symbol tables. */
  public static void write(FlatFst fst, ByteOutput output) {
    int start = fst.start();
    if (start == FlatFst.NO_STATE
        || (fst.firstArc(start) == fst.firstArc(start + 1) && !fst.isFinal(start))) {
      // An empty file would hold no machine at all.
      output.println("0\tInfinity");
      return;
    }
    writeState(fst, start, output);
    for (int state = 0; state < fst.stateCount(); state++) {
      if (state != start) {
        writeState(fst, state, output);
      }
    }
  }

  private static void writeState(FlatFst fst, int state, ByteOutput output) {
    FstSymbols inputSymbols = fst.inputSymbols().orElse(null);
    FstSymbols outputSymbols = fst.outputSymbols().orElse(null);
    for (int arc = fst.firstArc(state); arc < fst.firstArc(state + 1); arc++) {
      output.print(state).print('\t').print(fst.target(arc)).print('\t');
      writeLabel(fst.inputLabel(arc), inputSymbols, output);
      writeLabel(fst.outputLabel(arc), outputSymbols, output);
      output.print(fst.cost(arc)).print('\n');
    }
    if (fst.isFinal(state)) {
      output.print(state).print('\t').print(fst.finalCost(state)).print('\n');
    }
  }

  private static void writeLabel(int label, @Nullable FstSymbols symbols, ByteOutput output) {
    String word = symbols == null ? null : symbols.word(label);
    if (word == null) {
      output.print(label);
    } else {
      output.print(field(word));
    }
    output.print('\t');
  }

  /** The word, if it can stand as one field of a line. */
  public static String field(String word) {
    if (word.isEmpty() || word.chars().anyMatch(c -> c <= ' ')) {
      throw new RelatticeException(
          "the word "
              + Failures.quote(word)
              + " cannot stand in a text file whose fields are set apart by spaces; write --to slf"
              + " or --to openfst");
    }
    return word;
  }
}
