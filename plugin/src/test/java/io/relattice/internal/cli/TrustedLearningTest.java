package io.relattice.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.relattice.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code learn} promises no gain that is not there, and its systems do no harm. */
class TrustedLearningTest {
  @TempDir Path directory;
  private final Random random = new Random(1);
  private final List<String> heard = new ArrayList<>();
  private final List<String> said = new ArrayList<>();

  @Test
  void copiesUnderOtherIdsPromiseNothing() throws IOException {
    for (int i = 0; i < 100; i++) {
      String truth = sentence();
      for (String copy : List.of("", "noise-", "music-")) {
        add(copy + "s" + i % 10 + "-" + i, withRareError(truth), truth);
      }
    }

    Cli learned = learn("--json");

    assertThat(learned.number("change")).isZero();
    assertThat(learned.err()).contains("200 utterances repeat a sentence");
  }

  @Test
  void speakersWhoReadTheSameSentencesAreTestedOnNewOnes() throws IOException {
    for (int i = 0; i < 100; i++) {
      String truth = sentence();
      for (int speaker = 0; speaker < 4; speaker++) {
        add("s" + speaker + "-" + i, withRareError(truth).replace("cat", "cap"), truth);
      }
    }

    Cli learned = learn("--json");

    assertThat(learned.err()).contains("the speakers say the same sentences");
    assertThat(learned.number("mended")).as("only the cat").isEqualTo(learned.number("sentences"));
    assertThat(learned.number("errors")).isEqualTo(learned.number("sentences"));
  }

  @Test
  void aHeldOutSetOfTheTrainingSentencesIsNotBelieved() throws IOException {
    for (int i = 0; i < 100; i++) {
      String truth = sentence();
      add("a" + i % 5 + "-" + i, withRareError(truth), truth);
      add("b" + i % 5 + "-" + i, withRareError(truth), truth);
    }
    Path devHeard =
        Files.write(directory.resolve("dev"), heard.stream().map(line -> "c" + line).toList());
    Path devSaid =
        Files.write(directory.resolve("dev-text"), said.stream().map(line -> "c" + line).toList());

    Cli learned = learn("--dev-lattices", devHeard, "--dev-refs", devSaid);

    assertThat(learned.err()).contains("most of the held-out set repeats sentences");
    assertThat(learned.out()).contains("changes nothing");
  }

  @Test
  void aSystemLeavesUnlikeSpeechAloneButForTheUsersOwnRules() throws IOException {
    addCats(300);
    learn();
    Path rules = Files.writeString(directory.resolve("rules"), "hat => hut\n");
    Path other =
        Files.write(
            directory.resolve("other"),
            IntStream.range(0, 200)
                .mapToObj(i -> "n_" + i + " my cap and my hat are here")
                .toList());

    Cli unlike =
        Cli.ok("decode", "--weights", directory.resolve("system"), "--model", rules, other);
    Cli like =
        Cli.ok("decode", "--weights", directory.resolve("system"), directory.resolve("heard"));

    assertThat(unlike.out().lines()).allMatch(line -> line.endsWith(" my cap and my hut are here"));
    assertThat(unlike.err()).contains("200 recordings", "are unlike those of the speech");
    assertThat(like.errorsAgainst(directory.resolve("text"))).isZero();
    assertThat(like.err()).doesNotContain("warning");
  }

  @Test
  void cautionGivesUpARuleThatOftenBreaksAWord() throws IOException {
    for (int i = 0; i < 900; i++) {
      String truth = sentence();
      add(
          "s" + i % 30 + "-" + i,
          truth.replace("cat", "cap"),
          random.nextInt(10) < 7 ? truth : truth.replace("cat", "cap"));
    }

    Cli bold = learn("--json", "--caution", 1);
    Cli careful = learn("--json", "--caution", 5);

    assertThat(bold.number("broken")).isBetween(20.0, bold.number("mended"));
    assertThat(careful.number("broken")).isLessThan(bold.number("broken") / 4);
  }

  @Test
  void aWordIsNotDeletedBecauseItStoodBesideAnError() throws IOException {
    for (int i = 0; i < 300; i++) {
      String start = sentence();
      int number = 100 + i;
      add(
          "s" + i % 30 + "-" + i,
          start + " " + number + " plus edema",
          start + " " + number + "+ edema");
    }
    learn();
    Path fresh = Files.writeString(directory.resolve("new"), "n_1 patient has 12 plus edema\n");

    assertThat(Cli.ok("decode", "--weights", directory.resolve("system"), fresh).out())
        .contains("12 plus edema");
  }

