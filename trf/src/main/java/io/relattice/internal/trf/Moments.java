package io.relattice.internal.trf;

import io.relattice.internal.features.FeatureIndex;
import io.relattice.internal.features.Tokens;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The mean of each feature over weighted sentences, and its variance within their lengths. */
final class Moments {
  final double[] means;
  final double[] variances;

  private final FeatureIndex features;
  private final Tokens tokens;
  private final IntArrayList occurrences = new IntArrayList();
  private final IntArrayList seenAtLength = new IntArrayList();
  private final double[] sumsAtLength;

  Moments(FeatureIndex features) {
    this.features = features;
    tokens = features.newTokens();
    means = new double[features.size()];
    variances = new double[features.size()];
    sumsAtLength = new double[features.size()];
  }

  /** The moments of a text, whose sentences count alike. */
  static Moments of(FeatureIndex features, int[][] sentences) {
    double[] weights = new double[sentences.length];
    Arrays.fill(weights, 1.0 / sentences.length);
    Moments moments = new Moments(features);
    moments.measure(sentences, weights);
    return moments;
  }

  /** Replaces the moments. */
  void measure(int[][] sentences, double[] weights) {
    Arrays.fill(means, 0);
    Arrays.fill(variances, 0);
    IntStream.range(0, sentences.length)
        .filter(i -> weights[i] > 0)
        .boxed()
        .collect(Collectors.groupingBy(i -> sentences[i].length, TreeMap::new, Collectors.toList()))
        .values()
        .forEach(
            alike -> {
              alike.forEach(i -> add(sentences[i], weights[i]));
              endLength(alike.stream().mapToDouble(i -> weights[i]).sum());
            });
  }

  /**
   * A feature's variance, as a scale for its steps. One that every sentence of some length has
   * alike, such as the end mark, would have none.
   */
  double curvature(int feature) {
    return Math.max(variances[feature], means[feature] / 10);
  }

  private void add(int[] sentence, double weight) {
    occurrences.clear();
    features.addAll(tokens.set(sentence), occurrences);
    int[] sorted = occurrences.elements();
    Arrays.sort(sorted, 0, occurrences.size());
    for (int from = 0, to = 0; from < occurrences.size(); from = to) {
      int feature = sorted[from];
      while (to < occurrences.size() && sorted[to] == feature) {
        to++;
      }
      if (sumsAtLength[feature] == 0) {
        seenAtLength.add(feature);
      }
      sumsAtLength[feature] += weight * (to - from);
      variances[feature] += weight * (to - from) * (to - from);
    }
  }

  private void endLength(double weight) {
    for (int i = 0; i < seenAtLength.size(); i++) {
      int feature = seenAtLength.getInt(i);
      means[feature] += sumsAtLength[feature];
      variances[feature] -= sumsAtLength[feature] * sumsAtLength[feature] / weight;
      sumsAtLength[feature] = 0;
    }
    seenAtLength.clear();
  }
}
