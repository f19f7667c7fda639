package io.relattice.internal.vmm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relattice.internal.log.Log;
import io.relattice.lattice.Vocabulary;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GradientTest {
  private final Vocabulary words = Texts.words(8);
  private final int[][] sentences = Texts.random(40, 8, 1);
  private final Random random = new Random(2);

  @Test
  void perFeatureStepFollowsFiniteDifferences() {
    VmmSettings settings = Texts.settings(FeatureSet.LR, 3, VmmSettings.Sharing.PER_FEATURE, 1);
    int[] text = PaddedText.of(sentences, settings.reach());
    PerFeatureMixture mixture = new PerFeatureMixture(Texts.count(text, words, settings), 0.1);
    mixture.ascend(text, 1, Log.SILENT);
    PerFeatureMixture.Instance instance = mixture.predictor();

    for (int position : someTokens(text)) {
      double[][] expected = new double[mixture.strengths.length][];
      for (int table = 0; table < expected.length; table++) {
        float[] row = mixture.strengths[table];
        expected[table] = new double[row.length];
        for (int i = 0; i < row.length; i++) {
          int feature = i;
          expected[table][i] =
              row[i]
                  + slope(
                      row[i],
                      1e-2,
                      value -> row[feature] = (float) value,
                      () -> instance.mix(text, position, 1));
        }
      }
      instance.ascend(text, position, 1);
      for (int table = 0; table < expected.length; table++) {
        for (int i = 0; i < expected[table].length; i++) {
          assertThat((double) mixture.strengths[table][i])
              .isCloseTo(expected[table][i], within(1e-4));
        }
      }
    }
  }

  @Test
  void networkGradientMatchesFiniteDifferences() {
    VmmSettings settings = Texts.settings(FeatureSet.SR, 4, VmmSettings.Sharing.SHARED, 1);
    Features features = Texts.count(PaddedText.of(sentences, settings.reach()), words, settings);
    int[] text = PaddedText.of(Texts.random(10, 8, 3), settings.reach());
    int[] ones = IntStream.range(0, words.size()).map(word -> 1).toArray();
    RecentWords recent = new RecentWords(new Lexicon(ones, Map.of()), FeatureSet.WC);

    for (int position : someTokens(text)) {
      Evidence evidence = new Evidence(features.slots.length);
      evidence.observe(features, text, position);
      recent.scan(text, position);
      evidence.observe(recent);
      StrengthNetwork network = StrengthNetwork.initial(features.slots.length, List.of(), random);
      Arrays.stream(network.parameters)
          .forEach(row -> Arrays.setAll(row, i -> 0.2 * random.nextGaussian()));
      StrengthNetwork.Pass pass = network.pass();
      double[][] gradient = network.zeros();
      pass.forward(evidence);
      pass.backward(evidence, gradient);

      for (int index = 0; index < gradient.length; index++) {
        double[] row = network.parameters[index];
        double[] expected =
            IntStream.range(0, row.length)
                .mapToDouble(
                    i -> slope(row[i], 1e-6, value -> row[i] = value, () -> pass.forward(evidence)))
                .toArray();
        assertThat(gradient[index]).containsExactly(expected, within(1e-7));
      }
    }
  }

  private int[] someTokens(int[] text) {
    return random
        .ints(0, text.length)
        .filter(position -> PaddedText.isPredicted(text, position))
        .limit(15)
        .toArray();
  }

  private static double slope(
      double at, double step, DoubleConsumer parameter, DoubleSupplier probability) {
    parameter.accept(at + step);
    double above = probability.getAsDouble();
    parameter.accept(at - step);
    double below = probability.getAsDouble();
    parameter.accept(at);
    return Math.log(above / below) / (2 * step);
  }
}
