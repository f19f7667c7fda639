package io.relattice.internal.lm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Log;
import io.relattice.internal.openfst.FlatFst;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.Vocabulary;
import io.relattice.testing.Mutations;
import io.relattice.testing.SharedData;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class FstModelReaderTest {
  private static final String SPELLED =
      """
      1 2 a a 1
      1 0 #0 <eps> 0.5
      0 2 a a 2
      0 3 b b 3
      0 4
      2 0 #0 <eps> 0.25
      3 0 #0 <eps> 8
      3 0.125
      """;
  private static final String NUMBERED =
      SPELLED.replace("a a", "1 1").replace("b b", "2 2").replace("#0 <eps>", "3 0");
  private static final Vocabulary TABLE =
      Vocabulary.of(Map.of(0, "<eps>", 1, "a", 2, "b", 3, "#0"));

  private static BackoffModel read(String text, Vocabulary table) {
    return FstModelReader.read(ByteInput.of("G.txt", text.getBytes(UTF_8)), table);
  }

  static Stream<String> forms() {
    return Stream.of(
        SPELLED,
        NUMBERED,
        // A lookahead graph's Gr.fst, whose input labels are renumbered.
        SPELLED.replace("a a", "2 1").replace("b b", "3 2").replace("#0 <eps>", "1 0"),
        SPELLED.replace("a a", "7 1").replace("b b", "1 2").replace("#0 <eps>", "9 3"),
        SPELLED.replace("#0", "<eps>"),
        SPELLED.replace("<eps>", "#0"),
        NUMBERED.replace("3 0 0.", "3 3 0."),
        "9 1 <s> <s>\n"
            + SPELLED
                .replace("0 4\n", "0 8 </s> </s> 4\n")
                .replace("3 0.125", "3 8 </s> </s> 0.125\n8"),
        "9 1 <eps> <eps>\n" + SPELLED.replace("3 0.125", "3 8 <eps> <eps> 0.125\n8"));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void readsEachWayOfWritingTheSameModel(String text) {
    BackoffModel model = read(text, TABLE);
    assertThat(NaiveBackoff.costIn(model, List.of("a", "b"))).isEqualTo(1 + 0.25 + 3 + 0.125);
    assertThat(NaiveBackoff.costIn(model, List.of("b", "a"))).isEqualTo(0.5 + 3 + 8 + 2 + 0.25 + 4);
  }

  @Test
  void idsStayIdsWithoutATable() {
    assertThat(NaiveBackoff.costIn(read(NUMBERED, new Vocabulary()), List.of("1", "2")))
        .isEqualTo(4.375);
  }

  @Test
  void noticesAnotherSystemsTable() {
    for (Map<Integer, String> table :
        List.of(Map.of(1, "a", 3, "#0"), Map.of(1, "a", 2, "b", 3, "c", 4, "#0"))) {
      assertThatThrownBy(() -> read(NUMBERED, Vocabulary.of(table)))
          .hasMessageContainingAll("G.txt", "words.txt from another system");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0 0 a a 1, two arcs for 'a'",
    "2 3 <eps> <eps> 1, two back-off",
    "0 2 #0 <eps> 1, cycle",
    "2 3 a b 1, transducer"
  })
  void refusesOtherMachines(String arc, String message) {
    assertThatThrownBy(() -> read(SPELLED + arc + "\n", TABLE))
        .isInstanceOf(RelatticeException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aGrammarRulesSentencesOutAndHasNoArpaForm() {
    BackoffModel grammar = read("0 1 a a 1\n1 0 b b 2\n0\n", TABLE);
    assertThat(NaiveBackoff.costIn(grammar, List.of("a", "b"))).isEqualTo(3);
    assertThat(NaiveBackoff.costIn(grammar, List.of("b", "a"))).isInfinite();
    assertThatThrownBy(() -> NaiveBackoff.exported(grammar, "arpa"))
        .hasMessageContaining("not n-gram histories");
  }

  @Test
  void handlesMutants() {
    ByteOutput binary = new ByteOutput();
    read(SPELLED, TABLE).export("openfst", binary);
    for (byte[] valid : List.of(binary.toByteArray(), NUMBERED.getBytes(UTF_8))) {
      Mutations.assertHandled(
          valid,
          300,
          bytes ->
              NaiveBackoff.exported(
                  FstModelReader.read(ByteInput.of("mutant", bytes), TABLE), "arpa"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"G.fst", "G.txt"})
  void agreesWithTheArpaFileThatKaldiMadeItFrom(String name) {
    Path directory = SharedData.path("wild/indonesian");
    try (ByteInput fst = ByteInput.open(directory.resolve(name));
        ByteInput arpa = ByteInput.open(directory.resolve("lm.arpa"))) {
      BackoffModel model =
          FstModelReader.read(fst, Vocabulary.read(directory.resolve("words.txt")));
      BackoffModel truth = ArpaReader.read(arpa, 1, Log.SILENT);
      SplittableRandom random = new SplittableRandom(1);
      for (int i = 0; i < 2000; i++) {
        List<String> sentence =
            truth
                .words()
                .words(random.ints(4, ModelWords.FIRST_WORD, truth.words().size()).toArray());
        assertThat(NaiveBackoff.costIn(model, sentence))
            .isCloseTo(NaiveBackoff.costIn(truth, sentence), within(1e-4));
      }
    }
  }

  @Test
  void aBigramWithoutBackoffIsAModelAndALatticeIsNot() {
    String bigram = "0 1 a a 1\n0 2 b b 1\n1 2 b b 1\n2 1 a a 1\n2\n";
    assertThat(FstModelReader.hasCycle(machine(bigram))).isTrue();
    assertThat(read(bigram, TABLE).order()).isEqualTo(2);
    assertThat(FstModelReader.hasCycle(machine(bigram.replace("2 1 a a 1\n", "")))).isFalse();
  }

  private static FlatFst machine(String text) {
    return FlatFst.read(ByteInput.of("G.txt", text.getBytes(UTF_8)));
  }

  @Test
  void anExportHasSymbolsOnlyIfTheTableLacksSome() {
    List<String> warnings = new ArrayList<>();
    BackoffModel model = read(SPELLED + "0 0 <unk> <unk> 7\n", TABLE);
    Vocabulary covering = Vocabulary.of(Map.of(4, "a", 2, "b", 3, "#0", 1, "<UNK>"));
    FlatFst bare =
        FlatFst.read(
            NaiveBackoff.exported(model, "openfst", covering, Log.warningsTo(warnings::add)));
    assertThat(bare.inputSymbols()).isEmpty();
    assertThat(bare.outputSymbols()).isEmpty();
    assertThat(NaiveBackoff.costIn(FstModelReader.of("G", bare, covering), List.of("a", "zebra")))
        .isEqualTo(1 + 0.25 + 7 + 4);
    assertThat(warnings).isEmpty();

    FlatFst named =
        FlatFst.read(NaiveBackoff.exported(model, "openfst", TABLE, Log.warningsTo(warnings::add)));
    assertThat(named.inputSymbols()).isPresent();
    assertThat(warnings).singleElement().asString().contains("1 symbol", "<unk>");
  }
}
