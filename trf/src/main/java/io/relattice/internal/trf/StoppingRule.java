package io.relattice.internal.trf;

import io.relattice.internal.field.Field;
import io.relattice.internal.field.Normalizers;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import java.util.stream.IntStream;

/**
 * Appendix E of Wang, Ou and Tan (2018): training has settled once the gap between the mean
 * log-likelihoods of the training and dev sentences stops growing. The gap is linear in the weights
 * and all but free of the normalizers.
 */
final class StoppingRule {
  private final Field field;
  private final float[] countGaps;
  private final double[] lengthGaps;
  private double sum;
  private int observations;
  private double previous = Double.NEGATIVE_INFINITY;

  StoppingRule(Field field, int[][] text, Moments moments, int[][] dev) {
    this.field = field;
    double[] devMeans = Moments.of(field.features(), dev).means;
    countGaps = new float[devMeans.length];
    IntStream.range(0, devMeans.length)
        .forEach(i -> countGaps[i] = (float) (moments.means[i] - devMeans[i]));
    Lengths lengths = Lengths.of(text);
    Lengths devLengths = Lengths.of(dev);
    lengthGaps =
        IntStream.rangeClosed(0, Math.max(lengths.longest(), devLengths.longest()))
            .mapToDouble(length -> lengths.share(length) - devLengths.share(length))
            .toArray();
  }

  void observe(Normalizers normalizers) {
    float[] weights = field.weights();
    double gap = 0;
    for (int i = 0; i < weights.length; i++) {
      gap += countGaps[i] * weights[i];
    }
    sum +=
        gap
            - IntStream.range(0, lengthGaps.length)
                .mapToDouble(length -> lengthGaps[length] * normalizers.logNormalizer(length))
                .sum();
    observations++;
  }

  /** Ends a window of observations, and returns how far its mean gap is above the last one's. */
  double growth() {
    double mean = sum / observations;
    double growth = mean - previous;
    previous = mean;
    sum = 0;
    observations = 0;
    return growth;
  }

  void write(ByteOutput output) {
    output.writeDouble(sum).writeInt(observations).writeDouble(previous);
  }

  void read(ByteInput input) {
    sum = input.readDouble();
    observations = input.readInt();
    previous = input.readDouble();
  }
}
