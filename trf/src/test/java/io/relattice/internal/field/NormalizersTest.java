package io.relattice.internal.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relattice.internal.log.Log;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class NormalizersTest {
  private static final int LONGEST = 7;

  private final Field field = SmallFields.random("w+c+ws+cs+cpw+w2-3w0", 3, 1);

  @Test
  void sequentialMonteCarloLiesWithinItsError() {
    assertWithinError(field, sweeps(field, 500, 1), 0.05);
  }

  @ParameterizedTest
  @EnumSource(SamplerKind.class)
  void annealingLiesWithinItsError(SamplerKind kind) {
    float[] before = field.weights().clone();
    assertWithinError(
        field, new Annealing(field, kind, LONGEST, 16, 1).estimate(300, Log.SILENT), 0.1);
    assertThat(field.weights()).isEqualTo(before);
  }

  @Test
  void smoothedAnnealingLiesWithinItsError() {
    Field bigrams = SmallFields.random("w+c", 2, 1);
    Normalizers smoothed =
        new Annealing(bigrams, SamplerKind.CLASS, LONGEST, 16, 1).estimate(100, Log.SILENT);
    assertWithinError(bigrams, smoothed, 0.1);
    assertThat(smoothed.logNormalizer(5) - smoothed.logNormalizer(4))
        .isCloseTo(smoothed.logNormalizer(7) - smoothed.logNormalizer(6), within(1e-9));
  }

  @Test
  void theStatedErrorOfASumIsItsRealOne() {
    double truth = SmallFields.logNormalizer(field, 5) + SmallFields.logNormalizer(field, 6);
    double meanSquare =
        IntStream.range(0, 60)
            .mapToObj(seed -> sweeps(field, 30, seed))
            .mapToDouble(
                estimate ->
                    Math.pow(
                        (estimate.logNormalizer(5) + estimate.logNormalizer(6) - truth)
                            / estimate.standardError(5, 6),
                        2))
            .average()
            .orElseThrow();
    assertThat(meanSquare).isBetween(0.6, 1.9);
  }

  @Test
  void oneWordIsNormalizedExactly() {
    assertThat(field.logNormalizerOfOneWord())
        .isCloseTo(SmallFields.logNormalizer(field, 1), within(1e-9));
  }

  @Test
  void longerSentencesFollowTheLine() {
    Field trigrams = SmallFields.random("w", 3, 1);
    ForwardPass forward = new ForwardPass(trigrams.features());
    assertThat(forward.normalizers(trigrams.weights(), 16).logNormalizer(200))
        .isCloseTo(forward.normalizers(trigrams.weights(), 200).logNormalizer(200), within(0.05));
  }

  @Test
  void factorsAreTheExponentialsOfBoundedWeights() {
    float[] weights = new float[field.features().size()];
    IntStream.range(0, weights.length).forEach(i -> weights[i] = 70f * i / weights.length - 35);
    field.setWeights(weights);
    for (int i = 0; i < weights.length; i++) {
      assertThat(Math.log(field.factors[i]))
          .isCloseTo(Math.max(-30, Math.min(30, weights[i])), within(2e-5));
    }
  }

  private static Normalizers sweeps(Field field, int particles, long seed) {
    return ParticleSweep.estimate(
        field,
        IntStream.rangeClosed(0, LONGEST).map(length -> particles - length).toArray(),
        16,
        seed,
        Log.SILENT);
  }

  private static void assertWithinError(Field field, Normalizers estimate, double mostError) {
    for (int length = 0; length <= LONGEST; length++) {
      double error = estimate.standardError(length);
      assertThat(error).isLessThan(mostError);
      assertThat(estimate.logNormalizer(length))
          .as("length %d", length)
          .isCloseTo(SmallFields.logNormalizer(field, length), within(3 * error + 1e-5));
    }
  }
}
