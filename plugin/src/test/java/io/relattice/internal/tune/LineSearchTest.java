package io.relattice.internal.tune;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class LineSearchTest {
  @Property(seed = "1", tries = 200)
  void plateausAgreeWithChoosingTheBestAtEachPoint(@ForAll long seed) {
    Random random = new Random(seed);
    // Whole numbers make parallel lines, twins and corners that coincide.
    boolean whole = random.nextBoolean();
    List<Candidates> lists =
        lists(
            random,
            5,
            () -> whole ? random.nextInt(4) : random.nextGaussian(),
            row -> random.nextInt(5));
    double[] weights = {1, 0.5, -0.25};
    double[] direction = {0, 1, random.nextInt(5) - 2};
    double from = -4;
    for (LineSearch.Plateau plateau : new LineSearch(lists).along(weights, direction, from, 4)) {
      assertThat(plateau.from()).isEqualTo(from);
      for (int i = 0; i < 10 && plateau.to() - from > 1e-2; i++) {
        double[] point =
            Directions.plus(
                weights,
                from + (0.01 + 0.98 * random.nextDouble()) * (plateau.to() - from),
                direction);
        assertThat(plateau.errors())
            .isEqualTo(lists.stream().mapToLong(list -> list.errorsAt(point)).sum());
      }
      from = plateau.to();
    }
    assertThat(from).isEqualTo(4);
  }

  @Test
  void theOptimizerFindsTheWeightsThatMadeTheErrors() {
    Random random = new Random(2);
    List<Candidates> lists =
        lists(
            random,
            200,
            random::nextGaussian,
            row -> (int) (20 * (20 + row[0] + 2 * row[1] - 0.7 * row[2])));
    double[] start = {1, 0.1, 0};
    Optimizer optimizer = new Optimizer(lists, start, start, new double[] {0, 0, -100});
    double[] found = optimizer.search(4, 1, 1);
    assertThat(found).containsExactly(new double[] {1, 2, -0.7}, within(0.5));
    assertThat(optimizer.search(4, 1, 3)).isEqualTo(found);
  }

  @Test
  void theOptimizerEndsInTheMiddleOfTheOptimum() {
    // The second hypothesis is the cheapest for weights from 1 to 1.5.
    Candidates list = new Candidates(2);
    list.add(new int[] {1}, 0, new double[] {0, 2}, () -> 1);
    list.add(new int[] {2}, 0, new double[] {1, 1}, () -> 0);
    list.add(new int[] {3}, 0, new double[] {2.5, 0}, () -> 1);
    double[] start = {1, 0.1};
    assertThat(new Optimizer(List.of(list), start, start, new double[2]).search(4, 1, 1)[1])
        .isCloseTo(1.25, within(1e-6));
  }

  private static List<Candidates> lists(
      Random random, int count, DoubleSupplier feature, ToIntFunction<double[]> errors) {
    List<Candidates> lists = new ArrayList<>();
    while (lists.size() < count) {
      Candidates list = new Candidates(3);
      for (int i = random.nextInt(30); i > 0; i--) {
        double[] row = DoubleStream.generate(feature).limit(3).toArray();
        list.add(new int[] {i}, 0, row, () -> errors.applyAsInt(row));
      }
      lists.add(list);
    }
    return lists;
  }
}
