package io.relattice.internal.references;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relattice.internal.archive.TranscriptSource;
import io.relattice.internal.format.LineIds;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.log.Log;
import io.relattice.internal.parallel.Source;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.KaldiSegments;
import io.relattice.internal.utterance.Markup;
import io.relattice.internal.utterance.Utterance;
import io.relattice.internal.words.Normalization;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.LatticeBuilder;
import io.relattice.lattice.Vocabulary;
import io.relattice.testing.BruteForce;
import io.relattice.testing.RandomLattices;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReferencesTest {
  private static final CostScales SCALES = new CostScales(0.1, 0);
  private static final Normalization PLAIN =
      Normalization.NONE.withFold(true).withStripPunctuation(true);

  private final Vocabulary words = new Vocabulary();
  private final List<String> warnings = new ArrayList<>();
  private final Log log = Log.warningsTo(warnings::add);

  @Property(seed = "1", tries = 300)
  void theOracleIsTheBestOfAllPathsAndReadings(@ForAll long seed) {
    Random random = new Random(seed);
    Vocabulary table = RandomLattices.words(4);
    Lattice lattice = RandomLattices.of(random, table, 7);
    Normalization normalization =
        new Normalization(
            false,
            false,
            false,
            Set.of(table.word(1)),
            Map.of(table.word(2), List.of(table.word(3), "z")));
    StringBuilder trn = new StringBuilder();
    List<List<String>> readings = List.of(List.of());
    for (int left = random.nextInt(5); left > 0; left--) {
      List<List<String>> choices =
          Stream.generate(() -> table.words(RandomLattices.sentence(random, table, 2)))
              .limit(1 + random.nextInt(3))
              .toList();
      trn.append(
          choices.stream()
              .map(choice -> String.join(" ", choice) + " @")
              .collect(Collectors.joining(" / ", "{ ", " } ")));
      readings =
          readings.stream()
              .flatMap(
                  start ->
                      choices.stream()
                          .map(end -> Stream.concat(start.stream(), end.stream()).toList()))
              .toList();
    }
    References references =
        read(input(trn + "(u1)"), TranscriptOptions.of(table).with(normalization));
    Set<List<String>> paths =
        lattice.isEmpty() ? Set.of(List.of()) : BruteForce.bestCosts(lattice, SCALES).keySet();
    int fewest = Integer.MAX_VALUE;
    for (List<String> reading : readings) {
      for (List<String> path : paths) {
        fewest =
            Math.min(
                fewest,
                BruteForce.editDistance(
                    normalized(reading, normalization), normalized(path, normalization)));
      }
    }

    Transcribed sample = join(references, new Utterance("u1", lattice)).get(0);
    int[] found = references.counter().oracle(sample, SCALES);

    assertThat(paths).contains(table.words(found));
    assertThat(references.counter().errors(sample, found).errors()).isEqualTo(fewest);
    assertThat(
            references
                .counter()
                .score("s", List.of(sample), new int[][] {found}, new Vocabulary())
                .total()
                .errors())
        .isEqualTo(fewest);
  }

  @Test
  void ofReadingsThatTheLatticeHasTheCheapestIsTheTarget() {
    References references = read(input("{ grey / gray } cat (u1)"), TranscriptOptions.of(words));

    assertThat(
            references
                .transcripts()
                .words()
                .words(
                    references
                        .counter()
                        .reading(join(references, utterance("u1", "gray cat", "grey cat")).get(0))))
        .containsExactly("gray", "cat");
  }

  @ParameterizedTest
  @CsvSource({
    "'id,text~clips/b.mp3,two~a.wav,one', a, x/clips/b",
    "one (S-A)~two (s-b), s-a, S-B",
    "'[\"one\", \"two\"]', x, y",
    "r 1 s 0.0 1.0 one~r 2 s 0.0 1.0 two, r-1, r-2"
  })
  void latticesFindTheirReferences(String text, String first, String second) {
    References references = read(input(text.replace('~', '\n')), TranscriptOptions.of(words));

    assertThat(errors(references, utterance(first, "one"), utterance(second, "two too")))
        .containsExactly(0L, 1L);
    assertThat(warnings).isEmpty();
  }

  @Test
  void segmentsFindUtterancesInAnStmFile() {
    KaldiSegments segments =
        KaldiSegments.read(input("a r 0 2.1\nb r 2.1 3\nc r 3 4\n"), input("r call A\n"));
    References references =
        read(
            input(
"""
CALL a s 0 1.0 one
CALL a s 1 2 two
CALL a s 2 3 IGNORE_TIME_SEGMENT_IN_SCORING
CALL a s 3 4 three
"""),
            TranscriptOptions.of(words).with(segments).with(log));

    assertThat(
            errors(
                references,
                utterance("a", "one two"),
                utterance("b", "noise"),
                utterance("c", "tree")))
        .containsExactly(0L, 1L);
    assertThat(warnings).isEmpty();
  }

  @Test
  void joiningByPositionNeedsEqualNumbers() {
    TranscriptOptions byLine = TranscriptOptions.of(words).with(LineIds.BY_LINE);

    assertThat(
            errors(
                read(input("\nthe cat\n\n"), byLine),
                utterance("x", "a"),
                utterance("y", "the cat")))
        .containsExactly(1L, 0L);
    assertThatThrownBy(() -> errors(read(input("a\nb\n"), byLine), utterance("x", "a")))
        .hasMessageContaining("has 2 transcripts, and the input has 1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          the red book. | with --strip-punctuation the error rate would be 0.00%, not 33.33%
          THE red book  | with --fold the error rate
          The red book. | with --fold --strip-punctuation the error rate would be 0.00%, not 66.67%
          the rot buch  | 67% of the words in text are not in --words, so no lattice has them (rot, buch)
          今天的天气很好 | --cer counts characters
          """)
  void spellingsThatDifferAreExplained(String reference, String warning) {
    Vocabulary table = Vocabulary.of(Map.of(1, "the", 2, "red", 3, "book", 4, "今天的天气很好"));
    References references = read(input("u1 " + reference), TranscriptOptions.of(table));

    errors(references, new Utterance("u1", Markup.toLattice(new int[] {1, 2, 3}, table)));

    assertThat(warnings).singleElement().asString().contains(warning);
  }

  @Test
  void writtenFormsAreTheCommonestInsideSentences() {
    String text = "u1 Yes. Food, I said: Thai.\nu2 Thai food and thai tea, Thai Tea.\n";
    TranscriptOptions options = TranscriptOptions.of(words).with(PLAIN);

    assertThat(read(input(text), options).writtenForms()).containsExactly("I", "Thai");
    assertThat(read(input(text.toUpperCase(Locale.ROOT)), options).writtenForms()).isEmpty();
  }

  private static References read(ByteInput input, TranscriptOptions options) {
    return References.read(TranscriptSource.of(input), options);
  }

  private static List<Transcribed> join(References references, Utterance... utterances) {
    return references
        .whole(
            Source.of(
                Stream.of(utterances)
                    .map(each -> Recording.of(each.id(), each.lattice()))
                    .toList()))
        .toList();
  }

  private List<Long> errors(References references, Utterance... utterances) {
    ErrorCounter counter = references.counter();
    List<Long> errors =
        join(references, utterances).stream()
            .map(sample -> counter.errors(sample, counter.oracle(sample, SCALES)).errors())
            .toList();
    references.report(log);
    return errors;
  }

  /** The hypotheses in the order of their costs. */
  private Utterance utterance(String id, String... hypotheses) {
    LatticeBuilder builder = new LatticeBuilder(words);
    int start = builder.addState();
    for (int rank = 0; rank < hypotheses.length; rank++) {
      int state = start;
      for (int wordId : wordIds(hypotheses[rank])) {
        int next = builder.addState();
        builder.addArc(state, next, wordId, 0, 0);
        state = next;
      }
      builder.setFinal(state, rank, 0);
    }
    return new Utterance(id, builder.build());
  }

  private int[] wordIds(String text) {
    return Stream.of(text.split(" ")).mapToInt(words::add).toArray();
  }

  private static List<String> normalized(List<String> words, Normalization normalization) {
    return words.stream().flatMap(word -> normalization.words(word).stream()).toList();
  }

  private static ByteInput input(String text) {
    return ByteInput.of("text", text.getBytes(UTF_8));
  }
}
