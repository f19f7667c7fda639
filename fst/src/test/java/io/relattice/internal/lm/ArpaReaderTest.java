package io.relattice.internal.lm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.SymbolTables;
import io.relattice.internal.log.Log;
import io.relattice.testing.Mutations;
import io.relattice.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArpaReaderTest {
  static final String PLAIN =
      """
      \\data\\
      ngram 1=4
      ngram 2=2

      \\1-grams:
      -99\t<s>\t-0.5
      -1\t</s>
      -0.5\ta\t-0.25
      -0.75\tb\t-0.125

      \\2-grams:
      -0.2\t<s> a
      -0.3\tb </s>

      \\end\\
      """;
  static final double COST_OF_A_B = (0.2 + 0.25 + 0.75 + 0.3) * Math.log(10);

  private final List<String> warnings = new ArrayList<>();
  private final Log log =
      new Log() {
        @Override
        public void note(String message) {}

        @Override
        public void warn(String message) {
          warnings.add(message);
        }
      };

  static Stream<String> ordinary() {
    return Stream.of(
        "The data starts at\n\\data\\\nngram 1=nr\n\\1-grams:\np w\n\\end\\\n\n" + PLAIN,
        PLAIN.replace("ngram 1=4", "ngram  1 =     4 "),
        PLAIN.replace("\t", "  "),
        PLAIN.replace("\n", "\r\n"),
        "\uFEFF" + PLAIN.replace("\n\n", "\n").strip(),
        PLAIN.replace("s>", "S>"),
        PLAIN.replace("-0.25", "-2.5e-01"),
        PLAIN.replace("<s> a", "<s> a\t-3"),
        PLAIN.replace("2=2", "2=2\nngram 3=0"),
        PLAIN.replace("2=2", "2=2\nngram 3=0").replace("\\end", "\\3-grams:\n\n\\end"),
        PLAIN.replace("2=2", "2=3").replace("-0.3", "-1 </s> <s>\n-0.3"),
        PLAIN.replace("\\2-grams", "\f\n\\2-grams") + "\u001a",
        PLAIN + "Anything may follow.\n");
  }

  @ParameterizedTest
  @MethodSource("ordinary")
  void readsOrdinaryVariantsWithoutWarning(String text) {
    assertThat(ArpaReader.matches(text.replace("\uFEFF", ""))).isTrue();
    assertThat(NaiveBackoff.costIn(NaiveBackoff.read(text, log), List.of("a", "b")))
        .isCloseTo(COST_OF_A_B, within(1e-5));
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2=2|2=2000000000|the header counts 2,000,000,000 2-grams, but the file has 2",
        "\\end\\|''|lacks the last line",
        "-0.3\tb </s>|-0.3 <s> a|1 repeated n-gram",
        "-0.3\tb </s>|0.3 b </s>|probability above 1",
        "b </s>|b zebra|without a unigram",
        "-99\t<s>|-99 c|no unigram <s>",
        "-1\t</s>|-1 c|no unigram </s>"
      })
  void warnsOfDefectsThatItCanLiveWith(String from, String to, String warning) {
    NaiveBackoff.read(PLAIN.replace(from, to), log);
    assertThat(warnings).singleElement().asString().contains("test.arpa", warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\\data\\|data|no line \\data\\",
        "1=4|1=four|line 2",
        "ngram 2=2|ngram 3=2|expected \"ngram 2=COUNT\"",
        "ngram 2=2|''|no count for the 2-grams",
        "\\2-grams:|\\1-grams:|expected \\2-grams:",
        "-0.2\t<s> a|-0.2 a|line 12",
        "-0.2\t<s> a|-0.2 <s> a b|a back-off weight",
        "-0.3|nan|a log probability",
        "-0.3|inf|a log probability",
        "\\data\\|iARPA|compile-lm",
        "\\data\\|SRILM_BINARY_NGRAM_002|SRILM"
      })
  void namesOtherDefects(String from, String to, String message) {
    assertThatThrownBy(() -> NaiveBackoff.read(PLAIN.replace(from, to), log))
        .isInstanceOf(RelatticeException.class)
        .hasMessageContainingAll("test.arpa", message);
  }

  @Test
  void noticesEveryCutBeforeTheLastNgramEnds() {
    for (int length = 0; length <= PLAIN.indexOf("\n\n\\end"); length++) {
      String cut = PLAIN.substring(0, length);
      assertThatThrownBy(() -> NaiveBackoff.read(cut, log), cut)
          .isInstanceOf(RelatticeException.class);
    }
  }

  @Test
  void handlesMutants() {
    Mutations.assertHandled(
        PLAIN.getBytes(UTF_8),
        1000,
        bytes ->
            NaiveBackoff.exported(
                ArpaReader.read(ByteInput.of("mutant", bytes), 1, Log.SILENT), "arpa"));
  }

  @Test
  void readsOtherToolkitsFiles() throws IOException {
    try (Stream<Path> files = Files.list(SharedData.path("wild/arpa"))) {
      for (Path file : files.toList()) {
        try (ByteInput input = ByteInput.open(file)) {
          byte[] text = input.head(1 << 20);
          NaiveBackoff truth = NaiveBackoff.parse(new String(text, UTF_8));
          BackoffModel model = ArpaReader.read(input, 2, log);
          // Each n-gram's words as a sentence, forwards and backwards, reach all of the model.
          for (List<String> ngram : truth.log10Probs.keySet()) {
            List<String> sentence = new ArrayList<>(ngram);
            sentence.removeAll(List.of("<s>", "</s>"));
            sentence.removeIf(word -> model.wordId(word) == BackoffModel.UNKNOWN_WORD);
            for (int turn = 0; turn < 2; turn++) {
              assertThat(NaiveBackoff.costIn(model, sentence))
                  .as("%s in %s", sentence, file)
                  .isCloseTo(truth.cost(sentence), within(1e-4));
              Collections.reverse(sentence);
            }
          }
        }
      }
    }
    assertThat(warnings).singleElement().asString().contains("missing_bos", "no unigram <s>");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\f", "\u000b", "\u001f", "x\u0001y", "\u0085", "\u00a0"})
  void onlySpacesAndTabsPartFields(String word) {
    BackoffModel model = NaiveBackoff.read(PLAIN.replace("\tb", "\t" + word), log);
    BackoffModel again = ArpaReader.read(NaiveBackoff.exported(model, "arpa"), 1, log);
    assertThat(NaiveBackoff.costIn(again, List.of("a", word))).isCloseTo(COST_OF_A_B, within(1e-5));
    assertThat(warnings).isEmpty();
    assertThat(SymbolTables.read(ByteInput.of("words.txt", (word + " 7\n").getBytes(UTF_8))))
        .containsEntry(7, word);
  }
}
