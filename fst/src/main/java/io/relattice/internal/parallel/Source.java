package io.relattice.internal.parallel;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A stream of items that is read once, by one thread at a time. */
@FunctionalInterface
public interface Source<T> {
  /** The next item, or null after the last. */
  @Nullable T next();

  static <T> Source<T> of(Iterable<T> items) {
    Iterator<T> iterator = items.iterator();
    return () -> iterator.hasNext() ? iterator.next() : null;
  }

  /** The items that each of these stands for, in order. */
  default <U> Source<U> flatMap(Function<T, List<U>> expansion) {
    Deque<U> waiting = new ArrayDeque<>();
    return () -> {
      for (T item; waiting.isEmpty() && (item = next()) != null; ) {
        waiting.addAll(expansion.apply(item));
      }
      return waiting.poll();
    };
  }

  /** All items that are left. */
  default List<T> toList() {
    List<T> items = new ArrayList<>();
    for (T item; (item = next()) != null; ) {
      items.add(item);
    }
    return items;
  }
}
