package io.relattice.internal.parallel;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * The threads that help one caller. The caller may unmap a model as soon as it returns, so nothing
 * ends its wait for them: an interrupt is passed on to them instead.
 */
final class Crew {
  private final Set<Thread> working = new HashSet<>();
  private int unfinished;
  private boolean interrupted;
  private @Nullable Throwable failure;

  /** Runs the work on this thread and on so many others, and rethrows the first failure. */
  void run(Executor pool, int helpers, Runnable work) {
    attempt(
        () -> {
          for (int i = 0; i < helpers; i++) {
            start(pool, work);
          }
          work.run();
        });
    Throwable first = awaitAll();
    if (first != null) {
      throw Parallel.rethrow(first);
    }
    Interrupts.check();
  }

  // The lock keeps a helper from ending before it is counted.
  private synchronized void start(Executor pool, Runnable work) {
    pool.execute(
        () -> {
          try {
            attempt(
                () -> {
                  enter();
                  work.run();
                });
          } finally {
            leave();
          }
        });
    unfinished++;
  }

  private void attempt(Runnable work) {
    try {
      work.run();
    } catch (Throwable e) { // Plugins in other languages throw checked exceptions too.
      synchronized (this) {
        failure = failure == null ? e : failure;
      }
    }
  }

  private synchronized void enter() {
    working.add(Thread.currentThread());
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void leave() {
    working.remove(Thread.currentThread());
    unfinished--;
    notifyAll();
  }

  private synchronized @Nullable Throwable awaitAll() {
    while (unfinished > 0) {
      try {
        wait();
      } catch (InterruptedException e) {
        interrupted = true;
        working.forEach(Thread::interrupt);
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return failure;
  }
}
