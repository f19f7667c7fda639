package io.relattice.internal.rescore;

import io.relattice.internal.search.SearchLimits;
import io.relattice.internal.words.Normalization;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Everything that decides how a lattice is rescored.
 *
 * @param acousticScale the user's own choice, if any
 * @param nbest how many paths the models that are not incremental are applied to
 * @param transparent words that stay in transcripts, but that models do not see
 * @param columnWeights for the columns of n-best tables, by name
 * @param normalization how models see the words that they lack as written
 */
public record LoadedPass(
    List<WeightedModel> models,
    OptionalDouble acousticScale,
    double wordPenalty,
    int nbest,
    Set<String> transparent,
    SearchLimits limits,
    Map<String, Double> columnWeights,
    Decision decision,
    Normalization normalization,
    LoadedAdditions additions) {
  public static final int DEFAULT_NBEST = 100;

  // A small weight says that an automaton is a poor model, so it must not draw the paths alone.
  private static final double MOST_STRETCH = 2;

  public LoadedPass {
    models = List.copyOf(models);
    transparent = Set.copyOf(transparent);
    columnWeights = Map.copyOf(columnWeights);
  }

  /** Settings that leave columns the weights that their tables give them. */
  public LoadedPass(
      List<WeightedModel> models,
      OptionalDouble acousticScale,
      double wordPenalty,
      int nbest,
      Set<String> transparent,
      SearchLimits limits) {
    this(
        models,
        acousticScale,
        wordPenalty,
        nbest,
        transparent,
        limits,
        Map.of(),
        Decision.DEFAULT,
        Normalization.NONE,
        LoadedAdditions.NONE);
  }

  /** These settings with further models, and at least so many paths for the n-best stage. */
  public LoadedPass plus(List<WeightedModel> more, int leastNbest) {
    return new LoadedPass(
        Stream.concat(models.stream(), more.stream()).toList(),
        acousticScale,
        wordPenalty,
        Math.max(nbest, leastNbest),
        transparent,
        limits,
        columnWeights,
        decision,
        normalization,
        additions.with(otherwise -> otherwise.plus(more, leastNbest)));
  }

  /** The first pass alone. */
  public static LoadedPass firstPass(OptionalDouble acousticScale, double wordPenalty) {
    return new LoadedPass(
        List.of(), acousticScale, wordPenalty, DEFAULT_NBEST, Set.of(), SearchLimits.DEFAULT);
  }

  /**
   * The user's scale, else the first that a model was trained with; empty leaves it to the input.
   */
  public OptionalDouble fixedAcousticScale() {
    OptionalDouble scale = acousticScale;
    for (int i = 0; scale.isEmpty() && i < models.size(); i++) {
      scale = models.get(i).model().acousticScale();
    }
    return scale;
  }

  /** Whether a model needs the n-best stage. */
  public boolean hasSentenceStage() {
    return models.stream().anyMatch(model -> model.weight() != 0 && !model.isIncremental());
  }

  /**
   * Each model's weight in the lattice search. When paths are drawn for a later stage, automata
   * stand in for that stage's language models, so that the draw balances language against acoustics
   * as the result will: the added ones are scaled up within a limit, and for what they leave, less
   * is subtracted. The language model of a draw is never less than complete.
   */
  double[] searchWeights() {
    double added = 0;
    double subtracted = 0;
    double later = 0;
    for (WeightedModel model : models) {
      double weight = model.model().isLanguageModel() ? model.weight() : 0;
      added += model.isIncremental() ? Math.max(0, weight) : 0;
      subtracted += model.isIncremental() ? Math.max(0, -weight) : 0;
      later += model.isIncremental() ? 0 : weight;
    }
    double wanted = Math.max(subtracted, added + later);
    double stretched = Math.min(wanted, MOST_STRETCH * added);
    double[] weights = new double[models.size()];
    for (int i = 0; i < weights.length; i++) {
      WeightedModel model = models.get(i);
      weights[i] = model.isIncremental() ? model.weight() : 0;
      if (weights[i] != 0 && hasSentenceStage() && model.model().isLanguageModel()) {
        weights[i] *= weights[i] > 0 ? stretched / added : 1 - (wanted - stretched) / subtracted;
      }
    }
    return weights;
  }
}
