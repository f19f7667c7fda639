package io.relattice.error;

/**
 * Input that cannot be used, or a file that cannot be read or written. The message is meant for the
 * user: it names the place, the cause and, where there is one, the remedy.
 */
public class RelatticeException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public RelatticeException(String message) {
    super(message);
  }

  public RelatticeException(String message, Throwable cause) {
    super(message, cause);
  }
}
