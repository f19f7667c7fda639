package io.relattice.internal.trf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.relattice.internal.field.SamplerKind;
import io.relattice.internal.log.Log;
import io.relattice.internal.modelfile.Checkpoint;
import io.relattice.internal.words.Sentences;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrfTrainerTest {
  private final SmallTraining run = new SmallTraining();

  @ParameterizedTest
  @CsvSource({
    "0, CLASS, VARIANCE, false, false, 100",
    "0, WORD, VARIANCE, false, true, 100",
    "0, CLASS, HESSIAN, true, false, 100",
    "5, CLASS, VARIANCE, false, true, 100",
    "0, CLASS, VARIANCE, false, false, 4"
  })
  void stochasticTrainingReachesTheExactOptimum(
      int epochs,
      SamplerKind sampler,
      TrfSettings.Rescaling rescaling,
      boolean miniBatches,
      boolean steadied,
      int maxLength) {
    run.epochs = epochs;
    run.sampler = sampler;
    run.rescaling = rescaling;
    run.miniBatches = miniBatches;
    run.steadied = steadied;
    run.maxLength = maxLength;
    TrfModel model = run.train();

    double cost = run.cost(model);
    assertThat(cost).isCloseTo(optimum(), withinPercentage(0.5));
    // Without steadying, the weights wander along with the sampled lengths, and ζ lags behind.
    assertThat((double) model.perplexityFacts(run.sentences, cost).get("trained_zeta_perplexity"))
        .isCloseTo(
            Math.exp(cost / Sentences.tokenCount(run.sentences)),
            withinPercentage(steadied ? 3 : 10));
  }

  @Test
  void theStartAloneIsFarBetterThanZero() {
    run.iterations = 0;
    assertThat(run.cost(run.train())).isGreaterThan(1.1 * optimum());
    run.epochs = 5;
    assertThat(run.cost(run.train())).isLessThan(1.015 * optimum());
  }

  @Test
  void threadsDoNotChangeTheModel() {
    run.features = "w+c+cs";
    run.epochs = 2;
    run.iterations = 50;
    byte[] alone = SmallTraining.bytes(run.train());
    run.threads = 3;
    assertThat(SmallTraining.bytes(run.train())).isEqualTo(alone);
  }

  @ParameterizedTest
  @CsvSource({"SA, epoch 2", "SA, iteration 300", "EXACT, iteration 10"})
  void aResumedRunEndsLikeAWholeOne(
      TrfSettings.Method method, String killedAt, @TempDir Path directory) {
    run.method = method;
    run.epochs = method == TrfSettings.Method.SA ? 3 : 0;
    run.rescaling = TrfSettings.Rescaling.HESSIAN;
    run.dev = SmallTraining.sentences(100, 2);
    byte[] whole = SmallTraining.bytes(run.train());
    run.checkpoint = Checkpoint.open(directory, 1, false, Log.SILENT);
    run.log =
        listening(
            line -> {
              if (line.startsWith(killedAt)) {
                throw new IllegalStateException("killed");
              }
            });
    assertThatThrownBy(run::train).hasMessage("killed");

    List<String> lines = new ArrayList<>();
    run.log = listening(lines::add);
    run.checkpoint = Checkpoint.open(directory, 1, true, Log.SILENT);
    assertThat(SmallTraining.bytes(run.train())).isEqualTo(whole);
    assertThat(lines).noneMatch(line -> line.startsWith("epoch 1"));
  }

  @Test
  void stopsOnceTheGapToTheDevTextSettles() {
    List<String> lines = new ArrayList<>();
    run.log = listening(lines::add);
    run.iterations = 100_000;
    run.dev = SmallTraining.sentences(300, 2);
    assertThat(run.cost(run.train())).isCloseTo(optimum(), withinPercentage(1));
    assertThat(lines)
        .anyMatch(line -> line.matches("iteration 100: dev perplexity .*"))
        .anyMatch(line -> line.startsWith("stopped after"));
  }

  @Test
  void everyStageReportsAndCanBeCancelled() {
    run.features = "w+c";
    run.epochs = 1;
    run.iterations = 10;
    assertThat(
            Stages.cancelEach(
                log -> {
                  run.log = log;
                  run.train();
                }))
        .containsExactly(
            "collecting features",
            "fitting a next-word model",
            "sampling the next-word model",
            "turning it into a field",
            "estimating normalizers",
            "fitting the field");
  }

  private static double optimum() {
    SmallTraining exact = new SmallTraining();
    exact.method = TrfSettings.Method.EXACT;
    return exact.cost(exact.train());
  }

  private static Log listening(Consumer<String> lines) {
    return new Log() {
      @Override
      public void note(String message) {
        lines.accept(message);
      }

      @Override
      public void detail(String message) {
        lines.accept(message);
      }

      @Override
      public void warn(String message) {
        lines.accept(message);
      }
    };
  }
}
