package io.relattice.internal.archive;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.json.Json;
import io.relattice.internal.search.BestPath;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.Utterance;
import io.relattice.lattice.Vocabulary;
import io.relattice.testing.LatticeFiles;
import io.relattice.testing.SharedData;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The lists of calls/dev, rewritten as other recognizers write theirs, have the same best paths.
 */
class CallsInEveryLayoutTest {
  private record Row(String text, double cost) {}

  private interface Layout {
    String write(String id, List<Row> rows);
  }

  static Stream<Arguments> layouts() {
    return Stream.of(
        json(
            "Vosk",
            (id, rows) ->
                Map.of(
                    "id",
                    id,
                    "alternatives",
                    each(rows, row -> Map.of("text", row.text, "confidence", -row.cost)))),
        json(
            "HyPoradise",
            (id, rows) ->
                List.of(
                    Map.of(
                        "id",
                        id,
                        "input",
                        each(rows, Row::text),
                        "score",
                        each(rows, row -> -row.cost)))),
        json(
            "mlm-scoring",
            (id, rows) ->
                Map.of(
                    id,
                    IntStream.range(0, rows.size())
                        .boxed()
                        .collect(
                            Collectors.toMap(
                                i -> "hyp_" + (i + 1),
                                i ->
                                    Map.of(
                                        "text", rows.get(i).text, "score", -rows.get(i).cost))))),
        json(
            "NeMo",
            (id, rows) ->
                Map.of(
                    "audio_filepath",
                    id + ".wav",
                    "beams",
                    each(rows, row -> List.of(row.text, -row.cost)))),
        json(
            "Google",
            (id, rows) ->
                Map.of(
                    "id",
                    id,
                    "results",
                    List.of(
                        Map.of(
                            "alternatives",
                            each(
                                rows,
                                row ->
                                    Map.of(
                                        "transcript",
                                        row.text,
                                        "confidence",
                                        Math.exp(-row.cost))))))),
        json(
            "AWS",
            (id, rows) ->
                Map.of(
                    "jobName",
                    id,
                    "results",
                    Map.of(
                        "segments",
                        List.of(
                            Map.of(
                                "alternatives",
                                each(rows, row -> Map.of("transcript", row.text))))))),
        json(
            "Azure",
            (id, rows) ->
                Map.of(
                    "Id",
                    id,
                    "NBest",
                    each(
                        rows,
                        row -> Map.of("Lexical", row.text, "Confidence", Math.exp(-row.cost))))),
        lines("moses", (id, row) -> id + " ||| " + row.text + " ||| f= 0 ||| " + -row.cost),
        lines(
            "srilm-nbest",
            (id, row) ->
                -row.cost
                    + " 0 "
                    + (row.text.isEmpty() ? 0 : row.text.split(" ", -1).length)
                    + " "
                    + row.text),
        lines("transcripts", (id, row) -> id + " " + row.text));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("layouts")
  void hasTheBestPathsOfTheTable(String name, Layout layout) {
    Vocabulary words = new Vocabulary();
    List<Utterance> tables = LatticeFiles.read(words, SharedData.path("calls/dev/nbest.tsv.gz"));
    List<Utterance> rewritten = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    for (Utterance table : tables) {
      text.append(
          layout.write(
              table.id(),
              each(
                  requireNonNull(table.list()).rows(),
                  row -> new Row(String.join(" ", words.words(row.wordIds())), row.graphCost()))));
      // SRILM has a file for each utterance.
      if (name.equals("srilm-nbest") || table.equals(tables.get(tables.size() - 1))) {
        try (RecordingReader reader =
            FileFormats.open(
                ByteInput.of(table.id(), text.toString().getBytes(UTF_8)), ReadOptions.of(words))) {
          reader.toList().forEach(recording -> rewritten.add(recording.utterance()));
        }
        text.setLength(0);
      }
    }
    assertThat(each(rewritten, CallsInEveryLayoutTest::best))
        .isEqualTo(each(tables, CallsInEveryLayoutTest::best));
  }

  private static String best(Utterance utterance) {
    return utterance.id()
        + Arrays.toString(
            BestPath.of(utterance.lattice(), new CostScales(1, 0)).orElseThrow().wordIds());
  }

  private static Arguments json(String name, BiFunction<String, List<Row>, Object> value) {
    return arguments(name, (Layout) (id, rows) -> Json.of(value.apply(id, rows)));
  }

  private static Arguments lines(String name, BiFunction<String, Row, String> line) {
    return arguments(
        name,
        (Layout) (id, rows) -> String.join("\n", each(rows, row -> line.apply(id, row))) + "\n");
  }

  private static <T, R> List<R> each(List<T> rows, Function<T, R> value) {
    return rows.stream().map(value).toList();
  }
}
