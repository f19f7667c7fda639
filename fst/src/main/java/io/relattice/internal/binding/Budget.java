package io.relattice.internal.binding;

/** The memory and processor time after which a child process of the binding is ended. */
public record Budget(long megabytes, long seconds) {
  /** For an operation on machines. */
  public static final Budget DEFAULT = new Budget(2048, 300);

  private static final long MOST = 1 << 24;
  // A compact file spends four bytes on a state that takes over a hundred in memory.
  private static final int EXPANSION = 64;

  /** Limits beyond any machine are cut down, so that no product of them overflows. */
  public Budget {
    if (megabytes < 1 || seconds < 1) {
      throw new IllegalArgumentException("limits must be positive");
    }
    megabytes = Math.min(megabytes, MOST);
    seconds = Math.min(seconds, MOST);
  }

  /** Ample for reading or converting a sound file of this size. */
  static Budget forFile(long bytes) {
    return new Budget(32 + ((EXPANSION * bytes) >> 20), 10 + (bytes >> 20));
  }
}
