package io.relattice.internal.align;

import static org.assertj.core.api.Assertions.assertThat;

import io.relattice.internal.utterance.Markup;
import io.relattice.lattice.Vocabulary;
import io.relattice.testing.RandomLattices;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ClosestReadingsTest {

  @Test
  void rowsThatAreComputedAgainGiveTheSameReading() {
    Random random = new Random(1);
    int[] marked =
        random
            .ints(200, 1, 9)
            .flatMap(
                word ->
                    word > 2
                        ? IntStream.of(word)
                        : IntStream.of(
                            Markup.OPEN, word, 3, 4, Markup.OR, Markup.OMITTED, Markup.CLOSE))
            .toArray();
    int[] hypothesis = random.ints(200, 1, 9).toArray();
    Vocabulary table = RandomLattices.words(9);

    assertThat(ClosestReadings.of(marked, hypothesis, table, 1))
        .usingRecursiveComparison()
        .isEqualTo(ClosestReadings.of(marked, hypothesis, table));
  }
}
