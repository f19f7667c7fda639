package io.relattice.internal.kaldi;

import io.relattice.internal.archive.ArcWords;
import io.relattice.internal.archive.ReadOptions;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.openfst.FstHeader;
import io.relattice.lattice.Lattice;

/** Reads the lattice that follows an utterance id, binary or text. */
public final class KaldiEntryReader {
  private final KaldiBinaryReader binary;
  private final KaldiTextReader text;

  public KaldiEntryReader(ReadOptions options) {
    ArcWords words = new ArcWords(options);
    binary = new KaldiBinaryReader(options, words);
    text = new KaldiTextReader(options, words);
  }

  /** Whether binary data starts that far ahead: an OpenFst header, or Kaldi's binary marker. */
  static boolean isBinaryAt(ByteInput input, int ahead) {
    return input.peek(ahead) == (FstHeader.MAGIC & 0xff) || input.peek(ahead) == 0;
  }

  /** Reads from just after the id and its space, which is where scp offsets point. */
  public Lattice read(ByteInput input, LineReader line) {
    if (isBinaryAt(input, 0)) {
      if (input.startsWith(0, 'B')) {
        input.skip(2);
      }
      return binary.read(input);
    }
    if (input.peek(0) == '\n' || input.peek(0) == '\r') {
      line.next();
    }
    return readTextBody(input, line);
  }

  Lattice readTextBody(ByteInput input, LineReader line) {
    return text.read(input, line);
  }
}
