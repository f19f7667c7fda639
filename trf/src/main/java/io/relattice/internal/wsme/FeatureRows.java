package io.relattice.internal.wsme;

import io.relattice.internal.features.Tokens;
import io.relattice.internal.parallel.Parallel;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The features of some sentences, and each sentence's share of them all. */
final class FeatureRows {
  private static final int BATCH = 512;

  /** For each sentence, each feature as many times as its value. */
  final int[][] rows;

  final double[] shares;
  final double sentenceCount;
  private final int featureCount;

  FeatureRows(Sample sample, SentenceFeatures features, int threads) {
    rows = new int[sample.size()][];
    Parallel.forEach(
        (rows.length + BATCH - 1) / BATCH,
        threads,
        batch -> {
          Tokens tokens = features.newTokens();
          IntArrayList present = new IntArrayList();
          for (int i = batch * BATCH; i < Math.min(rows.length, (batch + 1) * BATCH); i++) {
            present.clear();
            features.addAll(tokens.set(sample.sentence(i)), present);
            rows[i] = present.toIntArray();
          }
        });
    featureCount = features.size();
    sentenceCount = IntStream.range(0, rows.length).mapToDouble(sample::count).sum();
    shares =
        IntStream.range(0, rows.length).mapToDouble(i -> sample.count(i) / sentenceCount).toArray();
  }

  /** The mean value of each feature. */
  double[] means() {
    return means(shares);
  }

  /** The same, if the sentences had other shares. */
  double[] means(double[] otherShares) {
    double[] means = new double[featureCount];
    for (int i = 0; i < rows.length; i++) {
      for (int feature : rows[i]) {
        means[feature] += otherShares[i];
      }
    }
    return means;
  }

  /** How many independent sentences would give means as precise as these shares do. */
  static double effectiveSize(double[] shares) {
    return 1 / Arrays.stream(shares).map(share -> share * share).sum();
  }
}
