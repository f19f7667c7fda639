package io.relattice.internal.tokenizer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relattice.error.RelatticeException;
import io.relattice.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TokenizerTest {
  private static final Path RECORDED = SharedData.inProject("neural/src/test/resources/tokenizers");

  @TempDir Path directory;

  @Test
  void agreesWithHuggingFace() throws IOException {
    String model = Files.readString(RECORDED.resolve("model.txt"));
    List<String[]> rows =
        Files.readAllLines(RECORDED.resolve("ids.tsv")).stream()
            .skip(1)
            .map(line -> line.split("\t", -1))
            .toList();
    String[] texts = rows.get(0);
    assertThat(rows).hasSizeGreaterThan(20);
    for (String[] row : rows.subList(1, rows.size())) {
      Tokenizer tokenizer = read("{" + row[1] + "\"model\": {" + row[0] + model + "}}");
      for (int i = 2; i < row.length; i++) {
        assertThat(
                Arrays.stream(tokenizer.encode(texts[i]))
                    .mapToObj(Integer::toString)
                    .collect(Collectors.joining(" ")))
            .as("%s%s on '%s'", row[0], row[1], texts[i])
            .isEqualTo(row[i]);
      }
    }
  }

  @Test
  void readsMergesAsPairsAndFindsTheStartToken() throws IOException {
    Tokenizer tokenizer =
        read(
            """
            \uFEFF{"post_processor": {"type": "Sequence", "processors": [{"type": "ByteLevel"},
               {"single": [{"SpecialToken": {"id": "<s>"}}], "special_tokens": {"<s>": {"ids": [9]}}}]},
             "model": {"vocab": {"a": 0, " ": 1, "a ": 2}, "merges": [["a", " "]]}}
            """);
    assertThat(tokenizer.encode("a a?")).containsExactly(2, 0, Tokenizer.NO_TOKEN);
    assertThat(tokenizer.startId()).contains(9);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{\"model\": {\"type\": \"Unigram\"}} | Unigram",
        "{\"model\": {\"vocab\": {\"a\": \"b\"}}} | expected a token id",
        "{\"model\": {\"vocab\": {\"a\": 0}, \"merges\": [\"a b\"]}} | merge 1: expected two"
            + " tokens",
        "{\"model\": {\"vocab\": {}}, \"normalizer\": {\"type\": \"Precompiled\"}} | Precompiled",
        "{\"model\": {\"vocab\": {}}, \"pre_tokenizer\": {\"type\": \"Split\", \"pattern\":"
            + " {\"Regex\": \"(\"}}} | the pattern"
      })
  void refusesWhatItCannotFollow(String json, String message) {
    assertThatThrownBy(() -> read(json))
        .isInstanceOf(RelatticeException.class)
        .hasMessageContainingAll("tokenizer.json", message);
  }

  private Tokenizer read(String json) throws IOException {
    return Tokenizer.read(Files.writeString(directory.resolve("tokenizer.json"), json));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      value = {
        "\\p{Han}+ 漢字",
        "[\\p{Hiragana}\\p{Katakana}]+ かナ",
        "\\p{^Han}+ a",
        "\\P{^Han}+ 漢字",
        "\\\\p\\{Han}|\\p{Lo} 漢"
      })
  void patternsNameScriptsAsOnigurumaDoes(String regex, String firstMatch) {
    assertThat(Splitter.compile(regex).matcher("a漢字かナ").results().findFirst().orElseThrow().group())
        .isEqualTo(firstMatch);
  }
}
