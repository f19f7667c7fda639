package io.relattice.io;

/**
 * Hears what the command line would print while it works, and can end the work. Any thread may call
 * it.
 */
public interface Monitor {
  /** Something that may make the result differ from what you expect. */
  default void warning(String message) {}

  /** A choice that was made for you, or the outcome of a stage. */
  default void note(String message) {}

  /** The figures of one iteration among many. */
  default void detail(String message) {}

  /**
   * How far the work is. This is called often, so it should return at once.
   *
   * @param stage a few words, such as "reading lattices"
   * @param share of that stage, from 0 to 1; NaN if its size is unknown
   */
  default void progress(String stage, double share) {}

  /**
   * Once this is true, the call that is running throws a {@link
   * java.util.concurrent.CancellationException}, and leaves no output file behind. Interrupting the
   * calling thread does the same.
   */
  default boolean isCancelled() {
    return false;
  }
}
