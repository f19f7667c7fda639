package io.relattice.internal.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relattice.internal.cli.Cli;
import io.relattice.internal.files.Directories;
import io.relattice.io.Input;
import io.relattice.io.Monitor;
import io.relattice.io.Options;
import io.relattice.io.Output;
import io.relattice.rescore.Request;
import io.relattice.rescore.Rescorer;
import io.relattice.rescore.Result;
import io.relattice.testing.SharedData;
import io.relattice.train.Training;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LearnTest {
  private static final Path WORDS = SharedData.inProject("testlattices/words.txt");
  private static final Path TRAIN = SharedData.inProject("testlattices/train");
  private static final Path DEV = SharedData.inProject("testlattices/dev");

  @TempDir Path directory;

  @Test
  void aLearnedSystemIsWholeMovableAndBetter() throws IOException {
    Path oldLm =
        Files.copy(
            SharedData.inProject("testlattices/first-pass.arpa"), directory.resolve("old.arpa"));
    Cli learned =
        Cli.ok(
            "learn",
            "--json",
            "--time",
            0.2,
            "--rewrites",
            "--words",
            WORDS,
            "--old-lm",
            oldLm,
            "--text",
            SharedData.inProject("testlattices/lm.txt"),
            "--lattices",
            TRAIN,
            "--refs",
            TRAIN.resolve("text"),
            "-o",
            directory.resolve("system"));
    Files.delete(oldLm);
    Path moved = Files.move(directory.resolve("system"), directory.resolve("moved"));

    Cli decoded = Cli.ok("decode", "--weights", moved, DEV);

    assertThat(learned.err()).contains("corrections with rewrites");
    assertThat(learned.number("mended")).isGreaterThan(5 * learned.number("broken"));
    assertThat(learned.number("change_high")).isNegative();
    assertThat(decoded.errorsAgainst(DEV.resolve("text")))
        .isLessThan(Cli.ok("decode", "--words", WORDS, DEV).errorsAgainst(DEV.resolve("text")) / 3);
    assertThat(decoded.err()).doesNotContain("trained on top");
    assertThat(Cli.ok("info", moved).out()).contains("second pass", "kept out of all training");
    assertThat(Directories.names(directory)).containsExactly("moved");
    try (Rescorer rescorer = Rescorer.builder().weights(moved).build()) {
      assertThat(rescorer.rescore(Input.of(DEV), Request.best()))
          .extracting(Result::toString)
          .containsExactlyElementsOf(decoded.out().lines().toList());
    }
  }

  @Test
  void aCancelledRunResumesToTheSameSystemOnAnyThreads() throws IOException {
    writeLists(90, words -> words.replace("cat", "cap"));
    Monitor cancelling =
        new Monitor() {
          private volatile boolean testing;

          @Override
          public void progress(String stage, double share) {
            testing |= stage.equals("testing");
          }

          @Override
          public boolean isCancelled() {
            return testing;
          }
        };
    assertThatThrownBy(
            () ->
                Training.learn(
                    List.of(Input.of(directory.resolve("lists.tsv"))),
                    Input.of(directory.resolve("text")),
                    Output.of(directory.resolve("resumed")),
                    Options.none().monitor(cancelling)))
        .isInstanceOf(CancellationException.class);
    assertThat(directory.resolve("resumed")).doesNotExist();

    assertThat(learn("resumed", "--threads", 1).err()).contains("resuming");
    learn("whole", "--threads", 3);

    assertThat(directory.resolve("resumed/weights.txt"))
        .hasSameBinaryContentAs(directory.resolve("whole/weights.txt"));
    assertThat(
            Cli.ok(
                    "decode",
                    "--weights",
                    directory.resolve("resumed"),
                    directory.resolve("lists.tsv"))
                .errorsAgainst(directory.resolve("text")))
        .isZero();
  }

  @Test
  void errorsThatNeverRepeatGiveASystemThatChangesNothingEvenIfTheTextHasTheTranscripts()
      throws IOException {
    List<String> rows = new ArrayList<>(List.of("id\tcost\twords"));
    List<String> references = new ArrayList<>();
    Random random = new Random(1);
    for (int i = 0; i < 120; i++) {
      String truth = noise(random);
      boolean firstIsRight = random.nextBoolean();
      references.add("u" + i + " " + truth);
      rows.add("u" + i + "\t1\t" + (firstIsRight ? truth : noise(random)));
      rows.add("u" + i + "\t1.1\t" + (firstIsRight ? noise(random) : truth));
    }
    Files.write(directory.resolve("lists.tsv"), rows);
    Files.write(directory.resolve("text"), references);
    Path text =
        Files.write(
            directory.resolve("lm.txt"),
            references.stream().map(line -> line.substring(line.indexOf(' ') + 1)).toList());
    Cli.ok("train", "ngram", "--text", text, "-o", directory.resolve("seen.rlm"));

    Cli learned = learn("system", "--text", text, "--model", directory.resolve("seen.rlm"));

    assertThat(learned.out()).contains("changes nothing", "too little data");
    assertThat(learned.err())
        .contains(
            "120 lines of it that repeat a transcript",
            "seen.rlm has seen the held-out transcripts");
    assertThat(
            Cli.ok(
                    "decode",
                    "--weights",
                    directory.resolve("system"),
                    directory.resolve("lists.tsv"))
                .out())
        .isEqualTo(Cli.ok("decode", directory.resolve("lists.tsv")).out());
  }

  @Test
  void replacesOnlyItsOwnDirectoryAndKeepsWhatTheUserPutThere() throws IOException {
    writeLists(2, words -> words);
    Files.writeString(
        Files.createDirectory(directory.resolve("mine")).resolve("weights.txt"), "nbest 5\n");
    assertThat(
            Cli.failure(
                2,
                "learn",
                "--lattices",
                directory.resolve("lists.tsv"),
                "--refs",
                directory.resolve("text"),
                "-o",
                directory.resolve("mine")))
        .contains("no directory that learn wrote");

    assertThat(learn("system").out()).contains("too few utterances");
    Files.writeString(directory.resolve("system/models/notes"), "mine");
    Files.writeString(
        directory.resolve("system/weights.txt"),
        "model 1 models/notes\n",
        StandardOpenOption.APPEND);
    assertThat(learn("system").err())
        .contains("weights.txt was changed since it was learned", "weights.txt.earlier");
    assertThat(directory.resolve("system/weights.txt.earlier")).content().contains("models/notes");
    assertThat(learn("system").err()).doesNotContain("was changed");
    assertThat(directory.resolve("system/models/notes")).hasContent("mine");
    assertThat(directory.resolve("mine/weights.txt")).hasContent("nbest 5");
  }

  @Test
  void caseAndPunctuationAreNormalizedAndTheOutputKeepsThem() throws IOException {
    writeLists(90, words -> "The" + words.substring(3).replace("cat", "cap") + ".");

    assertThat(learn("system").err()).contains("--fold --strip-punctuation");

    assertThat(
            Cli.ok(
                    "decode",
                    "--weights",
                    directory.resolve("system"),
                    directory.resolve("lists.tsv"))
                .out()
                .lines())
        .allMatch(line -> line.matches("\\S+ The cat \\w+ \\w+\\."));
  }

  @Test
  void aFewLongRecordingsAreEnough() throws IOException {
    Random random = new Random(1);
    List<String> references = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      references.add(
          "talk"
              + i
              + random
                  .ints(100, 0, 9)
                  .mapToObj(word -> " the cat w" + word)
                  .collect(Collectors.joining()));
    }
    Files.write(directory.resolve("text"), references);
    Files.write(
        directory.resolve("lists.tsv"),
        references.stream().map(line -> line.replace("cat", "cap")).toList());

    assertThat(learn("system", "--json").number("errors")).isZero();
  }

  /** One hypothesis for each utterance, which the recognizer makes of its reference. */
  private void writeLists(int count, UnaryOperator<String> recognizer) throws IOException {
    Random random = new Random(1);
    List<String> rows = new ArrayList<>(List.of("id\tcost\twords"));
    List<String> references = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      String words = "the cat w" + random.nextInt(9) + " w" + random.nextInt(9);
      String id = "speaker" + i % 9 + "-" + i;
      references.add(id + " " + words);
      rows.add(id + "\t1\t" + recognizer.apply(words));
    }
    Files.write(directory.resolve("lists.tsv"), rows);
    Files.write(directory.resolve("text"), references);
  }

  private static String noise(Random random) {
    return random.ints(8, 0, 5000).mapToObj(word -> "w" + word).collect(Collectors.joining(" "));
  }

  private Cli learn(String name, Object... more) {
    return Cli.ok(
        Stream.concat(
                Stream.of(
                    "learn",
                    "--lattices",
                    directory.resolve("lists.tsv"),
                    "--refs",
                    directory.resolve("text"),
                    "-o",
                    directory.resolve(name)),
                Stream.of(more))
            .toArray());
  }
}
