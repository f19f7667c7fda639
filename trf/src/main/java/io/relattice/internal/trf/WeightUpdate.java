package io.relattice.internal.trf;

import io.relattice.internal.features.Tokens;
import io.relattice.internal.field.Chunks;
import io.relattice.internal.field.Field;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The step of the weights: equation 38 of Wang, Ou and Tan (2018), or equation 28 of their 2015
 * paper. The penalty draws towards the weights that the field has at first. Samples are added into
 * a dense array, so that the step is one vectorized pass.
 */
final class WeightUpdate {
  // A sample that repeats a rare feature many times would else throw its weight far off.
  private static final float MOST_STEP = 1;
  private static final double LEAST_HESSIAN = 1e-4;

  private final Field field;
  private final int[][] text;
  private final boolean miniBatches;
  private final float l2;
  // The part of the gradient that never changes, and the part that one iteration's sentences add.
  private final float[] pulls;
  private final float[] gradient;
  private final float[] scales;
  private final @Nullable Moments sampleMoments;
  private float[] hessian = new float[0];

  WeightUpdate(
      Field field, int[][] text, Moments moments, double l2, TrfSettings.Approximation settings) {
    this.field = field;
    this.text = text;
    this.l2 = (float) l2;
    miniBatches = settings.miniBatches();
    int size = field.features().size();
    pulls = new float[size];
    gradient = new float[size];
    scales = new float[size];
    for (int i = 0; i < size; i++) {
      pulls[i] = (float) ((miniBatches ? 0 : moments.means[i]) + l2 * field.weights()[i]);
      // Cutting a long sentence can take a feature's only occurrence.
      scales[i] = moments.means[i] == 0 ? 0 : (float) (1 / (moments.curvature(i) + l2));
    }
    sampleMoments =
        settings.rescaling() == TrfSettings.Rescaling.HESSIAN
            ? new Moments(field.features())
            : null;
    if (sampleMoments != null) {
      hessian = new float[size];
      IntStream.range(0, size).forEach(i -> hessian[i] = (float) moments.curvature(i));
    }
  }

  void apply(Chains chains, double[] sampleWeights, float rate, SplittableRandom random) {
    for (int i = 0; i < sampleWeights.length; i++) {
      add(chains.occurrences[i], (float) -sampleWeights[i]);
    }
    if (miniBatches) {
      addMiniBatch(sampleWeights.length, random);
    }
    Moments moments = sampleMoments;
    if (moments != null) {
      moments.measure(chains.samples, sampleWeights);
      Chunks.forEach(
          scales.length, field.threads(), (from, to) -> trackHessian(moments, from, to, rate));
    }
    field.change((from, to) -> step(from, to, rate));
  }

  void write(ByteOutput output) {
    output.writeFloats(field.weights()).writeFloats(hessian);
  }

  void read(ByteInput input) {
    field.setWeights(input.readFloats(scales.length));
    hessian = input.readFloats(hessian.length);
  }

  private void addMiniBatch(int size, SplittableRandom random) {
    Tokens tokens = field.features().newTokens();
    IntArrayList occurrences = new IntArrayList();
    random
        .ints(size, 0, text.length)
        .forEach(i -> field.features().addAll(tokens.set(text[i]), occurrences));
    add(occurrences, 1f / size);
  }

  private void add(IntArrayList occurrences, float amount) {
    for (int i = 0; i < occurrences.size(); i++) {
      gradient[occurrences.getInt(i)] += amount;
    }
  }

  private void trackHessian(Moments moments, int from, int to, float rate) {
    for (int i = from; i < to; i++) {
      hessian[i] += rate * ((float) moments.curvature(i) - hessian[i]);
      scales[i] = (float) (1 / (Math.max(hessian[i], LEAST_HESSIAN) + l2));
    }
  }

  private void step(int from, int to, float rate) {
    float[] weights = field.weights();
    for (int i = from; i < to; i++) {
      gradient[i] = rate * scales[i] * (gradient[i] + pulls[i] - l2 * weights[i]);
    }
    for (int i = from; i < to; i++) {
      weights[i] += Math.max(-MOST_STEP, Math.min(MOST_STEP, gradient[i]));
    }
    Arrays.fill(gradient, from, to, 0);
  }
}
