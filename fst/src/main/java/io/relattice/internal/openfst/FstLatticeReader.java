package io.relattice.internal.openfst;

import io.relattice.error.RelatticeException;
import io.relattice.internal.format.ArcWords;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.log.Log;
import io.relattice.lattice.Lattice;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads one OpenFst machine as a lattice, wherever it stands. Errors name the place. */
public final class FstLatticeReader {
  private final ArcWords words;
  private final Log log;

  public FstLatticeReader(ArcWords words, Log log) {
    this.words = words;
    this.log = log;
  }

  /** Reads the machine whose header was just read. */
  public Lattice readBinary(ByteInput input, FstHeader header) {
    return convert(FstBinaryReader.read(input, header), null, input::error);
  }

  /** Reads to the end of the input or, in an archive, to the next blank line. */
  public Lattice readText(ByteInput input, LineReader line, boolean inArchive) {
    FlatFst fst = FstTextReader.read(line, inArchive);
    // Text has no end mark, but final states usually come last.
    if (input.atEnd() && (line.fieldCount() > 0 || !inArchive)) {
      if (fst.arcCount() > 0 && IntStream.range(0, fst.stateCount()).noneMatch(fst::isFinal)) {
        throw line.error("the file is truncated: it ends before any final state");
      } else if (!line.isTerminated()) {
        RecordingReader.warnOfMissingLineBreak(input, log);
      }
    }
    return convert(fst, null, line::error);
  }

  /** {@code shared} is the symbol table of the archive, if it has one. */
  public Lattice convert(
      FlatFst fst, @Nullable FstSymbols shared, Function<String, RelatticeException> error) {
    try {
      return FstLattices.toLattice(fst, shared, words);
    } catch (RelatticeException e) {
      throw error.apply(String.valueOf(e.getMessage()));
    }
  }
}
