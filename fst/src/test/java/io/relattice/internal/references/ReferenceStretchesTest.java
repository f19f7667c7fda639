package io.relattice.internal.references;

import static org.assertj.core.api.Assertions.assertThat;

import io.relattice.internal.utterance.Markup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReferenceStretchesTest {
  @Test
  void eachSegmentGetsItsOwnWordsAndAlternativesStayWhole() {
    int[] marked = {1, Markup.OPEN, 2, 3, Markup.OR, 9, Markup.CLOSE, 4, 5, 6, 7};

    assertThat(
            ReferenceStretches.of(
                marked, List.of(new int[] {1, 2}, new int[] {3, 4}, new int[] {6, -1})))
        .extracting(ReferenceStretches.Stretch::marked)
        .containsExactly(Arrays.copyOf(marked, 7), new int[] {4}, new int[] {5, 6, 7});
  }

  @ParameterizedTest
  @CsvSource({
    "0, 6, true",
    "14, 20, true",
    "34, 40, true",
    "0, 6, false",
    "14, 20, false",
    "34, 40, false"
  })
  void aPassageThatOneSideLacksIsMarkedAndTheRestIsNot(int from, int to, boolean referenceLacksIt) {
    Random random = new Random(from);
    // Few words, so that some match by chance inside the passage.
    List<int[]> said = Stream.generate(() -> random.ints(20, 1, 60).toArray()).limit(40).toList();
    List<int[]> shorter = new ArrayList<>(said);
    shorter.subList(from, to).clear();
    List<int[]> heard = referenceLacksIt ? said : shorter;
    int[] reference =
        (referenceLacksIt ? shorter : said).stream().flatMapToInt(Arrays::stream).toArray();

    List<ReferenceStretches.Stretch> stretches = ReferenceStretches.of(reference, heard);

    int lacking = 0;
    for (int i = 0; i < heard.size(); i++) {
      if (stretches.get(i).isLacking()) {
        lacking++;
      } else {
        assertThat(stretches.get(i).marked()).isEqualTo(heard.get(i));
      }
    }
    int fewest = referenceLacksIt ? to - from : 1;
    assertThat(lacking).isBetween(fewest, fewest + 2);
  }
}
