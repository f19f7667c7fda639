package io.relattice.internal.capability;

import io.relattice.internal.log.Log;
import java.util.List;
import java.util.function.Consumer;

/** A model that {@code relattice sample} can draw sentences from. */
public interface Sampleable {
  /** Delivers sentences in an order that depends on the seed alone, not on {@code threads}. */
  void sample(int count, long seed, int threads, Log log, Consumer<List<String>> sentences);
}
