package io.relattice.internal.lm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.relattice.internal.capability.ExportOptions;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Log;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class CarpaWriterTest {
  private static final Map<Integer, String> LABELS =
      Map.of(1, "d", 2, "b", 3, "other", 4, "a", 7, "c", 8, "<s>", 9, "</s>");

  @Property(tries = 200, seed = "1")
  void keepsTheCostsOfTheTablesWords(
      @ForAll long seed, @ForAll boolean lacksAWord, @ForAll boolean overflows) {
    SplittableRandom random = new SplittableRandom(seed);
    NaiveBackoff naive = NaiveBackoff.random(random, false);
    Map<Integer, String> labels = new HashMap<>(LABELS);
    labels.remove(lacksAWord ? 2 : 0);
    Vocabulary table = Vocabulary.of(labels);
    List<String> warnings = new ArrayList<>();
    BackoffModel model = naive.compiled();
    ByteOutput file = new ByteOutput();
    ExportOptions options = new ExportOptions(table, 1, Log.warningsTo(warnings::add));
    new CarpaWriter(model, options, overflows ? 30 : 1000, file).write(model, Log.SILENT);

    BackoffModel again = CarpaReader.read(ByteInput.of("G.carpa", file.toByteArray()), table);
    for (int i = 0; i < 20; i++) {
      List<String> sentence =
          NaiveBackoff.sentence(random).stream().filter(labels::containsValue).toList();
      assertThat(NaiveBackoff.costIn(again, sentence))
          .isCloseTo(naive.cost(sentence), within(2e-4));
    }
    assertThat(warnings).hasSize(lacksAWord ? 1 : 0);
  }

  @Test
  void keepsAnUnknownWordThatTheTableLacks() {
    BackoffModel model =
        NaiveBackoff.read(ArpaReaderTest.PLAIN.replace("\tb", "\t<unk>"), Log.SILENT);
    Vocabulary table = Vocabulary.of(LABELS);
    BackoffModel again =
        CarpaReader.read(NaiveBackoff.exported(model, "carpa", table, Log.SILENT), table);
    assertThat(NaiveBackoff.costIn(again, List.of("a", "other")))
        .isCloseTo(ArpaReaderTest.COST_OF_A_B, within(1e-5));
  }

  @Test
  void needsATableWithTheSentenceMarks() {
    BackoffModel model = NaiveBackoff.read(ArpaReaderTest.PLAIN, Log.SILENT);
    assertThatThrownBy(() -> NaiveBackoff.exported(model, "carpa"))
        .hasMessageContainingAll("--words", "<s>");
  }
}
