package io.relattice.internal.spark;

import io.relattice.error.RelatticeException;
import java.util.function.Supplier;

/** Turns Spark's failures into messages of one or two lines. */
final class SparkFailures {
  private SparkFailures() {}

  /** Runs an action. A task that failed on bad input gives its own message. */
  static <T> T explained(Supplier<T> action) {
    try {
      return action.get();
    } catch (RuntimeException e) {
      throw e;
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      throw explain(e);
    }
  }

  private static RelatticeException explain(Exception failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof RelatticeException own) {
        return new RelatticeException("on an executor: " + own.getMessage(), own);
      } else if (cause instanceof OutOfMemoryError) {
        return new RelatticeException(
            "an executor ran out of memory; raise spark-submit's --executor-memory, or split the"
                + " lattices into more files",
            failure);
      }
    }
    return new RelatticeException(
        "Spark failed: "
            + String.valueOf(failure.getMessage()).lines().findFirst().orElse("")
            + "\nRun again with --debug for Spark's log",
        failure);
  }
}
