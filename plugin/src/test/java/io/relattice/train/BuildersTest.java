package io.relattice.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relattice.evaluate.ErrorRate;
import io.relattice.evaluate.Evaluation;
import io.relattice.evaluate.Evaluator;
import io.relattice.internal.cli.Cli;
import io.relattice.io.Input;
import io.relattice.io.Options;
import io.relattice.io.Output;
import io.relattice.testing.SharedData;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BuildersTest {
  private static final Path WORDS = SharedData.inProject("testlattices/words.txt");
  private static final Path TRAIN = SharedData.inProject("testlattices/train");
  private static final Path DEV = SharedData.inProject("testlattices/dev");
  private static final Path TEXT = SharedData.inProject("testlattices/lm.txt");
  private static final Input TRAIN_REFERENCES = Input.of(TRAIN.resolve("text"));
  private static final Input DEV_REFERENCES = Input.of(DEV.resolve("text"));

  @TempDir Path directory;

  @Test
  void aLanguageModelIsTheCommandsAndHasThePerplexityThatIsMeasuredOfIt() {
    Path typed = directory.resolve("typed.rlm");
    Path named = directory.resolve("named.rlm");

    TrainedLanguageModel model =
        LanguageModelTrainer.ngram()
            .order(2)
            .heldOut(DEV_REFERENCES)
            .train(Input.of(TEXT), Output.of(typed));
    Cli.ok("train", "ngram", "--order", 2, "--text", TEXT, "-o", named);

    assertThat(typed).hasSameBinaryContentAs(named);
    assertThat(model.heldOutPerplexity())
        .hasValue(Evaluation.perplexity(DEV_REFERENCES, Options.none().model(typed)).value());
    assertThat(model.tokens())
        .isEqualTo(Evaluation.perplexity(Input.of(TEXT), Options.none().model(typed)).tokens());
  }

  @Test
  void trainingAndTuningReportTheErrorsThatADecodeMakes() {
    Path model = directory.resolve("crf.rlm");
    Path weights = directory.resolve("weights");

    TrainedCorrections corrections =
        CorrectionTrainer.crf()
            .words(WORDS)
            .heldOut(Input.of(DEV), DEV_REFERENCES)
            .train(Input.of(TRAIN), TRAIN_REFERENCES, Output.of(model));
    TunedWeights tuned =
        new WeightTuner()
            .words(WORDS)
            .model(model, 0.1)
            .tune(Input.of(DEV), DEV_REFERENCES, weights);

    ErrorRate first = new Evaluator().words(WORDS).errorRate(DEV_REFERENCES, Input.of(DEV));
    assertThat(corrections.heldOut())
        .hasValue(new ErrorChange(first.errors(), errors("--model", model), first.words()));
    assertThat(corrections.ngramCount())
        .isEqualTo((int) Cli.ok("info", "--json", model).number("ngrams"));
    assertThat(corrections.ruleCount()).isZero();
    assertThat(tuned.errors())
        .isEqualTo(
            new ErrorChange(
                errors("--model", model + ":0.1"), errors("--weights", weights), first.words()));
    assertThat(
            errors(
                "--acoustic-scale",
                tuned.acousticScale().orElseThrow(),
                "--word-penalty=" + tuned.wordPenalty(),
                "--model",
                model + ":" + tuned.modelWeights().get(0).getValue()))
        .isEqualTo(tuned.errors().errorsAfter());
    assertThat(new Evaluator().words(WORDS).oracle(DEV_REFERENCES, Input.of(DEV)).errors())
        .isLessThan(first.errors());
  }

  @Test
  void aLearnedSystemSaysWhatItKeptAndWhatToExpect() {
    LearnedSystem system =
        new SystemLearner()
            .words(WORDS)
            .time(Duration.ofSeconds(12))
            .learn(Input.of(TRAIN), TRAIN_REFERENCES, directory.resolve("system"));

    assertThat(system.helps()).isTrue();
    assertThat(system.steps()).anyMatch(step -> step.kept() && step.errorsSaved() > 0);
    assertThat(system.test().orElseThrow().percentAfter())
        .isLessThan(system.test().orElseThrow().percentBefore());
    assertThat(system.changeLow()).isLessThan(system.changeHigh());
    assertThat(errors("--weights", system.directory())).isLessThan(errors());
  }

  @Test
  void aValueThatCanNeverBeRightIsRefusedWhereItIsSet() {
    assertThatThrownBy(() -> LanguageModelTrainer.vmm().order(0))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> new SystemLearner().time(Duration.ZERO))
        .hasMessageContaining("above 0");
    assertThatThrownBy(() -> new WeightTuner().wordPenalty(Double.NaN))
        .hasMessageContaining("finite");
  }

  private static long errors(Object... options) {
    return Cli.ok(
            Stream.concat(Stream.of("decode", "--words", WORDS, DEV), Stream.of(options)).toArray())
        .errorsAgainst(DEV.resolve("text"));
  }
}
