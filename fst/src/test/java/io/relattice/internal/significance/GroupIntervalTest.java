package io.relattice.internal.significance;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GroupIntervalTest {
  private static final int WORDS = 10;

  /**
   * The speakers' error rates lie evenly between 5% and 35%, so the truth is 20%. A seventh of them
   * test.
   */
  @ParameterizedTest
  @ValueSource(ints = {3, 7, 20, 100})
  void coversTheTruthWhereSpeakersDiffer(int speakers) {
    Random random = new Random(1);
    int covered = 0;
    for (int draw = 0; draw < 1000; draw++) {
      List<GroupInterval.Count> all = new ArrayList<>();
      for (int speaker = 0; speaker < speakers; speaker++) {
        double rate = 0.05 + 0.3 * random.nextDouble();
        for (int utterance = 0; utterance < 20; utterance++) {
          all.add(
              new GroupInterval.Count(
                  "s" + speaker, random.doubles(WORDS).filter(word -> word < rate).count(), WORDS));
        }
      }
      List<GroupInterval.Count> test = all.subList(0, 20 * Math.max(1, speakers / 7));
      double rate =
          100.0
              * test.stream().mapToLong(GroupInterval.Count::errors).sum()
              / (WORDS * test.size());
      covered +=
          Math.abs(rate - 20) <= GroupInterval.margin(all, (long) WORDS * test.size()) ? 1 : 0;
    }

    assertThat(covered).isBetween(930, speakers < 20 ? 1000 : 985);
  }

  @Test
  void oneSpeakerTellsNothingOfOthers() {
    assertThat(
            GroupInterval.margin(
                List.of(new GroupInterval.Count("a", 1, 9), new GroupInterval.Count("a", 2, 9)), 9))
        .isNaN();
  }
}
