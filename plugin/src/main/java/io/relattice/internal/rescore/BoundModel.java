package io.relattice.internal.rescore;

import io.relattice.error.RelatticeException;
import io.relattice.internal.automaton.WeightedScorer;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.WordExpansion;
import io.relattice.internal.words.WordMapping;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.IncrementalModel;
import io.relattice.model.IncrementalModel.Scorer;
import io.relattice.model.SentenceModel;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Set;

/** A model that takes the word ids of one lattice vocabulary. Thread-safe. */
final class BoundModel {
  /** The model's id for a word that it does not see. */
  static final int TRANSPARENT = WeightedScorer.TRANSPARENT;

  /** A word that the model sees as several has this id, less its own. */
  static final int SEVERAL = -3;

  private final WeightedModel weighted;
  private final ModelLookup spelling;
  private final boolean splits;
  private final WordExpansion seen;
  private final WordMapping modelIds;

  BoundModel(
      WeightedModel weighted,
      Vocabulary words,
      Set<String> transparent,
      Normalization normalization) {
    this.weighted = weighted;
    spelling = new ModelLookup(weighted.model(), normalization);
    splits = !spelling.isAsWritten();
    seen = new WordExpansion(words, spelling::modelIds);
    modelIds =
        new WordMapping(
            words,
            word -> {
              int[] ids = spelling.modelIds(word);
              int modelId =
                  ids.length == 0
                      ? TRANSPARENT
                      : ids.length == 1 ? ids[0] : SEVERAL - words.idOf(word);
              // The first pass charged for every word that its model has, so that has to come out
              // again.
              boolean charged = weighted.weight() < 0 && modelId >= 0;
              boolean pause =
                  word.equals(ReadOptions.SILENCE) && modelId == SentenceModel.UNKNOWN_WORD;
              return pause || (transparent.contains(word) && !charged) ? TRANSPARENT : modelId;
            });
  }

  WeightedModel weighted() {
    return weighted;
  }

  int modelId(int wordId) {
    return modelIds.applyAsInt(wordId);
  }

  /** The unweighted cost of each sentence. */
  double[] costs(int[][] sentences) {
    int[][] translated = new int[sentences.length][];
    Arrays.setAll(translated, i -> translate(sentences[i]));
    double[] costs = spelling.costs(translated);
    if (costs.length != sentences.length) {
      throw new RelatticeException(
          weighted.name()
              + ": the model gave "
              + costs.length
              + " costs for "
              + sentences.length
              + " sentences");
    }
    return costs;
  }

  /** A scorer of lattice word ids, for an incremental model. */
  Scorer scorer(double weight) {
    Scorer own = ((IncrementalModel) weighted.model()).scorer();
    return new WeightedScorer(splits ? new SplittingScorer(own) : own, modelIds, weight);
  }

  /** The model's ids of the words that it sees. */
  int[] translate(int[] wordIds) {
    IntArrayList translated = new IntArrayList(wordIds.length);
    for (int wordId : wordIds) {
      int modelId = modelId(wordId);
      if (modelId <= SEVERAL) {
        translated.addElements(translated.size(), several(modelId));
      } else if (modelId != TRANSPARENT) {
        translated.add(modelId);
      }
    }
    return translated.toIntArray();
  }

  private int[] several(int modelId) {
    return seen.of(SEVERAL - modelId);
  }

  /** Takes the ids that stand for several words too. */
  private final class SplittingScorer implements Scorer {
    private final Scorer scorer;

    SplittingScorer(Scorer scorer) {
      this.scorer = scorer;
    }

    @Override
    public long start() {
      return scorer.start();
    }

    @Override
    public double advance(long state, int modelId) {
      if (modelId > SEVERAL) {
        return scorer.advance(state, modelId);
      }
      int[] ids = several(modelId);
      double cost = scorer.advance(state, ids[0]);
      for (int i = 1; i < ids.length && Double.isFinite(cost); i++) {
        cost += scorer.advance(scorer.nextState(), ids[i]);
      }
      return cost;
    }

    @Override
    public long nextState() {
      return scorer.nextState();
    }

    @Override
    public double finalCost(long state) {
      return scorer.finalCost(state);
    }
  }
}
