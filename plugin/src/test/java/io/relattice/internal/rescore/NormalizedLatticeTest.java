package io.relattice.internal.rescore;

import static org.assertj.core.api.Assertions.assertThat;

import io.relattice.internal.habits.WritingHabits;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.NbestList;
import io.relattice.internal.words.Normalization;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NormalizedLatticeTest {
  private static final CostScales SCALES = new CostScales(0.1, 0);
  private static final Normalization PLAIN =
      Normalization.NONE.withFold(true).withStripPunctuation(true);

  private final Vocabulary words = new Vocabulary();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Hello, Mr. Smith — well-done!  | hello mr smith well done | Hello, Mr. Smith — well-done!
          I want Tie food.               | i want thai food         | I want Thai food.
          die strafe | die strasse | die straße
          Their, it is. Wear?            | there it is where        | There, it is. Where?
          "Ice cream," he said.          | i scream he said         | "I scream," he said.
          A cheap rest or aunt .         | cheap restaurant         | Cheap restaurant .
          Yes.                           | yes please               | Yes. please
          A well-known man.              | a well read man          | A well-read man.
          THE REED <unk>                 | the red <unk>            | THE RED <unk>
          """)
  void unchangedWordsKeepTheRecognizersSpelling(String heard, String result, String expected) {
    assertThat(respell(PLAIN, result, heard)).isEqualTo(expected);
  }

  @Test
  void theSpellingIsThatOfTheClosestAndCheapestHypothesis() {
    assertThat(respell(PLAIN, "red book", "Read book.", "Red book!", "red, book"))
        .isEqualTo("Red book!");
    assertThat(respell(PLAIN.withCharacters(true), "你 好 世 界 o k", "你好，视界。 OK"))
        .isEqualTo("你好，世界。 OK");
  }

  private String respell(Normalization normalization, String result, String... heard) {
    List<NbestList.Row> rows = new ArrayList<>();
    for (String hypothesis : heard) {
      rows.add(
          new NbestList.Row(
              rows.size() + 1, wordIds(hypothesis), rows.size(), 0, NbestList.NO_SCORES));
    }
    NormalizedLattice lattice =
        new NormalizedLattice(
            WritingStyle.of(words, normalization, List.of("Thai", "Straße"), WritingHabits.NONE),
            new NbestList(words, List.of(), rows).toLattice(NbestList.NO_SCORES),
            SCALES,
            null);
    return String.join(
        " ",
        words.words(
            lattice.write(
                wordIds(result), wanted -> Origin.closest(lattice.lattice(), SCALES, wanted))));
  }

  private int[] wordIds(String text) {
    return Stream.of(text.split(" ", -1)).mapToInt(words::add).toArray();
  }
}
