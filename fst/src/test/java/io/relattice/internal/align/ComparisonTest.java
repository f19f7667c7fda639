package io.relattice.internal.align;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.references.SystemScore;
import io.relattice.internal.references.Transcripts;
import io.relattice.internal.significance.Bootstrap;
import io.relattice.internal.significance.Comparison;
import io.relattice.internal.significance.MatchedPairs;
import io.relattice.lattice.Vocabulary;
import io.relattice.testing.BruteForce;
import io.relattice.testing.RandomLattices;
import io.relattice.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ComparisonTest {
  @TempDir Path directory;

  private final Vocabulary words = RandomLattices.words(6);

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void agreesWithSctkOnRandomTranscripts(int seed) throws IOException {
    Random random = new Random(seed);
    Map<String, int[]> references = new LinkedHashMap<>();
    for (int i = 0; i < 200; i++) {
      references.put("s-" + i, random.ints(1 + random.nextInt(14), 1, words.size()).toArray());
    }
    assertAgreesWithSctk(
        new Transcripts("ref", words, references),
        corrupt(references, 0.3, random),
        corrupt(references, 0.25, random));
  }

  @Test
  void agreesWithSctkOnKaldisOutput() throws IOException {
    assertAgreesWithSctk(
        read("speech/dev/text"),
        read("speech/expected/dev.first-pass.txt"),
        read("speech/expected/dev.kn5.txt"));
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "1.959964, 0.05", "-2.575829, 0.01", "6, 1.973175e-9"})
  void pIsTheTwoSidedNormalTail(double z, double p) {
    assertThat(new MatchedPairs(1, z, 1).p()).isCloseTo(p, withinPercentage(0.001));
  }

  @Test
  void bootstrapMatchesTheBinomialIntervalOnAnyNumberOfThreads() {
    Map<String, int[]> references = new LinkedHashMap<>();
    Map<String, int[]> wrong = new LinkedHashMap<>();
    for (int i = 0; i < 1000; i++) {
      references.put("u" + i, new int[] {1});
      wrong.put("u" + i, new int[] {i % 5 == 0 ? 2 : 1});
    }
    Transcripts truth = new Transcripts("ref", words, references);
    SystemScore before = new SystemScore(truth, new Transcripts("a", words, wrong));
    SystemScore after = new SystemScore(truth, truth);
    double halfWidth = 196 * Math.sqrt(0.2 * 0.8 / 1000);

    Bootstrap interval = Bootstrap.of(before, after, 1, 1);

    assertThat(interval.low()).isCloseTo(-20 - halfWidth, within(0.2));
    assertThat(interval.high()).isCloseTo(-20 + halfWidth, within(0.2));
    assertThat(Bootstrap.of(before, after, 1, 3)).isEqualTo(interval);
    assertThat(Comparison.of(before, before, 1, 1).isSignificant()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"1, 1, false", "5, 0.0625, false", "6, 0.03125, true", "100, 1.5777e-30, true"})
  void segmentsThatAllDifferAlikeGetTheSignTest(int count, double p, boolean significant) {
    Map<String, int[]> references = new LinkedHashMap<>();
    Map<String, int[]> wrong = new LinkedHashMap<>();
    for (int i = 0; i < count; i++) {
      references.put("u" + i, new int[] {1, 2, 3, 4, 5});
      wrong.put("u" + i, new int[] {1, 2, 1, 4, 5});
    }
    Transcripts truth = new Transcripts("ref", words, references);
    Comparison both =
        Comparison.of(
            new SystemScore(truth, new Transcripts("a", words, wrong)),
            new SystemScore(truth, truth),
            1,
            1);

    assertThat(both.test().p()).isCloseTo(p, withinPercentage(0.01));
    assertThat(both.isSignificant()).isEqualTo(significant);
    assertThat(both.describeTest().contains("ref is significantly better")).isEqualTo(significant);
    assertThat(both.describeChange().contains("interval")).isEqualTo(count >= 6);
    assertThat(both.onTuningSet().isSignificant()).isFalse();
    assertThat(both.onTuningSet().describeChange() + both.onTuningSet().describeTest())
        .doesNotContain("significant", "interval");
  }

  /** Stretches are dropped and added, so that the best alignment leaves the first band. */
  @Property(seed = "1", tries = 60)
  void longAlignmentsMakeTheMovesOfTheTable(@ForAll long seed) {
    Random random = new Random(seed);
    int kinds = 2 + random.nextInt(random.nextBoolean() ? 3 : 300);
    int[] reference = random.ints(random.nextInt(1500), 0, kinds).toArray();
    double rate = random.nextDouble();
    int[] hypothesis =
        IntStream.concat(
                Arrays.stream(reference)
                    .skip(random.nextBoolean() ? 0 : random.nextInt(600))
                    .flatMap(
                        word ->
                            random.nextDouble() < rate
                                ? random.ints(random.nextInt(3), -1, kinds)
                                : IntStream.of(word)),
                random.ints(random.nextBoolean() ? 0 : random.nextInt(600), 0, kinds))
            .toArray();
    byte[] order = {Alignment.ALIGNED, Alignment.INSERTED, Alignment.DELETED};

    assertThat(LongAlignment.moves(reference, hypothesis, false, order))
        .isEqualTo(Alignment.moves(reference, hypothesis, 1, 1));
    assertThat(LongAlignment.moves(reference, hypothesis, true, order))
        .isEqualTo(Alignment.moves(reference, hypothesis, 4, 3));
    assertThat(ErrorCounts.byLongAlignment(reference, hypothesis))
        .isEqualTo(ErrorCounts.byTable(reference, hypothesis));
  }

  @Property(seed = "1", tries = 300)
  void countsAndAlignmentsGiveTheEditDistance(@ForAll long seed) {
    Random random = new Random(seed);
    int[] reference = RandomLattices.sentence(random, words, 8);
    int[] hypothesis = RandomLattices.sentence(random, words, 8);
    int distance = BruteForce.editDistance(words.words(reference), words.words(hypothesis));
    List<Alignment.Step> steps = Alignment.of(reference, hypothesis);

    assertThat(ErrorCounts.of(reference, hypothesis).errors()).isEqualTo(distance);
    assertThat(steps.stream().filter(step -> !step.isCorrect())).hasSize(distance);
    assertThat(
            steps.stream()
                .mapToInt(Alignment.Step::hypothesis)
                .filter(word -> word != Alignment.NO_WORD)
                .toArray())
        .isEqualTo(hypothesis);
  }

  private void assertAgreesWithSctk(Transcripts references, Transcripts first, Transcripts second)
      throws IOException {
    Path ref = writeTrn("ref", references);
    StringBuilder alignments = new StringBuilder();
    for (Path hyp : List.of(writeTrn("a", first), writeTrn("b", second))) {
      alignments.append(
          SharedData.runTool(
              "sctk",
              "sclite",
              "-s",
              "-f",
              "0",
              "-r",
              ref.toString(),
              "trn",
              "-h",
              hyp.toString(),
              "trn",
              "-i",
              "spu_id",
              "-o",
              "sgml",
              "stdout"));
    }
    Path sgml = Files.writeString(directory.resolve("both.sgml"), alignments);
    String report =
        SharedData.runTool(
            "sh", "-c", "sctk sc_stats -p -t mapsswe -v -n - < \"$0\"", sgml.toString());
    Matcher result =
        Pattern.compile("# segs: (\\d+).*Z Stat: *([-\\d.]+)\\) \\(Stat Diff: (\\w+)")
            .matcher(report);
    assertThat(result.find()).as(report).isTrue();

    Comparison ours =
        Comparison.of(
            new SystemScore(references, first), new SystemScore(references, second), 1, 1);

    assertThat(ours.test().segments()).isEqualTo(Long.parseLong(result.group(1)));
    assertThat(ours.test().z()).isCloseTo(Double.parseDouble(result.group(2)), within(0.001));
    assertThat(ours.isSignificant()).isEqualTo(result.group(3).equals("Yes"));
  }

  private Transcripts corrupt(Map<String, int[]> references, double rate, Random random) {
    Map<String, int[]> hypotheses = new LinkedHashMap<>();
    references.forEach(
        (id, reference) ->
            hypotheses.put(
                id,
                Arrays.stream(reference)
                    .flatMap(
                        word ->
                            random.nextDouble() < rate
                                ? random.ints(random.nextInt(3), 1, words.size())
                                : IntStream.of(word))
                    .toArray()));
    return new Transcripts("hyp", words, hypotheses);
  }

  private Transcripts read(String name) {
    try (ByteInput input = ByteInput.open(SharedData.path(name))) {
      return Transcripts.read(input, words, false);
    }
  }

  /** Words are written as numbers, because sclite gives a meaning to some punctuation. */
  private Path writeTrn(String name, Transcripts transcripts) throws IOException {
    return Files.write(
        directory.resolve(name),
        transcripts.byUtterance().entrySet().stream()
            .map(
                entry ->
                    Arrays.stream(entry.getValue())
                            .mapToObj(word -> "w" + word + " ")
                            .collect(Collectors.joining())
                        + "("
                        + entry.getKey()
                        + ")")
            .toList());
  }
}
