package io.relattice.internal.log;

import io.relattice.error.RelatticeException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;

/** Turns I/O exceptions into messages for the user. */
public final class Failures {
  private static final int QUOTED_CHARS = 60;

  private Failures() {}

  public static RelatticeException reading(Object name, IOException cause) {
    return new RelatticeException(name + ": " + reason(cause), cause);
  }

  public static RelatticeException writing(Object name, IOException cause) {
    return new RelatticeException("cannot write " + name + ": " + reason(cause), cause);
  }

  /** A piece of the user's input for a message: quoted, cut short, and without control codes. */
  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder("'");
    text.codePoints()
        .limit(QUOTED_CHARS)
        .forEach(c -> quoted.appendCodePoint(Character.isISOControl(c) ? '?' : c));
    return quoted
        .append(text.codePointCount(0, text.length()) > QUOTED_CHARS ? "...'" : "'")
        .toString();
  }

  private static String reason(IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return "no such file or directory";
    } else if (cause instanceof AccessDeniedException) {
      return "permission denied";
    } else if (cause instanceof FileSystemException failure && failure.getReason() != null) {
      return failure.getReason();
    }
    return Objects.requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName());
  }
}
