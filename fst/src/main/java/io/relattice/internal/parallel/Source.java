package io.relattice.internal.parallel;

import java.util.Iterator;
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
}
