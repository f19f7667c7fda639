package io.relattice.internal.format;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Failures;

/** The utterance id that starts an archive entry. */
public final class ArchiveKeys {
  private ArchiveKeys() {}

  /** Writes the id and the space after it. */
  public static void write(String id, ByteOutput output) {
    if (id.isEmpty() || id.chars().anyMatch(c -> c <= ' ')) {
      throw new RelatticeException(
          "the utterance id "
              + Failures.quote(id)
              + " cannot stand in a Kaldi archive, whose ids have no spaces");
    }
    output.print(id).print(' ');
  }
}
