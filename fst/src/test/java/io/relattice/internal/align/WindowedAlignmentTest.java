package io.relattice.internal.align;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class WindowedAlignmentTest {
  @Property(seed = "1", tries = 60)
  void smallWindowsFindAlmostAsFewErrorsAsTheWholeTable(
      @ForAll long seed, @ForAll @IntRange(min = 0, max = 900) int missing, @ForAll boolean swap) {
    Random random = new Random(seed);
    int[] said = random.ints(3000, 1, 400).toArray();
    int gap = random.nextInt(said.length - missing);
    int[] heard =
        IntStream.range(0, said.length)
            .filter(i -> (i < gap || i >= gap + missing) && random.nextInt(20) > 0)
            .map(i -> random.nextInt(8) == 0 ? 1 + random.nextInt(400) : said[i])
            .toArray();
    int[] reference = swap ? heard : said;
    int[] hypothesis = swap ? said : heard;

    List<Alignment.Step> steps = WindowedAlignment.of(reference, hypothesis, 200);

    assertThat(
            steps.stream()
                .filter(step -> !step.isInsertion())
                .mapToInt(Alignment.Step::reference)
                .toArray())
        .isEqualTo(reference);
    assertThat(
            steps.stream()
                .filter(step -> !step.isDeletion())
                .mapToInt(Alignment.Step::hypothesis)
                .toArray())
        .isEqualTo(hypothesis);
    assertThat(steps.stream().filter(step -> !step.isCorrect()).count())
        .isLessThanOrEqualTo(ErrorCounts.of(reference, hypothesis).errors() + 10);
  }
}
