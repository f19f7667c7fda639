package io.relattice.internal.parallel;

import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Runs indexed tasks on several threads. */
public final class Parallel {
  private static final long IDLE_SECONDS = 60;

  private static final ThreadPoolExecutor POOL =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          IDLE_SECONDS,
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          Parallel::daemon);

  private Parallel() {}

  /** Runs {@code task(0)} to {@code task(count - 1)}, each once, and rethrows the first failure. */
  public static void forEach(int count, int threads, IntConsumer task) {
    AtomicInteger next = new AtomicInteger();
    onThreads(
        Math.min(count, threads),
        () -> {
          try {
            for (int index; (index = next.getAndIncrement()) < count; ) {
              Interrupts.check();
              task.accept(index);
            }
          } finally {
            next.set(count);
          }
        });
  }

  /** Runs the same work on the calling thread and on {@code threads - 1} others, until all end. */
  static void onThreads(int threads, Runnable work) {
    new Crew().run(POOL, threads - 1, work);
  }

  /** Ends the threads that have no work, at once and not after a minute. */
  public static synchronized void releaseIdleThreads() {
    POOL.setKeepAliveTime(1, TimeUnit.NANOSECONDS);
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(1);
    while (POOL.getPoolSize() > POOL.getActiveCount() && System.nanoTime() - deadline < 0) {
      LockSupport.parkNanos(100_000);
    }
    POOL.setKeepAliveTime(IDLE_SECONDS, TimeUnit.SECONDS);
  }

  /** A thread that does not keep the JVM alive. */
  public static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "relattice-worker");
    thread.setDaemon(true);
    return thread;
  }

  /** The future's result, or its own exception. An interrupt leaves its work running. */
  public static <T extends @Nullable Object> T await(Future<T> future) {
    try {
      return future.get();
    } catch (ExecutionException e) {
      throw rethrow(Objects.requireNonNullElse(e.getCause(), e));
    } catch (InterruptedException e) {
      throw Interrupts.ended(e);
    }
  }

  static RuntimeException rethrow(Throwable failure) {
    if (failure instanceof Error error) {
      throw error;
    }
    return failure instanceof RuntimeException unchecked
        ? unchecked
        : new IllegalStateException(failure);
  }
}
