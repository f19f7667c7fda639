package io.relattice.internal.learn;

import io.relattice.internal.log.Log;
import io.relattice.internal.numerics.Decimals;

/**
 * What one change did on speech that it was not trained on.
 *
 * @param saved errors in so many {@code words}; below zero if it added some
 */
record Trial(String what, long saved, long words, boolean kept) {
  /** Tells of it while learning goes on. */
  Trial noted(Log log) {
    log.note(
        what
            + ": "
            + Decimals.grouped(Math.abs(saved))
            + (saved < 0 ? " more" : " fewer")
            + (Math.abs(saved) == 1 ? " error; " : " errors; ")
            + (kept ? "kept" : "left out"));
    return this;
  }

  /** For what is only reported, and was no choice. */
  boolean isDetail() {
    return what.startsWith(" ");
  }

  Trial leftOut() {
    return new Trial(what, saved, words, false);
  }
}
