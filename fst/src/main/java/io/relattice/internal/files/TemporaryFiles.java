package io.relattice.internal.files;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.log.Failures;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Files that are removed when they are given up, and also when the JVM is told to end. */
public final class TemporaryFiles {
  private static final int KEPT_NAME_CHARS = 40;
  private static final Set<Path> LIVE = ConcurrentHashMap.newKeySet();

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> LIVE.forEach(TemporaryFiles::delete)));
  }

  private TemporaryFiles() {}

  /** A new, empty, hidden file in the target's directory, with the user's usual permissions. */
  public static Path beside(Path target) throws IOException {
    String name = String.valueOf(target.getFileName());
    String prefix = "." + (name.length() > KEPT_NAME_CHARS ? "relattice" : name) + ".";
    while (true) {
      try {
        Path file =
            Files.createFile(
                target.resolveSibling(prefix + Long.toHexString(System.nanoTime()) + ".tmp"));
        LIVE.add(file);
        return file;
      } catch (FileAlreadyExistsException e) {
        // Another process took the name; the clock gives a new one.
      }
    }
  }

  /** A new, empty file in the system's temporary directory. */
  public static Path create() {
    try {
      Path file = Files.createTempFile("relattice-", ".tmp");
      LIVE.add(file);
      return file;
    } catch (IOException e) {
      throw Failures.writing("a temporary file in " + System.getProperty("java.io.tmpdir"), e);
    }
  }

  /** Copies the rest of an input to a temporary file, for readers that need to map or reread it. */
  public static Path spool(ByteInput input) {
    Path file = create();
    try (OutputStream output = Files.newOutputStream(file)) {
      byte[] chunk = new byte[1 << 16];
      for (int count; (count = input.read(chunk, 0, chunk.length)) >= 0; ) {
        output.write(chunk, 0, count);
      }
      return file;
    } catch (IOException e) {
      delete(file);
      throw Failures.writing(file, e);
    }
  }

  /** Removes the file if it is still there. If that fails, it is tried again at exit. */
  public static void delete(Path file) {
    if (file.toFile().delete() || !Files.exists(file)) {
      LIVE.remove(file);
    }
  }

  static void copyPermissions(Path from, Path to) {
    PosixFileAttributeView view = Files.getFileAttributeView(from, PosixFileAttributeView.class);
    try {
      if (view != null) {
        Set<java.nio.file.attribute.PosixFilePermission> permissions =
            view.readAttributes().permissions();
        permissions.add(java.nio.file.attribute.PosixFilePermission.OWNER_WRITE);
        Files.setPosixFilePermissions(to, permissions);
      }
    } catch (IOException e) {
      // Some file systems have no permissions to keep.
    }
  }
}
