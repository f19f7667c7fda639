package io.relattice.internal.archive;

import io.relattice.error.RelatticeException;
import io.relattice.internal.files.OutputFile;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Failures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Files for one directory that all appear together. If they do not, nor does a new directory. */
public final class PendingDirectory implements AutoCloseable {
  private final Path directory;
  private final Deque<Path> created = new ArrayDeque<>();
  private final List<OutputFile> files = new ArrayList<>();

  public PendingDirectory(Path directory) {
    this.directory = directory;
    for (Path missing = directory.toAbsolutePath();
        missing != null && !Files.exists(missing);
        missing = missing.getParent()) {
      created.add(missing);
    }
    if (created.isEmpty() && !Files.isDirectory(directory)) {
      throw new RelatticeException(
          "cannot write " + directory + ": it is a file, and a directory is needed");
    }
    try {
      if (!created.isEmpty()) {
        Files.createDirectories(directory);
      }
    } catch (IOException e) {
      throw Failures.writing(directory, e);
    }
  }

  /** Ends the file before, and starts another. */
  public ByteOutput nextFile(String name, int threads) {
    finishLast();

    for (int end = name.indexOf('/'); end > 0; end = name.indexOf('/', end + 1)) {
      Path folder = directory.resolve(Specifier.toPath(name.substring(0, end)));
      if (folder.toFile().mkdir()) {
        created.addFirst(folder);
      }
    }
    OutputFile file = OutputFile.create(directory.resolve(Specifier.toPath(name)), threads);
    files.add(file);
    return file.output();
  }

  public void commit() {
    finishLast();
    files.forEach(OutputFile::commit);
    created.clear();
  }

  @Override
  public void close() {
    files.forEach(OutputFile::close);
    created.forEach(path -> path.toFile().delete());
  }

  private void finishLast() {
    if (!files.isEmpty()) {
      files.get(files.size() - 1).finish();
    }
  }
}