  @Test
  void referencesThatSlipPartWayAreNamedAndLeftOut() throws IOException {
    addCats(200);
    for (int i = 199; i > 150; i--) {
      said.set(i, said.get(i).split(" ", 2)[0] + " " + said.get(i - 1).split(" ", 2)[1]);
    }

    Cli learned = learn("--json");

    assertThat(learned.err())
        .contains(
            "seem to be of other speech (from s1-151 on, each utterance fits the reference 1 place"
                + " after its own)");
    assertThat(learned.number("errors")).isZero();
  }

  @Test
  void shiftedReferencesTeachNothing() {
    Cli learned =
        Cases.run(
            "shifted-references",
            "learn --lattices in.jsonl --refs refs.tsv -o",
            directory.resolve("system"));

    assertThat(learned.err()).contains("seem not to belong to these utterances");
    assertThat(learned.out()).contains("changes nothing").doesNotContain("alternatives");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "repetition-loop|n1 we waited for the ferry;n2 it was very very cold",
        "spoken-punctuation|n1 We stopped near ZorBlat, then went home."
      })
  void learnsLoopsAndHowWordsAreWritten(String name, String expected) {
    Cases.run(name, "learn --lattices hyp --refs ref -o", directory.resolve("system"));

    assertThat(Cases.run(name, "decode new --weights", directory.resolve("system")).out().lines())
        .containsExactly(expected.split(";", -1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"--cer", "--json"})
  void textWithoutSpacesIsLearnedByCharacters(String flag) throws IOException {
    Cli learned =
        Cases.run(
            "learn-chinese",
            "learn --lattices hyp --refs ref " + flag + " -o",
            directory.resolve("system"));

    assertThat(learned.err()).doesNotContain("warning");
    assertThat(
            Cases.run("learn-chinese", "decode hyp --weights", directory.resolve("system")).out())
        .isEqualTo(Files.readString(Cases.folder("learn-chinese").resolve("ref")));
  }

  @Test
  void numbersAreWrittenAsTheReferencesWriteThem() throws IOException {
    for (int i = 0; i < 60; i++) {
      String start = sentence();
      add("s" + i % 10 + "-" + i, start + " forty two percent", start + " 42%");
    }
    learn();
    Path fresh =
        Files.writeString(directory.resolve("new"), "n_1 up nineteen point five percent\n");

    assertThat(Cli.ok("decode", "--weights", directory.resolve("system"), fresh).out())
        .isEqualTo("n_1 up 19.5%\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "format-2|n1 We stopped near zorblat then went home.",
        "format-3|n1 We stopped near ZorBlat, then went home."
      })
  void storedSystemsOpenWhole(String format, String expected) {
    Path system =
        SharedData.inProject("plugin/src/test/resources").resolve(format).resolve("system");

    assertThat(Cases.run("spoken-punctuation", "decode new --weights", system).out())
        .isEqualTo(expected + "\n");
  }

  private void addCats(int count) {
    for (int i = 0; i < count; i++) {
      String truth = sentence();
      add("s" + i % 10 + "-" + i, truth.replace("cat", "cap"), truth);
    }
  }

  private String sentence() {
    return "the cat "
        + random.ints(8, 0, 60).mapToObj(word -> "w" + word).collect(Collectors.joining(" "));
  }

  /** The last word is misheard in a way that only this sentence tells of. */
  private static String withRareError(String truth) {
    return truth.substring(0, truth.lastIndexOf(' ')) + " x" + Math.abs(truth.hashCode() % 100_000);
  }

  private void add(String id, String hypothesis, String truth) {
    heard.add(id + " " + hypothesis);
    said.add(id + " " + truth);
  }

  private Cli learn(Object... more) throws IOException {
    return Cli.ok(
        Stream.concat(
                Stream.of(
                    "learn",
                    "--lattices",
                    Files.write(directory.resolve("heard"), heard),
                    "--refs",
                    Files.write(directory.resolve("text"), said),
                    "-o",
                    directory.resolve("system")),
                Stream.of(more))
            .toArray());
  }
}
