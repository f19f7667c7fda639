package io.relattice.internal.lm;

import io.relattice.internal.automaton.NgramTrie;
import io.relattice.internal.log.Log;
import io.relattice.internal.words.ModelWords;
import java.util.List;

/**
 * Approximates a mixture by one back-off model, for formats that hold nothing else. Each n-gram of
 * any part gets the mixture's probability, and back-off weights make each history sum to 1.
 */
final class MergedMixture {
  // Below this, what the shorter history has left is rounding error.
  private static final double LEAST_MASS = 1e-7;

  private MergedMixture() {}

  static BackoffModel of(List<BackoffModel> parts, double[] weights, Log log) {
    MixtureModel mixture = new MixtureModel(parts, weights);
    NgramTrie ngrams = new NgramTrie();
    NgramTable union = new NgramTable(mixture.words(), ngrams);
    for (int part = 0; part < parts.size(); part++) {
      int own = part;
      new NgramTree(parts.get(part), log).addTo(union, wordId -> mixture.ownId(own, wordId));
    }
    MixtureScorer scorer = mixture.scorer();
    double[] probabilities =
        probabilities(scorer, scorer.stateOf(part -> parts.get(part).emptyHistory()), ngrams);
    double[] mass = new double[ngrams.size()];
    double[] shorterMass = new double[ngrams.size()];
    for (int ngram = 1; ngram < ngrams.size(); ngram++) {
      mass[ngrams.parent(ngram)] += probabilities[ngram];
      shorterMass[ngrams.parent(ngram)] += probabilities[ngrams.suffix(ngram)];
    }
    NgramTable table = new NgramTable(mixture.words(), ngrams);
    for (int ngram = 1; ngram < ngrams.size(); ngram++) {
      double backoff =
          1 - shorterMass[ngram] < LEAST_MASS
              ? 1
              : Math.max(0, 1 - mass[ngram]) / (1 - shorterMass[ngram]);
      table.put(ngram, NgramTable.cost(probabilities[ngram]), NgramTable.cost(backoff));
    }
    return table.compile(mixture.order(), mixture.unknownWordId());
  }

  private static double[] probabilities(MixtureScorer scorer, long emptyHistory, NgramTrie ngrams) {
    double[] probabilities = new double[ngrams.size()];
    long[] states = new long[ngrams.size()];
    states[NgramTrie.ROOT] = emptyHistory;
    for (int ngram = 1; ngram < states.length; ngram++) {
      if (ngrams.wordId(ngram) == ModelWords.SENTENCE_START) {
        states[ngram] = scorer.start();
      } else {
        probabilities[ngram] =
            Math.exp(-scorer.advance(states[ngrams.parent(ngram)], ngrams.wordId(ngram)));
        states[ngram] = scorer.nextState();
      }
    }
    return probabilities;
  }
}
