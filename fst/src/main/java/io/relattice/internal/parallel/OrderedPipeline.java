package io.relattice.internal.parallel;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Maps a stream on several threads and delivers the results in input order, with a bounded number
 * in flight. Threads take turns at reading and at delivering, so an item stays in the cache of the
 * core that read it. A failure is thrown after the results of all items before it were delivered.
 */
public final class OrderedPipeline<T, R> {
  private static final int IN_FLIGHT_PER_THREAD = 8;

  private final Source<T> source;
  private final Consumer<R> sink;
  private final int window;
  private final Object readLock = new Object();
  private final Map<Long, Runnable> deliveries = new HashMap<>();
  private long readCount;
  private boolean exhausted;
  private long deliveredCount;
  private boolean delivering;
  private boolean failed;

  private OrderedPipeline(Source<T> source, Consumer<R> sink, int threads) {
    this.source = source;
    this.sink = sink;
    window = IN_FLIGHT_PER_THREAD * threads;
  }

  /**
   * Runs the stream to its end.
   *
   * @param workers called once by each thread, so that its function can keep scratch space
   * @param sink called by one thread at a time
   */
  public static <T, R> void run(
      Source<T> source, int threads, Supplier<Function<T, R>> workers, Consumer<R> sink) {
    OrderedPipeline<T, R> pipeline = new OrderedPipeline<>(source, sink, threads);
    Parallel.onThreads(threads, () -> pipeline.work(workers));
  }

  private void work(Supplier<Function<T, R>> workers) {
    try {
      Function<T, R> worker = workers.get();
      boolean more = true;
      while (more) {
        more = step(worker);
      }
    } catch (RuntimeException | Error e) {
      fail();
      throw e;
    }
  }

  private boolean step(Function<T, R> worker) {
    Interrupts.check();
    long index = -1;
    Runnable delivery;
    try {
      T item;
      synchronized (readLock) {
        if (exhausted || !awaitRoom(readCount)) {
          return false;
        }
        index = readCount++;
        exhausted = true; // Stays so if the source throws.
        item = source.next();
        if (item == null) {
          return false;
        }
        exhausted = false;
      }
      R result = worker.apply(item);
      delivery = () -> sink.accept(result);
    } catch (RuntimeException e) {
      if (index < 0) {
        throw e;
      }
      delivery =
          () -> {
            throw e;
          };
    }
    for (Runnable next = offer(index, delivery); next != null; next = afterDelivery()) {
      next.run();
    }
    return true;
  }

  private synchronized boolean awaitRoom(long index) {
    while (!failed && index - deliveredCount >= window) {
      try {
        wait();
      } catch (InterruptedException e) {
        throw Interrupts.ended(e);
      }
    }
    return !failed;
  }

  /** Queues a delivery, and returns one that is due unless another thread is delivering. */
  private synchronized @Nullable Runnable offer(long index, Runnable delivery) {
    deliveries.put(index, delivery);
    return delivering ? null : takeDue();
  }

  private synchronized @Nullable Runnable afterDelivery() {
    deliveredCount++;
    notifyAll();
    return takeDue();
  }

  private @Nullable Runnable takeDue() {
    Runnable due = deliveries.remove(deliveredCount);
    delivering = due != null;
    return due;
  }

  private synchronized void fail() {
    failed = true;
    notifyAll();
  }
}
