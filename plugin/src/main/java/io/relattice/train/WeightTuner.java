package io.relattice.train;

import io.relattice.internal.jobs.TuneJob;
import io.relattice.io.Input;
import io.relattice.io.Options;
import io.relattice.io.Output;
import io.relattice.io.Summary;
import java.nio.file.Path;
import java.util.List;

/**
 * Finds the acoustic scale, the word penalty and the models' weights with the fewest errors, as
 * {@code relattice tune} does. The weights that are set here are where the search starts.
 */
public final class WeightTuner extends SpeechTrainer<WeightTuner> {
  public WeightTuner() {}

  /** Starts from what an earlier tuning or learning wrote. */
  public WeightTuner weights(Path fileOrDirectory) {
    return options(Options.none().weights(fileOrDirectory));
  }

  /** The cost that is added for each word; by default 0. */
  public WeightTuner wordPenalty(double penalty) {
    return set("word-penalty", finite(penalty, "the word penalty"));
  }

  /** How many paths are drawn for models that are not incremental; by default 100. */
  public WeightTuner nbest(int count) {
    return set("nbest", atLeastOne(count, "nbest"));
  }

  /** Tunes, and writes a weights file. */
  public TunedWeights tune(Input recordings, Input references, Path weightsFile) {
    return tune(List.of(recordings), references, weightsFile);
  }

  /** The same for several files or folders. */
  public TunedWeights tune(List<Input> recordings, Input references, Path weightsFile) {
    TuneJob job =
        new TuneJob(
            Training.onLattices("in", recordings, references, Output.of(weightsFile), options()));
    Summary summary = job.execute();
    return new TunedWeights(summary, job.tuned());
  }
}
