package io.relattice.internal.jobs;

import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.modelfile.Checkpoint;
import io.relattice.internal.options.CorrectionOptions;
import io.relattice.internal.options.FoldOptions;
import io.relattice.internal.options.PassOptions;
import io.relattice.internal.options.PerceptronOptions;
import io.relattice.internal.recipe.PerceptronRecipe;
import io.relattice.internal.recipe.PerceptronSettings;
import io.relattice.internal.settings.Section;
import io.relattice.internal.training.TrainingReader;
import io.relattice.internal.trainingdata.BlockCache;
import io.relattice.io.Options;
import java.util.List;
import java.util.OptionalDouble;

/** Trains corrections with the averaged perceptron. */
public final class PerceptronTraining extends CorrectionTraining {

  public static final List<Section> SETTINGS =
      PassOptions.after(
          CorrectionOptions.SECTION, WRITING, PerceptronOptions.SECTION, FoldOptions.SECTION);

  public PerceptronTraining(Options options) {
    super(options, SETTINGS);
  }

  @Override
  String train(ByteOutput output) {
    PerceptronSettings settings = PerceptronOptions.settings(run);
    try (BlockCache cache = CorrectionOptions.openCache(run)) {
      TrainingReader.Loaded loaded = load(cache, false, OptionalDouble.empty());
      return follow(
          PerceptronRecipe.of(settings, Checkpoint.NONE, run.threads(), run.log()), loaded, output);
    }
  }
}
