package io.relattice.internal.log;

import io.relattice.internal.numerics.Decimals;
import java.io.Serializable;
import java.util.LinkedHashSet;
import java.util.Set;

/** Counts things of a kind, and remembers the first few by name for a message. */
public final class Tally implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final int NAMED = 10;

  @SuppressWarnings("serial") // The set is serializable.
  private final Set<String> examples = new LinkedHashSet<>();

  private long count;
  private boolean more;

  public void add(String name) {
    count++;
    remember(name);
  }

  /** Adds what was counted elsewhere, as if it had come after. */
  public void addAll(Tally later) {
    count += later.count;
    later.examples.forEach(this::remember);
    more |= later.more;
  }

  private void remember(String name) {
    if (examples.size() < NAMED) {
      examples.add(name);
    } else {
      more |= !examples.contains(name);
    }
  }

  public long count() {
    return count;
  }

  public boolean isEmpty() {
    return count == 0;
  }

  /** The first distinct names, such as "a, b, ...". */
  public String examples() {
    return String.join(", ", examples) + (more ? ", ..." : "");
  }

  /** Warns, unless nothing was counted: "2 lattices without a reference: a, b". */
  public void warn(Log log, String noun, String predicate) {
    if (count > 0) {
      log.warn(Decimals.counted(count, noun) + " " + predicate + ": " + examples());
    }
  }
}
