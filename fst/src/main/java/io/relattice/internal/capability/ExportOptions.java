package io.relattice.internal.capability;

import io.relattice.internal.log.Log;
import io.relattice.lattice.Vocabulary;

/**
 * What some formats need beyond the model.
 *
 * @param table labels the words in formats that number them; it may be empty
 */
public record ExportOptions(Vocabulary table, int threads, Log log) {
  public static ExportOptions defaults() {
    return new ExportOptions(new Vocabulary(), 1, Log.SILENT);
  }
}
