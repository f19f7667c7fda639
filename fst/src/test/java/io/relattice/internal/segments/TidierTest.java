package io.relattice.internal.segments;

import static org.assertj.core.api.Assertions.assertThat;

import io.relattice.internal.format.ListLattices;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.Segment;
import io.relattice.internal.recording.SourceSegment;
import io.relattice.internal.references.BestWords;
import io.relattice.lattice.Vocabulary;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TidierTest {
  private static final Tidying ALL = new Tidying(true, NumberStyle.SYMBOLS, true);

  private final Vocabulary words = new Vocabulary();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          it was very very very cold                   | it was very very very cold
          no no no no                                  | no no no no
          dial 0 0 0 0 0 0 0 0 7                       | dial 0 0 0 0 0 0 0 0 7
          I went home, I went home.                    | I went home, I went home.
          so you you you you you you you you           | so you
          Thank you. Thank you. Thank you. Thank you.  | Thank you.
          we go up there go up there go up there go up | we go up there
          go up there go up there go up there go home  | go up there go home
          ありがとうありがとうありがとうありがとうね   | ありがとうね
          id 1000000000000000000000x                   | id 1000000000000000000000x
          """)
  void aLoopKeepsItsFirstCopy(String heard, String expected) {
    assertThat(tidied(Tidying.NONE.withLoopsEnded(true), heard)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          one of the two                                  | one of the two
          two percent                                     | 2%
          Twenty-two million dollars, or so               | $22 million, or so
          a hundred and eighteen basis points             | 118 basis points
          eight hundred thousand dollars                  | $800,000
          one thousand two hundred five                   | 1,205
          seven point oh nine billion                     | 7.09 billion
          in twenty nineteen and two thousand twenty      | in 2019 and 2020
          nineteen oh five                                | 1905
          at that point five people left                  | at that point five people left
          two forty five                                  | two forty five
          the twenty first                                | the twenty first
          twenty, one                                     | 20, one
          a twelve-month low                              | a twelve-month low
          between one hundred and two hundred             | between 100 and 200
          our c e o and the I. D. T. unit                 | our ceo and the IDT. unit
          i i think a a lot                               | i i think a a lot
          """)
  void numbersAndAbbreviationsAreWrittenAsOne(String heard, String expected) {
    assertThat(tidied(ALL, heard)).isEqualTo(expected);
  }

  @Test
  void digitsKeepTheirUnitsAsWords() {
    assertThat(tidied(Tidying.NONE.with(NumberStyle.DIGITS), "five percent of twelve dollars"))
        .isEqualTo("5 percent of 12 dollars");
  }

  @Test
  void aLoopRunsThroughSegmentsButNotThroughSpeakers() {
    assertThat(tidied(ALL, "A:see you soon", "A:see you soon", "A:see you soon"))
        .isEqualTo("see you soon");
    assertThat(tidied(ALL, "A:see you soon", "B:see you soon", "A:see you soon"))
        .isEqualTo("see you soon see you soon see you soon");
  }

  @Property(seed = "1", tries = 200)
  void theSegmentsShareOutWhatWasHeard(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> phrases =
        List.of("x", "y.", "twenty", "five", "percent", "b", "go on go on go on go on", "well");
    Recording recording =
        recording(
            Stream.generate(
                    () ->
                        "AB".charAt(random.nextInt(9) / 8)
                            + ":"
                            + random
                                .ints(random.nextInt(15), 0, phrases.size())
                                .mapToObj(phrases::get)
                                .collect(Collectors.joining(" ")))
                .limit(1 + random.nextInt(30))
                .toArray(String[]::new));

    List<Segment> segments = Segmenter.ANYWHERE.after(ALL, words).cut(recording);

    assertThat(
            segments.stream()
                .flatMapToInt(segment -> Arrays.stream(BestWords.heard(segment)))
                .toArray())
        .isEqualTo(recording.heardWordIds());
    assertThat(segments)
        .allMatch(
            segment ->
                segment.isTidied()
                    != Arrays.equals(BestWords.heard(segment), BestWords.of(segment.utterance())));
  }

  private String tidied(Tidying tidying, String... segments) {
    return Segmenter.ANYWHERE.after(tidying, words).cut(recording(segments)).stream()
        .flatMap(segment -> words.words(BestWords.of(segment.utterance())).stream())
        .collect(Collectors.joining(" "));
  }

  /** Each segment may start with its speaker and a colon. */
  private Recording recording(String... segments) {
    ListLattices lists = new ListLattices(ReadOptions.of(words));
    return lists.of(
        Recording.Name.stated("a"),
        Stream.of(segments)
            .map(
                text ->
                    lists.segment(
                        lists.wordIds(lists.split(text.substring(text.indexOf(':') + 1))),
                        new SourceSegment.Place(
                            0, text.substring(0, text.indexOf(':') + 1), Double.NaN, Double.NaN)))
            .toList());
  }
}
