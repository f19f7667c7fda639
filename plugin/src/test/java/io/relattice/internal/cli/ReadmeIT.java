package io.relattice.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.relattice.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs the README's {@code sh} blocks as they stand, and follows the manual's links. */
@Timeout(600)
class ReadmeIT {
  @TempDir Path directory;

  @Test
  void everyRecipeRunsAndLowersTheErrorRate() throws Exception {
    String script =
        Pattern.compile("```sh\n(.*?)```", Pattern.DOTALL)
            .matcher(Files.readString(SharedData.inProject("README.md")))
            .results()
            .map(block -> block.group(1))
            .collect(Collectors.joining());

    Bash result =
        Bash.ok(
            directory,
            "export TMPDIR=$PWD; cd \"$PROJECT\"\n"
                + script
                + "test -s dev.tsv -a -s lattice.svg -a -s crf.html");

    List<Double> rates =
        Pattern.compile("WER ([\\d.]+)%")
            .matcher(result.out())
            .results()
            .map(rate -> Double.valueOf(rate.group(1)))
            .toList();
    assertThat(rates).hasSize(4);
    assertThat(rates.subList(1, 4))
        .allSatisfy(after -> assertThat(after).isLessThan(0.75 * rates.get(0)));
  }

  @Test
  void everyLinkLeadsToAFile() throws IOException {
    try (Stream<Path> pages = Files.list(SharedData.inProject("docs"))) {
      for (Path page :
          Stream.concat(
                  Stream.of(SharedData.inProject("README.md")),
                  pages.filter(file -> file.toString().endsWith(".md")))
              .toList()) {
        Pattern.compile("]\\(([\\w./-]+)[#)]")
            .matcher(Files.readString(page))
            .results()
            .forEach(
                link ->
                    assertThat(page.resolveSibling(link.group(1)))
                        .as("a link in %s", page)
                        .exists());
      }
    }
  }
}
