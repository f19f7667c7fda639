package io.relattice.internal.archive;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.kaldi.KaldiArchiveReader;

/** Recognizes the format of a lattice file from its content. */
public final class LatticeFormats {
  private LatticeFormats() {}

  /** A reader that takes over the input. */
  public static LatticeReader open(ByteInput input, ReadOptions options) {
    return new KaldiArchiveReader(input, options);
  }
}
