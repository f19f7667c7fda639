package io.relattice.internal.archive;

import io.relattice.internal.log.Tally;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;

/** Finds the utterance ids that come twice, in bounded memory. */
final class SeenIds {
  // Their hashes fill a table of 32 MB. Later ids are still compared with these.
  private static final int MOST_REMEMBERED = 3_000_000;

  private final LongOpenHashSet hashes = new LongOpenHashSet();
  private final Tally repeated = new Tally();

  void add(String id) {
    long hash = id.length();
    for (int i = 0; i < id.length(); i++) {
      hash = Long.rotateLeft((hash ^ id.charAt(i)) * 0x9e3779b97f4a7c15L, 29);
    }
    if (hashes.size() < MOST_REMEMBERED ? !hashes.add(hash) : hashes.contains(hash)) {
      repeated.add(id);
    }
  }

  Tally repeated() {
    return repeated;
  }
}
