package io.relattice.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** The evaluation data and the outside tools. A test that needs an absent one is skipped. */
public final class SharedData {
  private SharedData() {}

  /** A file or directory under {@code RELATTICE_DATA}. */
  public static Path path(String name) {
    String root = System.getenv("RELATTICE_DATA");
    assumeTrue(
        root != null && Files.isDirectory(Path.of(root)),
        "RELATTICE_DATA does not name the evaluation data");
    return Path.of(root, name);
  }

  /** A file of this checkout. */
  public static Path inProject(String name) {
    return Path.of(System.getProperty("relattice.root"), name).normalize();
  }

  /** Skips the test unless the program is installed. */
  public static void assumeTool(String name) {
    assumeTrue(
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getenv("PATH"))
            .anyMatch(directory -> Files.isExecutable(Path.of(directory).resolve(name))),
        name + " is not installed");
  }

  /** Runs a program such as {@code fstinfo} or {@code sctk}, and returns its standard output. */
  public static String runTool(String... command) {
    assumeTool(command[0]);
    try {
      Process process =
          new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
      process.getOutputStream().close();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      assertThat(process.waitFor()).as("exit status of %s", String.join(" ", command)).isZero();
      return output;
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
