package io.relattice.internal.align;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WordChangesTest {
  @ParameterizedTest
  @CsvSource({
    "abc,axc,abc,1,0,1",
    "abc,abc,ac,0,1,-1",
    "abc,axbc,abc,1,0,1",
    "abc,abc,abxc,0,0,-1",
    "abcd,xbcd,abcx,1,1,0"
  })
  void countsWhatWasMendedAndWhatWasBroken(
      String reference, String before, String after, long mended, long broken, long saved) {
    assertThat(
            new WordChanges.Before(reference.chars().toArray(), before.chars().toArray())
                .to(after.chars().toArray()))
        .isEqualTo(new WordChanges(mended, broken, saved));
  }

  @Property(seed = "1", tries = 200)
  void savesWhatTheEditDistancesDifferBy(@ForAll long seed) {
    Random random = new Random(seed);
    int[] reference = random.ints(random.nextInt(9), 0, 4).toArray();
    int[] before = random.ints(random.nextInt(9), -1, 4).toArray();
    int[] after = random.ints(random.nextInt(9), -1, 4).toArray();

    WordChanges changes = new WordChanges.Before(reference, before).to(after);

    assertThat(changes.saved())
        .isEqualTo(
            ErrorCounts.of(reference, before).errors() - ErrorCounts.of(reference, after).errors());
    assertThat(changes.mended() - changes.broken()).isGreaterThanOrEqualTo(changes.saved());
  }
}
