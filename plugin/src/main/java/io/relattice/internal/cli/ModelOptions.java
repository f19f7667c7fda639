package io.relattice.internal.cli;

import io.relattice.internal.models.LoadOptions;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.internal.rescore.Settings;
import io.relattice.internal.rescore.WeightedModel;
import io.relattice.internal.search.SearchLimits;
import io.relattice.lattice.Vocabulary;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The MODELS of a command line: which are applied, with what weights, and how. */
final class ModelOptions {
  @Option(
      names = "--model",
      paramLabel = "FILE[:WEIGHT]",
      description = "A model to apply; repeat it for more. The weight defaults to 1.")
  private List<ModelArgument> models = new ArrayList<>();

  @Option(
      names = "--old-lm",
      paramLabel = "FILE",
      description = "The first-pass model, to take out: --model FILE:-1.")
  private List<Path> oldModels = new ArrayList<>();

  @Mixin private MixOptions mix = new MixOptions();
  @Mixin private ScaleOptions scales = new ScaleOptions();

  @Option(
      names = "--nbest",
      paramLabel = "N",
      converter = Numbers.Count.class,
      description = "Paths to draw for models that are no automata (default: 100).")
  private @Nullable Integer nbest;

  @Option(
      names = "--transparent",
      split = ",",
      paramLabel = "WORD",
      description = "Silence and noise words, which the models do not see.")
  private List<String> transparent = new ArrayList<>();

  @Option(
      names = "--beam",
      paramLabel = "B",
      converter = Numbers.NotNegative.class,
      description =
          "Drop histories that cost B more than the best one in their state (default: exact).")
  private double beam = Double.POSITIVE_INFINITY;

  @Option(
      names = "--max-arcs",
      paramLabel = "N",
      converter = Numbers.Count.class,
      description = "Prune a lattice that would expand past N arcs (default: 5000000).")
  private int maxArcs = SearchLimits.DEFAULT_MAX_ARCS;

  @Mixin private LoadingOptions loading = new LoadingOptions();

  /** Loads the models. */
  SecondPass load(BaseCommand command, Vocabulary words) {
    List<ModelArgument> arguments = new ArrayList<>();
    oldModels.forEach(file -> arguments.add(new ModelArgument(file, OptionalDouble.of(-1))));
    arguments.addAll(models);
    LoadOptions options = loading.options(command, words);
    List<WeightedModel> loaded = new ArrayList<>();
    for (ModelArgument argument : arguments) {
      loaded.add(
          WeightedModel.load(
              argument.file(), argument.weight().orElse(1), loading.loader(), options));
    }
    if (mix.isGiven()) {
      loaded.add(mix.load(command, loading, words));
    }
    return new SecondPass(
        new Settings(
            loaded,
            scales.acousticScale(),
            scales.wordPenalty().orElse(0),
            Objects.requireNonNullElse(nbest, Settings.DEFAULT_NBEST),
            Set.copyOf(transparent),
            new SearchLimits(beam, maxArcs)),
        words);
  }
}
