package io.relattice.internal.tune;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RiskFitTest {
  private static final double[] TRUTH = {0.5, 2, -1};

  @ParameterizedTest
  @ValueSource(doubles = {0.01, 1, 100})
  void findsTheWeightsThatDrewTheRightHypothesesAtAnyScaleAndDespiteLogZeros(double unit) {
    Random random = new Random(1);
    List<Candidates> lists = new ArrayList<>();
    for (int i = 0; i < 4000; i++) {
      double[][] features = new double[5][];
      Arrays.setAll(
          features,
          unused ->
              new double[] {random.nextGaussian(), random.nextGaussian(), random.nextGaussian()});
      // With Gumbel noise, the cheapest is a draw from the log-linear model.
      double[] noisy =
          Arrays.stream(features)
              .mapToDouble(
                  row ->
                      TRUTH[0] * row[0]
                          + TRUTH[1] * row[1]
                          + TRUTH[2] * row[2]
                          + Math.log(-Math.log(random.nextDouble())))
              .toArray();
      double least = Arrays.stream(noisy).min().orElseThrow();
      Candidates list = new Candidates(TRUTH.length);
      for (int at = 0; at < features.length; at++) {
        int errors = noisy[at] == least ? 0 : 1;
        list.add(
            new int[] {at},
            0,
            new double[] {unit * features[at][0], features[at][1], features[at][2]},
            () -> errors);
      }
      if (i % 500 == 0) {
        list.add(new int[] {9}, 0, new double[] {5e9, 0, 0}, () -> 1);
      }
      lists.add(list);
    }

    RiskFit.Point point =
        new RiskFit(lists, new int[lists.size()], TRUTH.length, -1, 1)
            .without(-1, new double[] {1, 0, 0});

    assertThat(point.posteriorScale() * unit).isCloseTo(TRUTH[0], within(0.1));
    assertThat(point.posteriorScale() * point.weights()[1]).isCloseTo(TRUTH[1], within(0.1));
    assertThat(point.posteriorScale() * point.weights()[2]).isCloseTo(TRUTH[2], within(0.1));
  }
}
