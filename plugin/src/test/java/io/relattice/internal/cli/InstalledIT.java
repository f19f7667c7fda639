package io.relattice.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.relattice.testing.SharedData;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The packaged archive, unpacked under a path with spaces and run through a symbolic link. */
@Timeout(300)
class InstalledIT {
  @TempDir static Path directory;

  @BeforeAll
  static void install() throws Exception {
    Bash.ok(
        directory,
        """
        mkdir 'my tools' links
        tar xzf "$PROJECT/target/relattice-%s.tar.gz" -C 'my tools' --strip-components 1
        ln -s '../my tools/bin/relattice' links/relattice
        ln -s 'my tools/testlattices' data
        """
            .formatted(System.getProperty("relattice.version")));
  }

  @Test
  void runsInTheCLocaleWithoutANoise() throws Exception {
    Bash result =
        Bash.ok(
            directory,
            """
            export LC_ALL=C
            name=$(printf 'gr\\303\\266\\303\\237e')
            printf 'u\\n0 1 %s 1,1,\\n1\\n\\n' "$name" > "$name.txt"
            links/relattice decode --quiet "$name.txt"
            rm "$name.txt"
            """);

    assertThat(result).isEqualTo(new Bash(0, "u größe\n", ""));
  }

  /** The Bash of macOS is 3.2, which has no BASH_CMDS. */
  @Test
  void findsJavaOnThePathWithoutWhatBash4Added() throws Exception {
    Bash result =
        Bash.ok(
            directory,
            """
            echo 'unset BASH_CMDS' > old-bash.sh
            PATH=$JAVA_HOME/bin:$PATH env -u JAVA_HOME BASH_ENV=./old-bash.sh links/relattice decode --quiet - <<<'u1 red book'
            """);

    assertThat(result).isEqualTo(new Bash(0, "u1 red book\n", ""));
  }

  @Test
  void theWindowsLauncherHasWindowsLineEnds() {
    assertThat(directory.resolve("my tools/bin/relattice.cmd"))
        .content()
        .contains("lib\\relattice.jar")
        .doesNotContainPattern("(?<!\r)\n");
  }

  /** From Java 24 on, the decoder's use of Unsafe would bring warnings. */
  @Test
  void readsZstdWithoutANoiseOnEveryInstalledJava() throws Exception {
    Files.copy(
        SharedData.inProject("plugin/src/test/resources/cases/zstd-java-25/u1.json.zst"),
        directory.resolve("u1.json.zst"));
    Bash result =
        Bash.ok(
            directory,
            """
            for home in "$JAVA_HOME" "${JAVA_HOME%/*}"/*-{2[4-9],3?}-*; do
              [[ ! -x $home/bin/java ]] || JAVA_HOME=$home links/relattice decode --quiet u1.json.zst
            done | sort -u
            """);

    assertThat(result).isEqualTo(new Bash(0, "u1 red book\n", ""));
  }

  @Test
  void aClosedPipeEndsQuietly() throws Exception {
    Bash result = Bash.ok(directory, "links/relattice rescore data/train -o ark,t:- | head -n 1");

    assertThat(result.out()).startsWith("train-001");
    assertThat(result.err()).isEmpty();
  }

  @Test
  void aWriteThatRunsOutOfSpaceLeavesThePreviousFile() throws Exception {
    Bash result =
        Bash.ok(
            directory,
            """
            mkdir full; echo previous > full/out.ark; links/relattice --version >/dev/null
            (trap '' XFSZ; ulimit -f 50; links/relattice rescore data/train -o full/out.ark) || echo "status $?"
            ls -A full; cat full/out.ark
            """);

    assertThat(result.out()).isEqualTo("status 1\nout.ark\nprevious\n");
    assertThat(result.err()).contains("cannot write full/out.ark");
  }

  @ParameterizedTest
  @ValueSource(strings = {"TERM", "KILL"})
  void aKillLeavesThePreviousFile(String signal) throws Exception {
    Bash result =
        Bash.ok(
            directory,
            """
            cd "$(mktemp -d ./kill.XXXX)"; echo previous > out.ark; mkfifo ../$$.fifo
            ../links/relattice rescore ../$$.fifo -o out.ark &
            exec 3> ../$$.fifo; gunzip -c ../data/train/lat.1.gz >&3
            kill -%s $!; wait $! || true
            cat out.ark
            """
                .formatted(signal));

    assertThat(result.out()).isEqualTo("previous\n");
  }

  @Test
  void runningOutOfHeapNamesTheRemedy() throws Exception {
    Bash result =
        Bash.run(
            directory,
            """
            awk 'BEGIN { print "u"; for (i = 0; i < 2000000; i++) print i, i + 1, 1, "1,1,"; print i; print "" }' > long.txt
            RELATTICE_OPTS=-Xmx24m links/relattice decode long.txt
            """);

    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err()).contains("RELATTICE_OPTS=-Xmx").hasLineCount(1);
  }

  @Test
  void completesCommandsAndOptions() throws Exception {
    Bash result =
        Bash.ok(
            directory,
            """
            set +eu; source 'my tools/share/bash-completion/completions/relattice'
            COMP_LINE='relattice decode --old' COMP_WORDS=(relattice decode --old) COMP_CWORD=2
            _complete_relattice; echo "${COMPREPLY[@]}"
            """);

    assertThat(result.out()).isEqualTo("--old-lm\n");
  }

  @Test
  void theDemoLearnsFromLatticesAndFromJson() throws Exception {
    String out = Bash.ok(directory, "'my tools/testlattices/demo'").out();

    List<Double> rates = Manual.errorRates(out);
    assertThat(rates).hasSize(4);
    assertThat(rates.get(1)).isLessThan(0.6 * rates.get(0));
    assertThat(rates.get(3)).isLessThan(0.6 * rates.get(2));
    assertThat(out.lines())
        .as("the transcripts that the README shows")
        .containsAll(Manual.blocks("README.md", "text").get(0).lines().toList());
  }

  @Test
  void everyBundledLibraryIsListedAndKeepsItsNotices() throws Exception {
    assertThat(directory.resolve("my tools/share/doc/relattice/THIRD-PARTY.txt"))
        .content()
        .contains(
            "info.picocli:picocli", "net.java.dev.jna:jna", "org.tukaani:xz", "Apache", "0BSD")
        .doesNotContain("junit", "io.relattice", "Unknown license");
    try (FileSystem jar =
        FileSystems.newFileSystem(directory.resolve("my tools/lib/relattice.jar"))) {
      assertThat(Files.readString(jar.getPath("META-INF/NOTICE.txt")))
          .contains("Commons IO", "Commons Compress");
      assertThat(Files.readString(jar.getPath("META-INF/LICENSE")))
          .contains("Java Native Access", "TERMS AND CONDITIONS");
    }
  }

  @Test
  void theDocumentedProgramGivesTheCommandsTranscripts() throws Exception {
    Files.writeString(directory.resolve("Example.java"), Manual.javaClass("Example"));

    Bash result =
        Bash.ok(
            directory,
            """
            links/relattice train ngram --text data/lm.txt -o new.arpa
            links/relattice decode --words data/words.txt --old-lm data/first-pass.arpa --model new.arpa data/dev > expected
            "$JAVA_HOME/bin/java" -cp 'my tools/lib/relattice.jar' Example.java data/words.txt data/first-pass.arpa new.arpa data/dev/lat.1.gz
            """);

    assertThat(result.out())
        .isNotEmpty()
        .isEqualTo(Files.readString(directory.resolve("expected")));
  }
}
