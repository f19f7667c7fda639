package io.relattice.internal.binding;

import io.relattice.error.RelatticeException;
import io.relattice.internal.format.ArcWords;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.UtteranceIds;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.openfst.FstLatticeReader;
import io.relattice.internal.openfst.FstLattices;
import io.relattice.internal.openfst.FstSymbols;
import io.relattice.internal.recording.Recording;
import org.jspecify.annotations.Nullable;

/** Reads a FAR archive, or an FST of a type that needs the binding, as lattices. */
final class ForeignLatticeReader implements RecordingReader {
  private final ByteInput input;
  private final ForeignReader entries;
  private final FstLatticeReader machines;
  private boolean first = true;
  private @Nullable FstSymbols shared;

  ForeignLatticeReader(ByteInput input, ReadOptions options) {
    this.input = input;
    entries = new ForeignReader(input);
    machines = new FstLatticeReader(new ArcWords(options), options.log());
  }

  @Override
  public @Nullable Recording next() {
    ForeignReader.Entry entry = entries.next();
    if (entry == null) {
      return null;
    }
    if (first) {
      // OpenFst's tools keep the symbols with the first entry alone.
      shared = FstLattices.symbolsOf(entry.fst());
      first = false;
    }
    // farcreate takes the files' names as keys.
    String id = UtteranceIds.ofLoneLattice(input, entry.key().replaceFirst("(?<=.)\\.fst$", ""), 1);
    return Recording.of(
        id,
        machines.convert(
            entry.fst(),
            shared,
            message ->
                new RelatticeException(input.name() + ", utterance " + id + ": " + message)));
  }

  @Override
  public void close() {
    entries.close();
    input.close();
  }
}
