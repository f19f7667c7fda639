package io.relattice.internal.vmm;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;

/**
 * Scores the tokens of a batch on one thread. The mixture is computed once for each distinct
 * n-gram, so hypotheses share the work of common prefixes, and also that of where they meet again.
 */
final class TokenScorer {
  private final Mixture.Predictor predictor;
  private final RecentWords recent;
  private final int reach;
  private final Long2IntOpenHashMap indexByNgram = new Long2IntOpenHashMap();
  private final DoubleArrayList probabilities = new DoubleArrayList();
  private final DoubleArrayList recentWordWeights = new DoubleArrayList();

  TokenScorer(Mixture.Predictor predictor, RecentWords recent, int reach) {
    this.predictor = predictor;
    this.recent = recent;
    this.reach = reach;
    indexByNgram.defaultReturnValue(-1);
  }

  /** The probability of the word at a position of a {@link PaddedText}. */
  double probability(int[] text, int position) {
    int index =
        indexByNgram.putIfAbsent(
            Extractor.hash(text, position - reach, position + 1), probabilities.size());
    if (index < 0) {
      index = probabilities.size();
      probabilities.add(predictor.probability(text, position));
      recentWordWeights.add(predictor.recentWordWeight());
    }
    recent.scan(text, position);
    double weight = recentWordWeights.getDouble(index);
    return (probabilities.getDouble(index) + weight * recent.matches())
        / (1 + weight * recent.size());
  }
}
