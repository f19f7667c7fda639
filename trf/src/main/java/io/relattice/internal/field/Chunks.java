package io.relattice.internal.field;

import io.relattice.internal.parallel.Parallel;

/** Passes over all features, in pieces that stay in the cache while several loops visit them. */
public final class Chunks {
  private static final int CHUNK = 1 << 11;
  private static final int TASK = 1 << 17;

  /** Work on the features from {@code from} up to {@code to}. */
  public interface Action {
    void run(int from, int to);
  }

  private Chunks() {}

  public static void forEach(int size, int threads, Action action) {
    Parallel.forEach(
        (size + TASK - 1) / TASK,
        threads,
        task -> {
          int end = (int) Math.min(size, (task + 1L) * TASK);
          for (int from = task * TASK; from < end; from += CHUNK) {
            action.run(from, Math.min(end, from + CHUNK));
          }
        });
  }
}
