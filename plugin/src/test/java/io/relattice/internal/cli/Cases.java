package io.relattice.internal.cli;

import io.relattice.testing.SharedData;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Runs commands on the files of {@code src/test/resources/cases}. */
final class Cases {
  private Cases() {}

  static Path folder(String name) {
    return SharedData.inProject("plugin/src/test/resources/cases").resolve(name);
  }

  /** A word of the command that names a file of the case stands for that file. */
  static Cli run(String name, String command, Object... more) {
    return Cli.ok(
        Stream.concat(
                Stream.of(command.split(" ", -1))
                    .map(
                        word ->
                            Files.exists(folder(name).resolve(word))
                                ? folder(name).resolve(word)
                                : word),
                Stream.of(more))
            .toArray());
  }
}
