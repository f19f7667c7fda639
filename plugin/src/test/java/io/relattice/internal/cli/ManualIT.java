package io.relattice.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.relattice.openfst.Fst;
import io.relattice.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs each page's {@code sh} blocks in order, in a copy of testlattices. A {@code shell} block
 * holds what cannot run there: it needs Maven, Kaldi, a cluster or data of the reader's own.
 */
@Timeout(300)
class ManualIT {
  private static final String PAGES = "io.relattice.internal.cli.Manual#pages";

  @TempDir Path directory;

  @Test
  void theReadmesRecipesLowerTheErrorRate() throws Exception {
    List<String> recipes = new ArrayList<>(Manual.blocks("README.md", "sh"));
    // InstalledIT runs it, from the archive.
    assertThat(recipes.remove(0)).isEqualTo("testlattices/demo\n");

    Bash result =
        Bash.ok(
            directory,
            "export TMPDIR=$PWD; cd \"$PROJECT\"\n"
                + String.join("", recipes)
                + """
                test -s list.tsv -a -s lattice.svg -a -s system/report.html
                relattice decode dev.jsonl | relattice wer dev.tsv -
                relattice decode --words words.txt dev | relattice wer dev/text -
                """);

    List<Double> rates = Manual.errorRates(result.out());
    assertThat(rates).hasSize(4);
    assertThat(rates.get(0)).isLessThan(0.75 * rates.get(2));
    assertThat(rates.get(1)).isLessThan(0.75 * rates.get(3));
  }

  static List<String> guides() throws IOException {
    List<String> guides = new ArrayList<>(Manual.pages());
    guides.removeAll(List.of("README.md", "docs/architecture.md", "docs/benchmarks.md"));
    // testlattices has no neural model; SecondArchiveIT runs those commands with one of its own.
    if (Manual.blocks("docs/neural.md", "sh").isEmpty()) {
      guides.remove("docs/neural.md");
    }
    return guides;
  }

  @ParameterizedTest
  @MethodSource("guides")
  void everyCommandOfAGuideRuns(String page) throws Exception {
    assumeTrue(!page.endsWith("openfst.md") || Fst.isAvailable(), "needs the OpenFst binding");
    List<String> commands = Manual.blocks(page, "sh");
    assertThat(commands).as("the sh blocks of %s", page).isNotEmpty();
    for (String name : Manual.found("public class (\\w+)", Manual.text(page))) {
      Files.writeString(directory.resolve(name + ".java"), Manual.javaClass(name));
    }

    Bash.ok(
        directory,
        """
        cp -r "$PROJECT"/testlattices/* .
        export PATH=$PROJECT/bin:$JAVA_HOME/bin:$PATH JAR=$PROJECT/plugin/target/relattice.jar
        """
            + String.join("", commands));
  }

  @ParameterizedTest
  @MethodSource(PAGES)
  void noCommandEscapesTheTest(String page) throws IOException {
    String prose =
        Manual.text(page).replaceAll("(?s)```(sh|shell|text|java|python|json|xml)\n.*?```", "");

    assertThat(prose).doesNotContain("```").doesNotContainPattern("\n\n {4}");
  }

  @ParameterizedTest
  @MethodSource(PAGES)
  void everyLinkLeadsToAFileAndItsHeading(String page) throws IOException {
    Path here = SharedData.inProject(page);
    for (String link : Manual.found("]\\(([\\w./#-]+)\\)", Manual.text(page))) {
      String[] parts = link.split("#", 2);
      Path target = parts[0].isEmpty() ? here : here.resolveSibling(parts[0]);
      assertThat(target).as(link).exists();
      if (parts.length == 2) {
        assertThat(Manual.found("(?m)^#+ (.*)", Files.readString(target)))
            .as(link)
            .map(
                heading ->
                    heading.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-'))
            .contains(parts[1]);
      }
    }
  }
}
