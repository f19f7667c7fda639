package io.relattice.internal.vmm;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Progress;
import java.util.Arrays;

/** The published mixture: absolute discounting, and a strength θ for each feature. */
final class PerFeatureMixture implements Mixture {
  private final Features features;
  private final double discount;

  /** By table and feature. */
  final float[][] strengths;

  /** All strengths start at zero. */
  PerFeatureMixture(Features features, double discount) {
    this.features = features;
    this.discount = discount;
    strengths =
        features.tables.stream()
            .map(table -> new float[table.bucketCount()])
            .toArray(float[][]::new);
  }

  static PerFeatureMixture read(ByteInput input, Features features, double discount) {
    PerFeatureMixture mixture = new PerFeatureMixture(features, discount);
    Arrays.setAll(mixture.strengths, table -> input.readFloats(mixture.strengths[table].length));
    return mixture;
  }

  @Override
  public void write(ByteOutput output) {
    Arrays.stream(strengths).forEach(output::writeFloats);
  }

  @Override
  public Instance predictor() {
    return new Instance();
  }

  /**
   * One pass of stochastic gradient ascent over the counted text, leaving one token out at a time.
   */
  void ascend(int[] text, double stepSize, Log log) {
    Instance instance = new Instance();
    Progress progress = new Progress(log, "fitting strengths", text.length);
    int tenth = Math.max(text.length / 10, 1000);
    for (int from = 0; from < text.length; from += tenth) {
      double cost = 0;
      int tokens = 0;
      for (int position = from; position - from < tenth && position < text.length; position++) {
        progress.advance(1);
        if (PaddedText.isPredicted(text, position)) {
          cost -= Math.log(instance.ascend(text, position, stepSize));
          tokens++;
        }
      }
      double done = Math.min(100, 100.0 * (from + (long) tenth) / text.length);
      if (tokens > 1) {
        log.plot(
            "Leave-one-out perplexity by percent of the text",
            "training",
            done,
            Math.exp(cost / tokens));
      }
    }
  }

  /** The active features of one token. */
  final class Instance implements Predictor {
    private final int[] active = new int[features.slots.length];
    private final double[] weights = new double[active.length];
    private final double[] predictions = new double[active.length];

    @Override
    public double probability(int[] text, int position) {
      return mix(text, position, 0);
    }

    /** Steps along the gradient (equation 9), and returns the probability before the step. */
    double ascend(int[] text, int position, double stepSize) {
      double probability = mix(text, position, 1);
      for (int i = 0; i < active.length; i++) {
        if (active[i] != CountTable.ABSENT) {
          double gradient = weights[i] / probability * (predictions[i] - probability);
          strengths[features.slots[i].tableIndex()][active[i]] += (float) (stepSize * gradient);
        }
      }
      return probability;
    }

    /** Equations 2 and 3, with {@code leftOut} occurrences of this token taken off the counts. */
    double mix(int[] text, int position, int leftOut) {
      for (int i = 0; i < active.length; i++) {
        Features.Slot slot = features.slots[i];
        int feature = slot.find(text, position);
        boolean seen = feature != CountTable.ABSENT && slot.table().total(feature) > leftOut;
        active[i] = seen ? feature : CountTable.ABSENT;
        weights[i] = seen ? strengths[slot.tableIndex()][feature] : Double.NEGATIVE_INFINITY;
        predictions[i] = seen ? discounted(slot, feature, text[position], leftOut) : 0;
      }
      double sum = Softmax.exponentiate(weights);
      double probability = 0;
      for (int i = 0; i < active.length; i++) {
        weights[i] /= sum;
        probability += weights[i] * predictions[i];
      }
      return probability;
    }

    private double discounted(Features.Slot slot, int feature, int wordId, int leftOut) {
      int count = slot.count(feature, wordId) - leftOut;
      double total = slot.table().total(feature) - leftOut;
      int seen = slot.table().distinct(feature) - (count == 0 ? leftOut : 0);
      int unseen = features.lexicon.outcomes() - seen;
      if (count == 0) {
        return discount * seen / unseen / total;
      }
      return (unseen == 0 ? count : count - discount) / total;
    }
  }
}
