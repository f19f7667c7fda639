package io.relattice.internal.optimize;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import java.io.ByteArrayInputStream;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LbfgsTest {
  private static final double[] START = {-1.2, 1};

  private static double rosenbrock(double[] point, double[] gradient) {
    double valley = point[1] - point[0] * point[0];
    gradient[0] = -400 * point[0] * valley - 2 * (1 - point[0]);
    gradient[1] = 200 * valley;
    return 100 * valley * valley + (1 - point[0]) * (1 - point[0]);
  }

  @Test
  void findsTheEndOfRosenbrocksValley() {
    assertThat(Lbfgs.start(LbfgsTest::rosenbrock, START).minimize(100, 0))
        .containsExactly(new double[] {1, 1}, within(1e-6));
  }

  @Test
  void exactCurvaturesSolveABadlyScaledBowlInOneStep() {
    double[] curvatures = {1e-3, 1, 1e6};
    Objective bowl =
        (point, gradient) -> {
          Arrays.setAll(gradient, i -> curvatures[i] * (point[i] - i));
          return IntStream.range(0, 3).mapToDouble(i -> gradient[i] * (point[i] - i) / 2).sum();
        };
    assertThat(Lbfgs.start(bowl, new double[] {5, 5, 5}, curvatures).minimize(1, 0))
        .containsExactly(new double[] {0, 1, 2}, within(1e-9));
  }

  @Test
  void stepsBackFromWhereTheFunctionIsUndefined() {
    Objective barrier =
        (point, gradient) -> {
          gradient[0] = 100 - 1 / point[0];
          return 100 * point[0] - Math.log(point[0]);
        };
    assertThat(Lbfgs.start(barrier, new double[] {1}).minimize(100, 0)[0])
        .isCloseTo(0.01, within(1e-8));
  }

  @Test
  void aResumedSearchTakesTheSameSteps() {
    Lbfgs whole = Lbfgs.start(LbfgsTest::rosenbrock, START);
    whole.minimize(12, 0);
    ByteOutput saved = new ByteOutput();
    whole.write(saved);
    Lbfgs resumed =
        Lbfgs.resume(
            LbfgsTest::rosenbrock,
            new double[] {1, 1},
            ByteInput.raw("saved", new ByteArrayInputStream(saved.toByteArray()), 0, UTF_8));
    assertThat(resumed.minimize(20, 0)).containsExactly(whole.minimize(20, 0));
  }
}
