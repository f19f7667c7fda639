package io.relattice.internal.trf;

import io.relattice.internal.field.Chunks;
import io.relattice.internal.field.Field;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import java.util.Arrays;

/**
 * The running mean of the weights and of ζ, which has less sampling noise than their last values.
 */
final class Average {
  private final Field field;
  private final double[] zeta;
  private final double[] meanZeta;
  private float[] meanWeights;
  private int count;

  Average(Field field, double[] zeta) {
    this.field = field;
    this.zeta = zeta;
    meanZeta = new double[zeta.length];
    meanWeights = new float[field.weights().length];
  }

  /** Adds the present values. */
  void add() {
    float mix = 1f / ++count;
    float[] weights = field.weights();
    Chunks.forEach(
        weights.length,
        field.threads(),
        (from, to) -> {
          for (int i = from; i < to; i++) {
            meanWeights[i] += mix * (weights[i] - meanWeights[i]);
          }
        });
    Arrays.setAll(meanZeta, bin -> meanZeta[bin] + mix * (zeta[bin] - meanZeta[bin]));
  }

  /** Replaces the present values by the mean, if there is one. */
  void apply() {
    if (count > 0) {
      field.setWeights(meanWeights);
      System.arraycopy(meanZeta, 0, zeta, 0, zeta.length);
    }
  }

  void write(ByteOutput output) {
    output.writeInt(count).writeFloats(meanWeights);
    Arrays.stream(meanZeta).forEach(output::writeDouble);
  }

  void read(ByteInput input) {
    count = input.readInt();
    meanWeights = input.readFloats(meanWeights.length);
    Arrays.setAll(meanZeta, bin -> input.readDouble());
  }
}
