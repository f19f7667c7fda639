package io.relattice.internal.jobs;

import io.relattice.error.RelatticeException;
import io.relattice.internal.corrections.CorrectionModel;
import io.relattice.internal.corrections.NgramWeights;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.modelfile.Checkpoint;
import io.relattice.internal.options.CheckpointOptions;
import io.relattice.internal.options.CorrectionInputs;
import io.relattice.internal.options.CorrectionOptions;
import io.relattice.internal.options.CrfOptions;
import io.relattice.internal.options.FoldOptions;
import io.relattice.internal.options.LoadingOptions;
import io.relattice.internal.options.PassOptions;
import io.relattice.internal.options.PerceptronOptions;
import io.relattice.internal.options.Platform;
import io.relattice.internal.recipe.CrfRecipe;
import io.relattice.internal.recipe.CrfSettings;
import io.relattice.internal.settings.JobDescription;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.training.TrainingReader;
import io.relattice.internal.trainingdata.BlockCache;
import io.relattice.io.Options;
import io.relattice.io.Output;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;

/** Trains corrections with a perceptron, and then a CRF on its features. */
public final class CrfTraining extends CorrectionTraining {
  public CrfTraining(Options options) {
    super(options, settings(platformOf(options)));
  }

  public static List<Section> settings(Platform platform) {
    List<Section> table =
        new ArrayList<>(
            PassOptions.after(
                CorrectionOptions.SECTION,
                WRITING,
                PerceptronOptions.SECTION,
                CrfOptions.SECTION,
                FoldOptions.SECTION,
                CheckpointOptions.SECTION));
    table.addAll(platform.settings());
    return table;
  }

  /**
   * The inputs of a training that another process runs, which also gives its warnings.
   *
   * @param locate finds a model on this machine
   */
  public static CorrectionInputs inputsOf(
      JobDescription job,
      Platform platform,
      UnaryOperator<Path> locate,
      OptionalDouble defaultScale) {
    Options options =
        job.toOptions(locate)
            .with(Run.STORAGE.name(), platform)
            .with(OUTPUT.name(), Output.of(OutputStream.nullOutputStream()));
    return new CorrectionInputs(new Run(options, settings(platform)), true, defaultScale);
  }

  private static Platform platformOf(Options options) {
    return options.entries().stream()
        .map(Map.Entry::getValue)
        .filter(Platform.class::isInstance)
        .map(Platform.class::cast)
        .findFirst()
        .orElse(Platform.LOCAL);
  }

  @Override
  String train(ByteOutput output) {
    CrfSettings settings = CrfOptions.settings(run);
    Optional<CorrectionModel> init = run.find(CrfOptions.INIT).map(this::loadInit);
    try (BlockCache cache = CorrectionOptions.openCache(run)) {
      TrainingReader.Loaded loaded =
          load(
              cache, true, init.map(CorrectionModel::acousticScale).orElse(OptionalDouble.empty()));
      Optional<NgramWeights> start =
          init.map(
              model ->
                  model
                      .weights()
                      .compact(token -> loaded.tokens().tokenOf(model.words().word(token))));
      long fingerprint =
          31 * (31 * loaded.fingerprint() + settings.toString().hashCode())
              + start.map(NgramWeights::fingerprint).orElse(0L)
              + (run.get(CorrectionOptions.REWRITES) ? 1 : 0);
      Checkpoint checkpoint = openCheckpoint(fingerprint);
      return follow(
          CrfRecipe.of(settings, start, checkpoint, run.threads(), run.log()), loaded, output);
    }
  }

  private CorrectionModel loadInit(Path file) {
    if (LoadingOptions.load(run, file).model() instanceof CorrectionModel model) {
      return model;
    }
    throw new RelatticeException(
        file
            + ": --init needs a perceptron or CRF model, or a list of n-gram weights; to train on"
            + " top of another model, give it as --model");
  }
}
