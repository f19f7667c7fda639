package io.relattice.internal.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relattice.internal.features.FeatureIndex;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForwardPassTest {
  private static final double[] SHARES = {0.1, 0.2, 0, 0.3, 0.1, 0.3};

  /** Odd cut-offs and templates leave n-grams without their prefixes or suffixes. */
  @ParameterizedTest
  @CsvSource({"w, 1, 1", "w, 2, 1", "w, 4, 1", "w, 4, 4", "w2w1w0, 3, 1"})
  void agreesWithEnumeration(String templates, int order, int minBigramCount) {
    Field field = SmallFields.random(templates, order, 1, minBigramCount, 1);
    FeatureIndex features = field.features();
    ForwardPass forward = new ForwardPass(features);
    Normalizers normalizers = forward.normalizers(field.weights(), SHARES.length - 1);
    double value = 0;
    double[] expected = new double[features.size()];
    for (int length = 0; length < SHARES.length; length++) {
      double logNormalizer = SmallFields.logNormalizer(field, length);
      assertThat(normalizers.logNormalizer(length)).isCloseTo(logNormalizer, within(1e-9));
      value += SHARES[length] * logNormalizer;
      for (int[] sentence : SmallFields.sentences(length)) {
        IntArrayList occurrences = new IntArrayList();
        features.addAll(features.newTokens().set(sentence), occurrences);
        double probability =
            SHARES[length] * SmallFields.mass(field, sentence) / Math.exp(logNormalizer);
        occurrences.intStream().forEach(feature -> expected[feature] += probability);
      }
    }

    double[] counts = new double[features.size()];
    double[] weights =
        IntStream.range(0, counts.length).mapToDouble(i -> field.weights()[i]).toArray();
    assertThat(forward.expect(weights, SHARES, counts)).isCloseTo(value, within(1e-9));
    assertThat(counts).containsExactly(expected, within(1e-9));
  }
}
