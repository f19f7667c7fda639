package io.relattice.internal.wsme;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * Sentences and how much each counts. A sentence that follows itself is kept once, so a chain that
 * stays on it costs nothing more.
 */
final class Sample implements Consumer<int[]> {
  private final List<int[]> sentences = new ArrayList<>();
  private final DoubleArrayList counts = new DoubleArrayList();

  /**
   * A text in which a sentence above the target's ceiling counts less, by the factor that the
   * ceiling takes from its probability. The text and the target's samples then agree in expectation
   * at the true weights, as if there were no ceiling. Counted fully, such sentences would drive
   * weights up to no effect on themselves.
   */
  static Sample ofText(int[][] text, Target target) {
    Target.Probe probe = target.withCeiling(Double.POSITIVE_INFINITY).newProbe();
    Sample sample = new Sample();
    for (int[] sentence : text) {
      sample.add(sentence, Math.exp(Math.min(0, target.ceiling - probe.potential(sentence))));
    }
    return sample;
  }

  @Override
  public void accept(int[] sentence) {
    add(sentence, 1);
  }

  int size() {
    return sentences.size();
  }

  int[] sentence(int i) {
    return sentences.get(i);
  }

  double count(int i) {
    return counts.getDouble(i);
  }

  private void add(int[] sentence, double count) {
    int last = sentences.size() - 1;
    if (last >= 0 && Arrays.equals(sentences.get(last), sentence)) {
      counts.set(last, counts.getDouble(last) + count);
    } else {
      sentences.add(sentence);
      counts.add(count);
    }
  }
}
