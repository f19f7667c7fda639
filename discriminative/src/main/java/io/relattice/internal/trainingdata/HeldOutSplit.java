package io.relattice.internal.trainingdata;

import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Picks held-out recordings from a stream of unknown length: a tenth of the first 50,000 and a
 * shrinking share after that. They come in runs, since neighbours often share a speaker and a
 * topic, which would flatter a model that memorizes. Not thread-safe.
 */
public final class HeldOutSplit {
  private static final int LONGEST_RUN = 50;
  private static final int READ_PER_RUN_LENGTH = 100;
  private static final int LEAST_GAP_IN_RUNS = 9;
  private static final int READ_PER_GAP_RUN = 5_000;

  private final SplittableRandom random;
  private final Map<String, Boolean> decisions = new HashMap<>();
  private long read;
  // Even two utterances give one to each side.
  private long runStart = 1;
  private long runEnd = 2;

  public HeldOutSplit(long seed) {
    random = new SplittableRandom(seed);
  }

  /** Whether a recording is held out. All its segments, and any copies, go where the first went. */
  public boolean holds(String group) {
    return decisions.computeIfAbsent(group, unused -> holdsNext());
  }

  boolean holdsNext() {
    if (read == runEnd) {
      long length = Math.min(LONGEST_RUN, 1 + read / READ_PER_RUN_LENGTH);
      long gap = length * Math.max(LEAST_GAP_IN_RUNS, read / READ_PER_GAP_RUN);
      runStart = read + gap + random.nextLong(-gap / 3, gap / 3 + 1);
      runEnd = runStart + length;
    }
    return read++ >= runStart;
  }
}
