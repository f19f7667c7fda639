package io.relattice.train;

import io.relattice.internal.align.ErrorCounts;
import java.util.Map;
import java.util.Optional;

/** The errors on the same speech before and after something was learned. */
public record ErrorChange(long errorsBefore, long errorsAfter, long words) {
  /** Empty unless the facts have the errors, with those {@code before} among them. */
  static Optional<ErrorChange> of(Map<String, Object> facts) {
    return facts.get("before") instanceof Map<?, ?> before
            && before.get("errors") instanceof Number first
            && facts.get("errors") instanceof Number second
            && facts.get("words") instanceof Number words
        ? Optional.of(new ErrorChange(first.longValue(), second.longValue(), words.longValue()))
        : Optional.empty();
  }

  /** Errors for each hundred words of the references. */
  public double percentBefore() {
    return ErrorCounts.percent(errorsBefore, words);
  }

  public double percentAfter() {
    return ErrorCounts.percent(errorsAfter, words);
  }
}
