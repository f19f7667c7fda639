package io.relattice.internal.voting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relattice.internal.align.ErrorCounts;
import io.relattice.internal.optimize.Objective;
import io.relattice.internal.votes.Ballot;
import io.relattice.internal.votes.Choice;
import io.relattice.internal.votes.Electorate;
import io.relattice.internal.votes.Slot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class VoteTrainerTest {
  @Property(tries = 100, seed = "27")
  void theReferenceIsSharedOutSoThatTheBestChoicesAreTheOracle(@ForAll long seed) {
    Random random = new Random(seed);
    int[] reference = random.ints(random.nextInt(6), 1, 5).toArray();
    JudgedBallot judged = judged(random, reference);

    long inSlots =
        IntStream.range(0, judged.said().length)
            .map(at -> Arrays.stream(judged.errors(at)).min().orElseThrow())
            .sum();
    int between =
        reference.length - Arrays.stream(judged.said()).mapToInt(said -> said.length).sum();

    assertThat(inSlots + between)
        .isEqualTo(fewestErrors(judged.ballot().slots(), new int[0], reference));
  }

  @Test
  void theGradientIsThatOfFiniteDifferences() {
    Random random = new Random(1);
    List<JudgedBallot> ballots =
        Stream.generate(() -> judged(random, random.ints(4, 1, 5).toArray())).limit(5).toList();
    VoteTrainer trainer = new VoteTrainer(ballots);
    int size = trainer.featureCount();
    Objective objective =
        trainer.objective(
            IntStream.range(0, ballots.stream().mapToInt(ballot -> ballot.said().length).sum())
                .toArray(),
            new double[size]);
    double[] point = random.doubles(size, -0.2, 0.2).toArray();
    double[] gradient = new double[size];
    double value = objective.evaluate(point, gradient);

    for (int id = 0; id < size; id += 7) {
      double[] moved = point.clone();
      moved[id] += 1e-6;
      assertThat((objective.evaluate(moved, new double[size]) - value) / 1e-6)
          .isCloseTo(gradient[id], within(1e-3));
    }
  }

  private static long fewestErrors(List<Slot> slots, int[] chosen, int[] reference) {
    return slots.isEmpty()
        ? ErrorCounts.of(reference, chosen).errors()
        : slots.get(0).choices().stream()
            .mapToLong(
                choice ->
                    fewestErrors(
                        slots.subList(1, slots.size()),
                        IntStream.concat(Arrays.stream(chosen), Arrays.stream(choice.wordIds()))
                            .toArray(),
                        reference))
            .min()
            .orElseThrow();
  }

  private static JudgedBallot judged(Random random, int[] reference) {
    List<Slot> slots = new ArrayList<>();
    for (int left = 1 + random.nextInt(4); left > 0; left--) {
      List<Choice> choices =
          Stream.of(new float[] {1, 0}, new float[] {0, 1})
              .map(
                  shares -> {
                    int[] wordIds = random.ints(random.nextInt(3), 1, 5).toArray();
                    return new Choice(wordIds, Arrays.toString(wordIds), 0, shares);
                  })
              .toList();
      slots.add(
          new Slot(
              choices,
              new int[] {0, 1},
              new float[] {0.5f, Float.NaN},
              new int[2],
              Float.NaN,
              Float.NaN));
    }
    Electorate electorate =
        new Electorate(List.of(), new double[] {1, 1}, new double[] {0.9, 0.8}, Map.of());
    return JudgedBallot.of(
            new Ballot(slots, electorate, null, true), "", reference, wordIds -> wordIds)
        .orElseThrow();
  }
}
