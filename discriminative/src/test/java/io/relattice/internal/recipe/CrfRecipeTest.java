package io.relattice.internal.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relattice.error.RelatticeException;
import io.relattice.internal.corrections.NgramWeights;
import io.relattice.internal.crf.ComposedSet;
import io.relattice.internal.crf.CrfObjective;
import io.relattice.internal.crf.FeatureSpace;
import io.relattice.internal.crf.GaussianPrior;
import io.relattice.internal.crf.Loss;
import io.relattice.internal.log.Log;
import io.relattice.internal.modelfile.Checkpoint;
import io.relattice.internal.optimize.Lbfgs;
import io.relattice.internal.trainingdata.BlockCache;
import io.relattice.internal.trainingdata.BlockStore;
import io.relattice.internal.trainingdata.HeldOutSplit;
import io.relattice.internal.trainingdata.Preparation;
import io.relattice.internal.trainingdata.RandomCorpus;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CrfRecipeTest {
  private static final CrfSettings SETTINGS =
      new CrfSettings(
          new PerceptronSettings(3, OptionalDouble.empty(), OptionalInt.empty()),
          List.of(),
          Loss.Kind.LIKELIHOOD,
          CrfSettings.DEFAULT_MARGINS,
          Optional.empty(),
          12);

  @TempDir Path directory;

  /** Stands for a kill at one line of progress. */
  private static final class Interrupter implements Log {
    private final int fatalLine;
    private int lines;

    Interrupter(int fatalLine) {
      this.fatalLine = fatalLine;
    }

    @Override
    public void note(String message) {}

    @Override
    public synchronized void detail(String message) {
      if (++lines == fatalLine) {
        throw new IllegalStateException("killed");
      }
    }

    @Override
    public void warn(String message) {}
  }

  @Test
  void threadsAndTheDiskCacheChangeNoDigit() throws IOException {
    RandomCorpus corpus = new RandomCorpus(new Random(1), 60, 10);
    NgramWeights start =
        PerceptronRecipe.of(SETTINGS.perceptron(), Checkpoint.NONE, 1, Log.SILENT)
            .train(load(corpus))
            .weights();
    List<double[]> results = new ArrayList<>();
    for (long heapBytes : new long[] {Long.MAX_VALUE, 20_000, 0}) {
      try (BlockCache cache = new BlockCache(heapBytes, directory, Log.SILENT)) {
        BlockStore store = cache.newStore();
        Preparation preparation =
            new Preparation(corpus.tokens, corpus.counter, OptionalInt.empty(), true);
        corpus.samples.forEach(
            sample -> store.add(preparation.example(sample, RandomCorpus.SCALES).block()));
        ComposedSet composed =
            new LocalTrainingSet(List.of(store), cache, 1 + 3 * results.size())
                .compose(start.features());
        CrfObjective objective =
            new CrfObjective(
                composed,
                start.features(),
                FeatureSpace.PLAIN,
                new Loss(Loss.Kind.LIKELIHOOD, 1),
                GaussianPrior.halving(2, 3));
        results.add(Lbfgs.start(objective, CrfObjective.pointOf(start)).minimize(10, 0));
      }
    }
    assertThat(results).allSatisfy(point -> assertThat(point).containsExactly(results.get(0)));
    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void aResumedRunGivesTheSameWeightsWithLessWork() {
    TrainingData data = load(new RandomCorpus(new Random(2), 60, 10));
    Interrupter whole = new Interrupter(0);
    double[] expected = train(data, Checkpoint.NONE, whole);
    for (int line = whole.lines; line > 4; line -= 4) {
      Interrupter killer = new Interrupter(line);
      assertThatThrownBy(() -> train(data, open(7, false), killer)).hasMessage("killed");
      Interrupter rest = new Interrupter(0);
      assertThat(train(data, open(7, true), rest))
          .as("killed at line %d", line)
          .containsExactly(expected);
      assertThat(rest.lines).isLessThan(whole.lines);
    }
    assertThatThrownBy(() -> open(8, true))
        .isInstanceOf(RelatticeException.class)
        .hasMessageContaining("--resume");
  }

  private Checkpoint open(long fingerprint, boolean resume) {
    return Checkpoint.open(directory.resolve("checkpoint"), fingerprint, resume, Log.SILENT);
  }

  private static double[] train(TrainingData data, Checkpoint checkpoint, Log log) {
    return CrfObjective.pointOf(
        CrfRecipe.of(SETTINGS, Optional.empty(), checkpoint, 1, log).train(data).weights());
  }

  private TrainingData load(RandomCorpus random) {
    LocalCorpus corpus =
        new LocalCorpus(
            new Preparation(random.tokens, random.counter, OptionalInt.empty(), true),
            Optional.empty(),
            new HeldOutSplit(1)::holds,
            new BlockCache(Long.MAX_VALUE, directory, Log.SILENT));
    random.samples.forEach(
        sample -> corpus.add(corpus.prepared(sample, RandomCorpus.SCALES, Optional.empty())));
    return corpus.finish(1, Log.SILENT);
  }
}
