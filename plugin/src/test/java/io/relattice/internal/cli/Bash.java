package io.relattice.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.relattice.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The outcome of a Bash script, which fails as soon as a command in it does. */
record Bash(int status, String out, String err) {
  /**
   * Runs in a directory, which also takes the launcher's cache. {@code $PROJECT} is the checkout.
   */
  static Bash run(Path directory, String script) throws IOException, InterruptedException {
    Path out = Files.createTempFile(directory, ".out", "");
    Path err = Files.createTempFile(directory, ".err", "");
    ProcessBuilder builder =
        new ProcessBuilder("bash", "-euo", "pipefail", "-c", script)
            .directory(directory.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().put("PROJECT", SharedData.inProject("").toString());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("XDG_CACHE_HOME", directory.resolve(".cache").toString());
    // The JVM announces these on standard error.
    builder
        .environment()
        .keySet()
        .removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
    Process process = builder.start();
    process.getOutputStream().close();
    return new Bash(process.waitFor(), Files.readString(out), Files.readString(err));
  }

  /** Runs, and asserts success. */
  static Bash ok(Path directory, String script) throws IOException, InterruptedException {
    Bash result = run(directory, script);
    assertThat(result.status).as("%s%n%s", script, result.err).isZero();
    return result;
  }
}
