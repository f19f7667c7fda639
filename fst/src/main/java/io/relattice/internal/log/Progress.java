package io.relattice.internal.log;

import java.util.concurrent.atomic.AtomicLong;

/** Counts the steps of one stage of the work for {@link Log#progress}. Thread-safe. */
public final class Progress {
  private static final int REPORTS = 1000;

  private final Log log;
  private final String stage;
  private final long total;
  private final long stride;
  private final AtomicLong done = new AtomicLong();

  /** Starts a stage of {@code total} like steps. One that may stop early gives the most. */
  public Progress(Log log, String stage, long total) {
    this.log = log;
    this.stage = stage;
    this.total = Math.max(1, total);
    stride = Math.max(1, total / REPORTS);
    log.progress(stage, 0);
  }

  public void advance(long steps) {
    long now = done.addAndGet(steps);
    if (now / stride != (now - steps) / stride) {
      log.progress(stage, Math.min(1, (double) now / total));
    }
  }
}
