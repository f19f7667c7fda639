package io.relattice.internal.learn;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.relattice.internal.align.WordChanges;
import io.relattice.internal.corrections.CorrectionModel;
import io.relattice.internal.description.ModelArgument;
import io.relattice.internal.description.PassDescription;
import io.relattice.internal.description.WeightsFile;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.log.Log;
import io.relattice.internal.rescore.WeightedModel;
import io.relattice.internal.tune.CrossValidation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The candidate is always the rule "cap => cat", and the data decides what it does. */
class SelectionTest {
  private final Examples examples = new Examples();

  @ParameterizedTest
  @CsvSource({
    "60,0,1.5,true,true",
    "4,0,1.5,true,false",
    "70,30,1,true,true",
    "70,30,3,false,false",
    "20,20,1,false,false",
    "0,0,1,false,false"
  })
  void keepsWhatProbablyHelpsAndIsSureOnlyOfMore(
      int mended, int broken, double caution, boolean kept, boolean sure) {
    Selection selection = tried(mended, broken, caution, i -> "s" + i);

    assertThat(selection.trials())
        .containsExactly(new Trial("the rule", mended - broken, 600, kept));
    assertThat(selection.weights().models()).hasSize(kept ? 1 : 0);
    assertThat(selection.isSure()).isEqualTo(sure);
  }

  @Test
  void aGainForOneSpeakerIsNotSure() {
    assertThat(tried(60, 0, 1, i -> "s" + i / 60).isSure()).isFalse();
  }

  @Test
  void sharedTextIsReadSentencesAndNotCommonPhrases() {
    List<Example> samples = new ArrayList<>();
    for (String food : List.of("thai", "thai", "french", "cheap", "greek", "local")) {
      samples.add(examples.of("u", "i am looking for a " + food + " restaurant", "x"));
    }
    String read = "the ferry left harbour before dawn with nine passengers and one goat";
    samples.addAll(
        List.of(
            examples.of("u", read, "x"),
            examples.of("u", "yes", "x"),
            examples.of("u", "yes", "x"),
            examples.of("u", "so " + read, "x")));

    assertThat(SharedText.sources(samples, false)).containsExactly(0, 1, 2, 3, 4, 5, 6, 7, 8, 6);
  }

  private Selection tried(int mended, int broken, double caution, IntFunction<String> speaker) {
    PassDescription firstPass =
        WeightsFile.read(ByteInput.of("weights", "nbest 10\n".getBytes(UTF_8)), Path.of(""));
    PassDescription.Loader loader =
        model -> new WeightedModel(model.name(), model.instance(), model.weight().orElse(1));
    List<CrossValidation.Item> items = new ArrayList<>();
    for (int i = 0; i < 300; i++) {
      Example sample =
          examples
              .of(
                  "u" + i,
                  i < mended ? "a cat" : i < mended + broken ? "a cap" : "a dog",
                  i < mended + broken ? "a cap" : "a dog")
              .inGroup(speaker.apply(i));
      items.add(
          new CrossValidation.Item(
              sample.transcribed(),
              new WordChanges.Before(sample.reference(), sample.firstPass()),
              i % 2,
              loader));
    }
    Selection selection =
        new Selection(
            new CrossValidation(items, examples.counter, caution, 1, Log.SILENT),
            600,
            firstPass,
            Optional.empty(),
            Log.SILENT);
    ModelArgument rule =
        new ModelArgument(
            "rule", OptionalDouble.of(1), CorrectionModel.listing(Map.of(), Map.of("cap", "cat")));
    selection.tryRules(
        List.of(), surcharge -> new Selection.Candidate("the rule", rule, false), false);
    return selection;
  }
}
