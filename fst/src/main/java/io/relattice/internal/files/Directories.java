package io.relattice.internal.files;

import io.relattice.internal.log.Failures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Lists directories, and tells whether two paths lead to one place. */
public final class Directories {
  private Directories() {}

  /** The names in a directory, sorted. */
  public static List<String> names(Path directory) {
    try (Stream<Path> files = Files.list(directory)) {
      return files.map(file -> String.valueOf(file.getFileName())).sorted().toList();
    } catch (IOException e) {
      throw Failures.reading(directory, e);
    }
  }

  /** Whether both name one file, which need not exist yet, through any link or spelling. */
  public static boolean isSameFile(Path first, Path second) {
    try {
      return (Files.exists(first) && Files.exists(second))
          ? Files.isSameFile(first, second)
          : resolved(first).equals(resolved(second));
    } catch (IOException e) {
      // Opening the file reports that.
      return false;
    }
  }

  private static Path resolved(Path file) throws IOException {
    Path absolute = file.toAbsolutePath();
    Path parent = absolute.getParent();
    return parent != null && Files.exists(parent)
        ? parent.toRealPath().resolve(absolute.getFileName())
        : absolute.normalize();
  }
}
