package io.relattice.internal.onnx;

import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import io.relattice.error.RelatticeException;
import java.io.File;
import java.lang.reflect.Field;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Starts ONNX Runtime once, without telemetry, and clears up after it. */
final class NativeRuntime {
  private static @Nullable OrtEnvironment environment;

  private NativeRuntime() {}

  static synchronized OrtEnvironment start() {
    if (environment == null) {
      try {
        environment = OrtEnvironment.getEnvironment();
        environment.setTelemetry(false);
      } catch (LinkageError | OrtException e) {
        environment = null;
        throw new RelatticeException(
            "ONNX Runtime cannot start: "
                + Objects.requireNonNullElse(e.getCause(), e).getMessage()
                + "\n"
                + "It needs Linux with glibc, macOS or Windows, and a temporary directory (TMPDIR)"
                + " that programs may run from",
            e);
      }
      unpackedInto()
          .ifPresent(
              directory ->
                  Runtime.getRuntime().addShutdownHook(new Thread(() -> delete(directory))));
    }
    return environment;
  }

  /** Removes a directory that has only files, as far as that is possible. */
  private static void delete(Path directory) {
    for (File entry : Objects.requireNonNullElse(directory.toFile().listFiles(), new File[0])) {
      entry.delete();
    }
    directory.toFile().delete();
  }

  /**
   * ONNX Runtime tries to remove this before the libraries in it, and so leaves one on each run.
   */
  private static Optional<Path> unpackedInto() {
    try {
      Field field = Class.forName("ai.onnxruntime.OnnxRuntime").getDeclaredField("tempDirectory");
      field.setAccessible(true);
      return Optional.ofNullable((Path) field.get(null));
    } catch (ReflectiveOperationException | RuntimeException e) {
      return Optional.empty();
    }
  }
}
