package io.relattice.internal.rescore;

import io.relattice.internal.automaton.ProductScorer;
import io.relattice.internal.corrections.CorrectionModel;
import io.relattice.internal.ctc.Guide;
import io.relattice.internal.ctc.LetterTree;
import io.relattice.internal.lm.BackoffModel;
import io.relattice.internal.lm.NgramModel;
import io.relattice.internal.names.NameModel;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.words.ModelWords;
import io.relattice.internal.words.Normalization;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.IncrementalModel.Scorer;
import io.relattice.model.SentenceModel;
import it.unimi.dsi.fastutil.floats.FloatArrayList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Makes the {@link Guide} of a CTC search from the models of a second pass. */
public final class SearchGuides {
  /** With a language model of weight 1, as that model alone is too sure of itself. */
  private static final double ACOUSTIC_SCALE = 2;

  /** What it costs to spell a word that the language model lacks, beside its letters. */
  public static final double DEFAULT_SPELLING_COST = 2;

  /**
   * Of the acoustic scale: where tuning leaves the language models no weight, they steer this much.
   */
  private static final double LEAST_LANGUAGE_WEIGHT = 0.25;

  /** A shorter list does not make each of its names any likelier. */
  private static final double SHORT_LIST = 100;

  /** A long list has more names that sound like other words, and each is less likely too. */
  private static final double LIST_SLOPE = 3;

  // A short name is a letter away from many words.
  private static final int TELLING_LETTERS = 6;
  private static final double PER_MISSING_LETTER = 3;

  private SearchGuides() {}

  /**
   * The n-gram models stand in for all language models, and are joined by boost lists and names.
   *
   * @param ngrams those that are to steer, with positive weights
   */
  public static Guide of(LoadedPass pass, List<WeightedModel> ngrams, double spellingCost) {
    double scale = pass.fixedAcousticScale().orElse(ngrams.isEmpty() ? 1 : ACOUSTIC_SCALE);
    double wanted =
        pass.models().stream()
            .filter(model -> model.model().isLanguageModel())
            .mapToDouble(WeightedModel::weight)
            .sum();
    double languageWeight =
        ngrams.isEmpty() ? 0 : wanted > 0 ? wanted : LEAST_LANGUAGE_WEIGHT * Math.max(scale, 1e-3);
    double given = ngrams.stream().mapToDouble(WeightedModel::weight).sum();
    List<WeightedModel> steering = new ArrayList<>();
    ngrams.forEach(
        model -> steering.add(model.withWeight(model.weight() * languageWeight / given)));
    List<String> words = new ArrayList<>();
    FloatArrayList costs = new FloatArrayList();
    double unknownWord = 0;
    boolean chargesUnknown = false;
    for (WeightedModel model : steering) {
      NgramModel own = (NgramModel) model.model();
      unknownWord += model.weight() * addWords(own, languageWeight, words, costs);
      chargesUnknown |= own.unknownWordId() == SentenceModel.UNKNOWN_WORD;
    }
    for (WeightedModel model : pass.models()) {
      if (model.weight() > 0
          && model.model() instanceof CorrectionModel list
          && list.acousticScale().isEmpty()
          && list.ngramCount() > 0) {
        steering.add(model);
        words.addAll(
            list.words()
                .words(IntStream.range(ModelWords.FIRST_WORD, list.words().size()).toArray()));
        costs.addAll(Collections.nCopies(words.size() - costs.size(), (float) (unknownWord / 2)));
      }
    }
    Vocabulary met = new Vocabulary();
    List<BoundModel> bound =
        steering.stream()
            .map(
                model ->
                    new BoundModel(
                        model, met, pass.transparent(), Normalization.NONE.withFold(true)))
            .toList();
    return withNames(
        new Guide(
            new LetterTree(words, costs.toFloatArray()),
            met,
            () -> scorerOf(bound),
            new CostScales(scale, pass.wordPenalty()),
            languageWeight,
            unknownWord,
            chargesUnknown ? 0 : spellingCost,
            Optional.empty()),
        pass.models());
  }

  /** The same with the last list of names among some models, if there is one. */
  public static Guide withNames(Guide guide, List<WeightedModel> models) {
    for (WeightedModel model : models) {
      if (model.model() instanceof NameModel names) {
        LetterTree shared = names.names().isShared() ? lexiconOf(names, "") : null;
        guide = guide.withNames(id -> shared != null ? shared : lexiconOf(names, id));
      }
    }
    return guide;
  }

  private static LetterTree lexiconOf(NameModel names, String recordingId) {
    List<String> words = names.names().rareWords(recordingId);
    float[] odds = new float[words.size()];
    double ofList =
        LIST_SLOPE * Math.log(Math.max(1, words.size() / SHORT_LIST))
            + Math.log(SHORT_LIST * names.caution());
    for (int i = 0; i < odds.length; i++) {
      odds[i] =
          (float)
              (ofList + PER_MISSING_LETTER * Math.max(0, TELLING_LETTERS - words.get(i).length()));
    }
    return new LetterTree(words, odds);
  }

  private static Optional<Scorer> scorerOf(List<BoundModel> models) {
    List<Scorer> scorers = new ArrayList<>();
    models.forEach(model -> scorers.add(model.scorer(model.weighted().weight())));
    return scorers.isEmpty() ? Optional.empty() : Optional.of(ProductScorer.of(scorers));
  }

  /**
   * Adds a model's words with their weighted costs without a history, and returns that of any
   * other.
   */
  private static double addWords(
      NgramModel model, double weight, List<String> words, FloatArrayList costs) {
    Scorer scorer = model.scorer();
    scorer.advance(scorer.start(), SentenceModel.UNKNOWN_WORD);
    long noHistory =
        model instanceof BackoffModel backoff ? backoff.emptyHistory() : scorer.nextState();
    Vocabulary own = model.words();
    for (int wordId = ModelWords.FIRST_WORD, size = own.size(); wordId < size; wordId++) {
      words.add(own.word(wordId));
      costs.add((float) (weight * scorer.advance(noHistory, wordId)));
    }
    return scorer.advance(noHistory, SentenceModel.UNKNOWN_WORD);
  }
}
