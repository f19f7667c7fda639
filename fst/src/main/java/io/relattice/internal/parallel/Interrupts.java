package io.relattice.internal.parallel;

import java.util.concurrent.CancellationException;
import java.util.function.Supplier;

/**
 * An interrupt ends a call as a monitor's cancellation does. The thread keeps its interrupted
 * status.
 */
public final class Interrupts {
  private Interrupts() {}

  /** Ends the work if this thread was interrupted. */
  public static void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the thread was interrupted");
    }
  }

  /** For a wait that an interrupt ended. */
  public static CancellationException ended(InterruptedException cause) {
    Thread.currentThread().interrupt();
    return causedBy(cause);
  }

  /**
   * Runs a whole call. An interrupt closes the files that the thread is reading, and that failure
   * must not look like bad input.
   */
  public static <T> T during(Supplier<T> call) {
    try {
      return call.get();
    } catch (RuntimeException e) {
      boolean isInterrupted = Thread.currentThread().isInterrupted();
      throw isInterrupted && !(e instanceof CancellationException) ? causedBy(e) : e;
    }
  }

  private static CancellationException causedBy(Exception cause) {
    CancellationException cancellation = new CancellationException("the thread was interrupted");
    cancellation.initCause(cause);
    return cancellation;
  }
}
