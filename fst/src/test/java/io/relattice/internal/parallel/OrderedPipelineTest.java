package io.relattice.internal.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relattice.error.RelatticeException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OrderedPipelineTest {
  private final List<Integer> items = IntStream.range(0, 5000).boxed().toList();
  private final List<Integer> delivered = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7})
  void deliversInOrderWithFewItemsInFlight(int threads) {
    AtomicInteger started = new AtomicInteger();
    OrderedPipeline.<Integer, Integer>run(
        Source.of(items),
        threads,
        () ->
            item -> {
              started.incrementAndGet();
              return item;
            },
        item -> {
          assertThat(started.get() - item).isLessThanOrEqualTo(8 * threads);
          delivered.add(item);
        });
    assertThat(delivered).isEqualTo(items);
  }

  @Test
  void deliversEverythingBeforeTheFirstFailure() {
    assertThatThrownBy(
            () ->
                OrderedPipeline.<Integer, Integer>run(
                    Source.of(items),
                    4,
                    () ->
                        item -> {
                          if (item >= 100) {
                            throw new RelatticeException("item " + item);
                          }
                          return item;
                        },
                    delivered::add))
        .hasMessage("item 100");
    assertThat(delivered).isEqualTo(items.subList(0, 100));
  }

  @Test
  void anInterruptedCallerOutlastsItsHelpers() {
    Thread caller = Thread.currentThread();
    Phaser bothAtWork = new Phaser(2);
    AtomicInteger ended = new AtomicInteger();

    assertThatThrownBy(
            () ->
                Parallel.forEach(
                    2,
                    2,
                    index -> {
                      bothAtWork.arriveAndAwaitAdvance();
                      if (!Thread.currentThread().equals(caller)) {
                        caller.interrupt();
                        while (!Thread.currentThread().isInterrupted()) {
                          Thread.onSpinWait();
                        }
                      }
                      ended.incrementAndGet();
                    }))
        .isInstanceOf(CancellationException.class);

    assertThat(Thread.interrupted()).isTrue();
    assertThat(ended).hasValue(2);
  }
}
