package io.relattice.internal.log;

import java.util.function.Consumer;

/** Where library code sends what the user should hear. Library code never prints. */
public interface Log {
  /** Drops everything. */
  Log SILENT = warningsTo(message -> {});

  /** Hands warnings on, and drops progress. */
  static Log warningsTo(Consumer<String> receiver) {
    return new Log() {
      @Override
      public void note(String message) {}

      @Override
      public void warn(String message) {
        receiver.accept(message);
      }
    };
  }

  /** Something that the user should know once, and that {@code --quiet} hides. */
  void note(String message);

  /** The figures of one iteration among many, which only {@code --verbose} shows. */
  default void detail(String message) {}

  /**
   * Says how far a stage of the work is. Any thread may call it, a few hundred times a second at
   * most; see {@link Progress}. Every step that can take seconds calls it, since this is also where
   * a cancelled run ends.
   *
   * @param stage a few words that stay the same throughout, such as "reading lattices"
   * @param share from 0 to 1, or NaN if the size of the work is unknown
   * @throws java.util.concurrent.CancellationException if the caller gave up
   */
  default void progress(String stage, double share) {}

  /** Something that may make the result differ from what the user expects. */
  void warn(String message);

  /**
   * A point of a training or tuning curve, for reports. {@code chart} names both axes: "WER by
   * pass".
   */
  default void plot(String chart, String series, double x, double y) {}
}
