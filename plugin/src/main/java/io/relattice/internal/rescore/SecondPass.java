package io.relattice.internal.rescore;

import io.relattice.internal.automaton.ProductScorer;
import io.relattice.internal.capability.Normalizing;
import io.relattice.internal.capability.TextModel;
import io.relattice.internal.combine.Combiner;
import io.relattice.internal.combine.LearnedVotes;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.Segment;
import io.relattice.internal.segments.Segmenter;
import io.relattice.internal.segments.Tidying;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.ScoreColumn;
import io.relattice.internal.utterance.Utterance;
import io.relattice.internal.votes.PlainVotes;
import io.relattice.internal.votes.VoteModel;
import io.relattice.internal.words.Normalization;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.IncrementalModel.Scorer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Settings bound to the vocabulary of the lattices that they will be applied to. Thread-safe. */
public final class SecondPass {
  private final LoadedPass settings;
  private final Vocabulary words;
  private final List<BoundModel> models;
  private final OptionalDouble fixedAcousticScale;
  private final double[] searchWeights;
  private final boolean hasSentenceStage;
  private final Map<List<ScoreColumn>, ColumnWeights> weightsByColumns = new ConcurrentHashMap<>();
  private final @Nullable OpenFstEngine openFst;
  private final @Nullable WritingStyle style;
  private final @Nullable WritingStyle rewritingStyle;
  private final Segmenter cutter;
  private final Segmenter segmenter;
  private @Nullable Combiner combiner;
  private final RecordingNames names = new RecordingNames();
  private final Finishing finishing;
  private final SecondPass forUnlikeSpeech;

  /** What composes lattices with automata. */
  public enum Engine {
    JAVA,
    OPENFST;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public SecondPass(LoadedPass settings, Vocabulary words) {
    this(settings, words, Engine.JAVA);
  }

  public SecondPass(LoadedPass settings, Vocabulary words, Engine engine) {
    this(settings, words, engine, List.of());
  }

  /** {@code bound} are the first of the models, where they are bound to these words already. */
  private SecondPass(LoadedPass settings, Vocabulary words, Engine engine, List<BoundModel> bound) {
    this.settings = settings;
    this.words = words;
    Normalization all =
        trainedWith(settings.models()).and(settings.normalization()).withCharacters(false);
    List<WeightedModel> rewriting = new ArrayList<>(settings.models());
    rewriting.removeIf(model -> RewriteStage.rewritesOf(model).isEmpty());
    Normalization ofRules = trainedWith(rewriting);
    LoadedAdditions additions = settings.additions();
    cutter =
        new Segmenter(
            new ListedPhrases(settings.models(), all, additions.writing().marks().keySet()));
    segmenter = cutter.after(additions.tidying(), words);

    forUnlikeSpeech =
        additions
            .guard()
            .map(guard -> new SecondPass(guard.otherwise(), words, engine))
            .orElse(this);
    style = all.isNone() ? null : WritingStyle.of(words, all, List.of(), additions.writing());
    rewritingStyle =
        rewriting.isEmpty()
            ? null
            : ofRules.isNone()
                ? style
                : WritingStyle.of(words, ofRules, writtenForms(rewriting), additions.writing());
    finishing =
        new Finishing(
            words,
            additions.writing(),
            new TypedRules(
                rewriting,
                rewritingStyle == null ? Normalization.NONE : rewritingStyle.normalization(),
                words));
    models = new ArrayList<>(bound);
    for (WeightedModel model : settings.models().subList(bound.size(), settings.models().size())) {
      models.add(
          new BoundModel(
              model,
              words,
              settings.transparent(),
              all.withCharacters(additions.splitsCharacters())));
    }
    fixedAcousticScale = settings.fixedAcousticScale();
    searchWeights = settings.searchWeights();
    hasSentenceStage = settings.hasSentenceStage();
    openFst = engine == Engine.OPENFST ? new OpenFstEngine(models, searchWeights) : null;
  }

  /** The same pass with other models or another acoustic scale. */
  public SecondPass with(List<WeightedModel> others, OptionalDouble acousticScale) {
    return new SecondPass(
        new LoadedPass(
            others,
            acousticScale,
            settings.wordPenalty(),
            settings.nbest(),
            settings.transparent(),
            settings.limits(),
            settings.columnWeights(),
            settings.decision(),
            settings.normalization(),
            settings.additions()),
        words,
        engine());
  }

  /** The same pass with further models. */
  public SecondPass plus(List<WeightedModel> more) {
    return new SecondPass(settings.plus(more, 1), words, engine(), models);
  }

  /** The same pass for lattices of another vocabulary. */
  public SecondPass over(Vocabulary other) {
    return new SecondPass(settings, other, engine());
  }

  private Engine engine() {
    return openFst != null ? Engine.OPENFST : Engine.JAVA;
  }

  public LoadedPass settings() {
    return settings;
  }

  public Vocabulary words() {
    return words;
  }

  /** Cuts recordings where that takes no match from a listed phrase. */
  public Segmenter segmenter() {
    return segmenter;
  }

