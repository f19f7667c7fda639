package io.relattice.internal.description;

import io.relattice.error.RelatticeException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The names in the directory that {@code learn} writes. */
public final class SystemFiles {
  public static final String WEIGHTS = "weights.txt";
  public static final String WORDS = "words.txt";
  public static final String REPORT = "report.html";
  public static final String MODELS = "models";

  /** The first line of a learned system's weights file, by which its directory is known. */
  public static final String MARK = "# Written by relattice learn.";

  private SystemFiles() {}

  /** The weights file that a file or a directory stands for. */
  public static Path weightsIn(Path given) {
    if (!Files.isDirectory(given)) {
      return given;
    } else if (!Files.exists(given.resolve(WEIGHTS))) {
      throw new RelatticeException(
          given + ": has no " + WEIGHTS + "; expected a directory that relattice learn wrote");
    }
    return given.resolve(WEIGHTS);
  }
}
