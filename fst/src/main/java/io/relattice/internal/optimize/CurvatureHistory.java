package io.relattice.internal.optimize;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import java.util.ArrayList;
import java.util.List;

/**
 * The latest steps and changes of gradient, which stand for the inverse Hessian. They are most of
 * the memory, so they are floats.
 */
final class CurvatureHistory {
  private static final int KEPT = 8;

  @SuppressWarnings("ArrayRecordComponent") // Never compared or handed out.
  private record Pair(float[] step, float[] change, double product, double scale) {}

  private final double[] diagonal;
  private final List<Pair> pairs = new ArrayList<>();

  /** {@code diagonal} is the inverse Hessian's first estimate. */
  CurvatureHistory(double[] diagonal) {
    this.diagonal = diagonal;
  }

  boolean isEmpty() {
    return pairs.isEmpty();
  }

  void clear() {
    pairs.clear();
  }

  void add(double[] oldPoint, double[] point, double[] oldGradient, double[] gradient) {
    Pair oldest = pairs.size() == KEPT ? pairs.remove(0) : null;
    float[] step = oldest != null ? oldest.step : new float[point.length];
    float[] change = oldest != null ? oldest.change : new float[point.length];
    for (int i = 0; i < step.length; i++) {
      step[i] = (float) (point[i] - oldPoint[i]);
      change[i] = (float) (gradient[i] - oldGradient[i]);
    }
    add(step, change);
  }

  private void add(float[] step, float[] change) {
    double product = 0;
    double norm = 0;
    for (int i = 0; i < step.length; i++) {
      product += (double) step[i] * change[i];
      norm += diagonal[i] * change[i] * change[i];
    }
    // Where the function is not convex, the pair would turn directions uphill.
    if (product > 0 && Double.isFinite(product / norm)) {
      pairs.add(new Pair(step, change, product, product / norm));
    }
  }

  /** Writes minus the inverse Hessian times the gradient, by the two-loop recursion. */
  void descent(double[] gradient, double[] direction) {
    for (int i = 0; i < direction.length; i++) {
      direction[i] = -gradient[i];
    }
    double[] shares = new double[pairs.size()];
    for (int k = pairs.size() - 1; k >= 0; k--) {
      Pair pair = pairs.get(k);
      shares[k] = dot(pair.step, direction) / pair.product;
      addMultiple(-shares[k], pair.change, direction);
    }
    double scale = pairs.isEmpty() ? 1 : pairs.get(pairs.size() - 1).scale;
    for (int i = 0; i < direction.length; i++) {
      direction[i] *= scale * diagonal[i];
    }
    for (int k = 0; k < pairs.size(); k++) {
      Pair pair = pairs.get(k);
      addMultiple(shares[k] - dot(pair.change, direction) / pair.product, pair.step, direction);
    }
  }

  void write(ByteOutput output) {
    output.writeInt(pairs.size());
    pairs.forEach(pair -> output.writeFloats(pair.step).writeFloats(pair.change));
  }

  void read(ByteInput input) {
    for (int count = input.readCount("steps", KEPT); count > 0; count--) {
      add(input.readFloats(diagonal.length), input.readFloats(diagonal.length));
    }
  }

  private static double dot(float[] first, double[] second) {
    double sum = 0;
    for (int i = 0; i < first.length; i++) {
      sum += first[i] * second[i];
    }
    return sum;
  }

  private static void addMultiple(double factor, float[] vector, double[] sum) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * vector[i];
    }
  }
}
