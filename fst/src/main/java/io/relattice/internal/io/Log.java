package io.relattice.internal.io;

import java.util.function.Consumer;

/** Where library code sends what the user should hear. Library code never prints. */
public interface Log {
  /** Drops everything. */
  Log SILENT = warningsTo(message -> {});

  /** Hands warnings on, and drops progress. */
  static Log warningsTo(Consumer<String> receiver) {
    return new Log() {
      @Override
      public void progress(String message) {}

      @Override
      public void warn(String message) {
        receiver.accept(message);
      }
    };
  }

  /** A line of progress, which {@code --quiet} hides. */
  void progress(String message);

  /** Something that may make the result differ from what the user expects. */
  void warn(String message);

  /**
   * A point of a training or tuning curve, for reports. {@code chart} names both axes: "WER by
   * pass".
   */
  default void plot(String chart, String series, double x, double y) {}
}
