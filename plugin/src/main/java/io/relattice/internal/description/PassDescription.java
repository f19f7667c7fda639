package io.relattice.internal.description;

import io.relattice.internal.habits.SpeechProfile;
import io.relattice.internal.habits.WritingHabits;
import io.relattice.internal.models.LoadOptions;
import io.relattice.internal.models.ModelLoader;
import io.relattice.internal.rescore.Decision;
import io.relattice.internal.rescore.LoadedAdditions;
import io.relattice.internal.rescore.LoadedPass;
import io.relattice.internal.rescore.WeightedModel;
import io.relattice.internal.search.SearchLimits;
import io.relattice.internal.utterance.ScoreColumn;
import io.relattice.internal.words.Normalization;
import io.relattice.model.SentenceModel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * What options, a weights file or the tuner say of a second pass. Whatever is empty is left to the
 * defaults, or to the weights that these override.
 *
 * @param columns weights for the columns of n-best tables, by name
 * @param modelOptions as in {@link LoadOptions#named}
 */
public record PassDescription(
    OptionalDouble acousticScale,
    OptionalDouble wordPenalty,
    List<ModelArgument> models,
    Map<String, Double> columns,
    OptionalInt nbest,
    List<String> transparent,
    OptionalDouble beam,
    OptionalInt maxArcs,
    Map<String, String> modelOptions,
    Decision decision,
    Normalization normalization,
    Additions additions) {

  /** Loads a model for use with its weight. */
  public interface Loader {
    WeightedModel load(ModelArgument model);
  }

  /** These weights, with what {@code other} gives in their place. A model in both counts once. */
  public PassDescription overriddenBy(PassDescription other) {
    List<ModelArgument> merged = new ArrayList<>(models);
    BitSet overridden = new BitSet();
    for (ModelArgument model : other.models) {
      int index =
          IntStream.range(0, models.size())
              .filter(i -> !overridden.get(i) && models.get(i).hasFileOf(model))
              .findFirst()
              .orElse(-1);
      if (index < 0) {
        merged.add(model);
      } else {
        overridden.set(index);
        merged.set(index, model.weight().isPresent() ? model : models.get(index));
      }
    }
    return new PassDescription(
        other.acousticScale.isPresent() ? other.acousticScale : acousticScale,
        other.wordPenalty.isPresent() ? other.wordPenalty : wordPenalty,
        merged,
        union(columns, other.columns),
        other.nbest.isPresent() ? other.nbest : nbest,
        other.transparent.isEmpty() ? transparent : other.transparent,
        other.beam.isPresent() ? other.beam : beam,
        other.maxArcs.isPresent() ? other.maxArcs : maxArcs,
        union(modelOptions, other.modelOptions),
        decision.overriddenBy(other.decision),
        normalization.and(other.normalization),
        additions.overriddenBy(other));
  }

  /** Whether a model is taken out of the graph costs. */
  public boolean subtracts() {
    return models.stream().anyMatch(model -> model.weight().orElse(1) < 0);
  }

  /** The same search with other weights. */
  public PassDescription with(
      OptionalDouble scale,
      double penalty,
      List<ModelArgument> otherModels,
      Map<String, Double> otherColumns) {
    return new PassDescription(
        scale,
        OptionalDouble.of(penalty),
        otherModels,
        otherColumns,
        nbest,
        transparent,
        beam,
        maxArcs,
        modelOptions,
        decision,
        normalization,
        additions);
  }

  /** The same weights with other models. */
  public PassDescription with(List<ModelArgument> otherModels) {
    return new PassDescription(
        acousticScale,
        wordPenalty,
        otherModels,
        columns,
        nbest,
        transparent,
        beam,
        maxArcs,
        modelOptions,
        decision,
        normalization,
        additions);
  }

  /** The same without its models, but for one that steers the search of CTC output. */
  public PassDescription withoutSecondPass() {
    Path steering = additions.files().get(SystemFile.SEARCH_MODEL);
    return with(models.stream().filter(model -> model.file().equals(steering)).toList());
  }

  /** The same weights, where so many paths are drawn and words are chosen in another way. */
  public PassDescription with(int depth, Decision other) {
    return new PassDescription(
        acousticScale,
        wordPenalty,
        models,
        columns,
        OptionalInt.of(depth),
        transparent,
        beam,
        maxArcs,
        modelOptions,
        other,
        normalization,
        additions);
  }

  public PassDescription with(Normalization other) {
    return new PassDescription(
        acousticScale,
        wordPenalty,
        models,
        columns,
        nbest,
        transparent,
        beam,
        maxArcs,
        modelOptions,
        decision,
        other,
        additions);
  }

  public PassDescription with(Additions other) {
    return new PassDescription(
        acousticScale,
        wordPenalty,
        models,
        columns,
        nbest,
        transparent,
        beam,
        maxArcs,
        modelOptions,
        decision,
        normalization,
        other);
  }

  /** A loader with these model options. It reads a file once for each sign of its weight. */
  public Loader loader(ModelLoader files, LoadOptions options) {
    LoadOptions own =
        new LoadOptions(
            options.latticeWords(),
            union(options.named(), modelOptions),
            options.encoding(),
            options.threads(),
            options.log());
    Map<Map.Entry<Path, Boolean>, WeightedModel> loaded = new HashMap<>();
    return model -> {
      double weight = model.weight().orElse(1);
      SentenceModel instance = model.instance();
      return instance != null
          ? new WeightedModel(model.name(), instance, weight)
          : loaded
              .computeIfAbsent(
                  Map.entry(model.file(), weight < 0),
                  unused -> WeightedModel.load(model.file(), weight, files, own))
              .withWeight(weight);
    };
  }

  /** Loads the models, and fills in the defaults. */
  public LoadedPass load(Loader loader) {
    List<WeightedModel> loaded = models.stream().map(loader::load).toList();
    return load(loaded, additions.load(profile -> forUnlikeSpeech(profile, loaded)));
  }

  /**
   * The first pass with the user's own options. The stored models keep their places, with no
   * weight.
   */
  private LoadedPass forUnlikeSpeech(SpeechProfile profile, List<WeightedModel> loaded) {
    PassDescription bare =
        new PassDescription(
            OptionalDouble.of(profile.acousticScale()),
            OptionalDouble.empty(),
            List.of(),
            Map.of(),
            nbest,
            transparent,
            beam,
            maxArcs,
            modelOptions,
            Decision.DEFAULT,
            normalization,
            Additions.NONE);
    PassDescription own = additions.overrides().map(bare::overriddenBy).orElse(bare);
    List<WeightedModel> weighed = new ArrayList<>();
    for (int i = 0; i < loaded.size(); i++) {
      ModelArgument model = models.get(i);
      boolean isUsers =
          additions.overrides().stream()
              .flatMap(options -> options.models.stream())
              .anyMatch(model::equals);
      weighed.add(isUsers ? loaded.get(i) : loaded.get(i).withWeight(0));
    }
    return own.load(
        weighed,
        new LoadedAdditions(
            additions.tidying().onlyLoops(),
            additions.splitsCharacters(),
            WritingHabits.NONE,
            Optional.empty(),
            Set.of(),
            Optional.empty()));
  }

  private LoadedPass load(List<WeightedModel> loaded, LoadedAdditions loadedAdditions) {
    return new LoadedPass(
        loaded,
        acousticScale,
        wordPenalty.orElse(0),
        nbest.orElse(LoadedPass.DEFAULT_NBEST),
        Set.copyOf(transparent),
        new SearchLimits(
            beam.orElse(Double.POSITIVE_INFINITY), maxArcs.orElse(SearchLimits.DEFAULT_MAX_ARCS)),
        // Even a penalty of 0, if it is given, takes the place of a table's own.
        wordPenalty.isPresent() ? union(columns, Map.of(ScoreColumn.WORD_COUNT, 0.0)) : columns,
        decision,
        normalization,
        loadedAdditions);
  }

  private static <V> Map<String, V> union(Map<String, V> first, Map<String, V> second) {
    Map<String, V> union = new LinkedHashMap<>(first);
    union.putAll(second);
    return union;
  }
}
