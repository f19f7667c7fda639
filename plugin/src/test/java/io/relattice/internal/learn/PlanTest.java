package io.relattice.internal.learn;

import static org.assertj.core.api.Assertions.assertThat;

import io.relattice.internal.log.Log;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PlanTest {
  private final Examples examples = new Examples();

  @Test
  void singleTranscriptsGetOnlyRewritesUnlessThereIsText() {
    Split split = split(i -> examples.of("s" + i % 20 + "-" + i, "a b c", "a b d"));

    assertThat(Plan.of(split, 0, true, settings(600, false)).shares())
        .containsOnlyKeys(Component.REWRITES);
    assertThat(Plan.of(split, 1000, true, settings(600, false)).shares())
        .containsOnlyKeys(Component.REWRITES, Component.NGRAM, Component.VMM);
  }

  @Test
  void latticesGetRewritesIfTheyFitOrAreAskedFor() {
    Split split = split(i -> examples.asLattice(list(i)));

    assertThat(Plan.of(split, 0, true, settings(600, false)).shares())
        .containsKey(Component.REWRITES);
    assertThat(Plan.of(split, 0, true, settings(5, false)).shares())
        .doesNotContainKey(Component.REWRITES);
    assertThat(Plan.of(split, 0, true, settings(5, true)).shares()).containsKey(Component.REWRITES);
    assertThat(Plan.of(split(this::list), 0, true, settings(5, false)).shares())
        .containsKey(Component.REWRITES);
  }

  @Test
  void aLargeTextIsSharedOutToFitTheBudgetAndTrainedOnOnce() {
    Plan plan = Plan.of(split(this::list), 500_000_000, true, settings(600, false));

    assertThat(plan.share(Component.NGRAM)).isBetween(0.1, 0.6);
    assertThat(plan.share(Component.VMM)).isLessThan(0.01);
    assertThat(plan.shares()).doesNotContainKey(Component.TRF);
    assertThat(plan.isTestedAnew(Component.NGRAM) || plan.isShippedAnew(Component.NGRAM)).isFalse();
    assertThat(plan.isTestedAnew(Component.REWRITES) && plan.isShippedAnew(Component.REWRITES))
        .isTrue();
  }

  @Test
  void withAGivenHeldOutSetTheTestedSystemIsTheOneThatIsShipped() {
    Plan plan = Plan.of(split(this::list), 1000, false, settings(600, false));

    assertThat(Component.values()).noneMatch(plan::isTestedAnew).noneMatch(plan::isShippedAnew);
  }

  private Example list(int number) {
    return examples.of("s" + number % 20 + "-" + number, "a b c", "a b d", "a b c");
  }

  private static Split split(IntFunction<Example> example) {
    return Split.of(
        Speakers.of(IntStream.range(0, 2000).mapToObj(example).toList(), Map.of(), Log.SILENT), 1);
  }

  private static LearningSettings settings(double seconds, boolean rewrites) {
    return new LearningSettings(seconds, 1.5, rewrites, 1, 1, false);
  }
}