  /**
   * The segments to rescore. Without a model there is nothing to gain from a cut, so none is made.
   */
  public List<Segment> cut(Recording recording) {
    Optional<LearnedVotes> votes = settings.additions().votes();
    boolean followsFirst =
        votes.isPresent() && votes.get().model().isEmpty() && VotingCheck.firstHasWords(recording);
    if (!recording.voters().isEmpty() && !followsFirst) {
      return combiner().cut(recording);
    }
    return models.isEmpty() && settings.additions().tidying().isNone()
        ? List.of(Segment.whole(recording))
        : segmenter.cut(recording);
  }

  private synchronized Combiner combiner() {
    if (combiner == null) {
      Optional<LearnedVotes> votes = settings.additions().votes();
      combiner =
          combiner(
              votes.map(LearnedVotes::tidyings).orElse(List.of(settings.additions().tidying())),
              votes.<VoteModel>flatMap(LearnedVotes::model).orElseGet(PlainVotes::new),
              votes.map(LearnedVotes::acousticScale).orElse(settings.fixedAcousticScale()));
    }
    return combiner;
  }

  /** Combines recognizers, and cuts where this pass would. */
  public Combiner combiner(List<Tidying> tidyings, VoteModel model, OptionalDouble acousticScale) {
    return new Combiner(words, cutter, tidyings, model, acousticScale);
  }

  Finishing finishing() {
    return finishing;
  }

  /** The pass for speech that is unlike that of a learned system's training. */
  SecondPass forUnlikeSpeech() {
    return forUnlikeSpeech;
  }

  /** The acoustic scale and word penalty that apply to the utterance. */
  public CostScales scales(Utterance utterance) {
    double implied = utterance.acousticScale().orElse(CostScales.DEFAULT_ACOUSTIC_SCALE);
    return new CostScales(fixedAcousticScale.orElse(implied), settings.wordPenalty());
  }

  /** Starts on one utterance. Nothing is computed until it is asked for. */
  public Rescoring on(Utterance utterance) {
    return new Rescoring(this, utterance, null, null, true);
  }

  /**
   * The same for a segment, whose recording helps to find names. {@code cache} serves one that is
   * rescored again.
   */
  public Rescoring on(Segment segment, @Nullable ScoreCache cache) {
    return new Rescoring(this, segment.utterance(), segment, cache, true);
  }

  RecordingNames names() {
    return names;
  }

  /** The same for a lattice of {@link Rescoring#candidates}, which is not rewritten again. */
  public Rescoring onRewritten(Utterance utterance) {
    return new Rescoring(this, utterance, null, null, false);
  }

  /** Like {@link #on(Utterance)}, for an utterance that is rescored again with other weights. */
  public Rescoring on(Utterance utterance, ScoreCache cache) {
    return new Rescoring(this, utterance, null, cache, true);
  }

  /** The weights of the further scores that the utterance came with. */
  public ColumnWeights columnWeights(Utterance utterance) {
    return weightsByColumns.computeIfAbsent(
        utterance.list() == null ? List.of() : utterance.list().columns(),
        columns -> new ColumnWeights(columns, settings, utterance.id()));
  }

  /** To and from the normalization of the options and of all models; null if there is none. */
  @Nullable WritingStyle style() {
    return style;
  }

  /** To and from the words that rewrites apply to; null if they are the lattice's own. */
  @Nullable WritingStyle rewritingStyle() {
    return rewritingStyle;
  }

  private static List<String> writtenForms(List<WeightedModel> models) {
    return models.stream()
        .map(WeightedModel::model)
        .flatMap(
            model ->
                model instanceof Normalizing trained
                    ? trained.writtenForms().stream()
                    : Stream.empty())
        .toList();
  }

  private static Normalization trainedWith(List<WeightedModel> models) {
    Normalization all = Normalization.NONE;
    for (WeightedModel model : models) {
      all = model.model() instanceof Normalizing trained ? all.and(trained.normalization()) : all;
    }
    return all;
  }

  List<BoundModel> models() {
    return models;
  }

  Optional<OpenFstEngine> openFst() {
    return Optional.ofNullable(openFst);
  }

  /** Whether the n-best stage has a model that is worth saving work for. */
  boolean hasTextModel() {
    return hasSentenceStage
        && models.stream().anyMatch(model -> model.weighted().model() instanceof TextModel);
  }

  boolean hasSentenceStage() {
    return hasSentenceStage;
  }

  /** The sum of the models in the lattice search; empty if the lattice's own costs will do. */
  Optional<Scorer> searchScorer() {
    List<Scorer> scorers = new ArrayList<>();
    for (int i = 0; i < models.size(); i++) {
      if (searchWeights[i] != 0) {
        scorers.add(models.get(i).scorer(searchWeights[i]));
      }
    }
    return scorers.isEmpty() ? Optional.empty() : Optional.of(ProductScorer.of(scorers));
  }

  double searchWeight(int modelIndex) {
    return searchWeights[modelIndex];
  }
}
