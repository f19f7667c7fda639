package io.relattice.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.log.Log;
import io.relattice.lattice.Vocabulary;
import io.relattice.testing.LatticeFiles;
import io.relattice.testing.Mutations;
import io.relattice.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Speakers, channels, spaces and faults. Samples in the code have single quotes for double ones.
 */
class JsonLayoutsTest {
  private final List<String> warnings = new ArrayList<>();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          whisperx        | u1 <S0> Red kites, café. <S1> Blue boats sail. <S0> Old road?
          google-speakers | u1 <1> Red kites, café. <2> Blue boats sail. <1> Old road?
          google-channels | u1-1 <> Red kites, café. <> Old road?; u1-2 <> Blue boats sail.
          aws-speakers    | u1 <spk_0> Red kites, café. <spk_1> Blue boats sail. <spk_0> Old road?
          aws-channels    | u1-ch_0 <> Red kites, café. Old road?; u1-ch_1 <> Blue boats sail.
          azure-batch     | u1-0 <1> red kites café <1> old road; u1-1 <1> blue boats sail
          azure-stream    | u1 <Guest-0> red kites café <Guest-1> blue boats sail <Guest-0> old road
          azure-fast      | u1 <0> Red kites, café. <1> Blue boats sail. <0> Old road?
          deepgram        | u1 <0> Red kites, café. <1> Blue boats sail. <0> Old road?
          assemblyai      | u1 <A> Red kites, café. <B> Blue boats sail. <A> Old road?
          speechmatics    | u1 <S0> Red kites, café. <S1> Blue boats sail. <S0> Old road?
          rev-ai          | u1 <0> Red kites, café. <1> Blue boats sail. <0> Old road?
          watson          | u1 <0> red kites café <1> blue boats sail <0> old road
          """)
  void keepsSpeakersAndChannelsApart(String name, String expected) throws IOException {
    String json =
        Files.readString(
            SharedData.inProject("fst/src/test/resources/json").resolve(name + ".json"));
    assertThat(turns(json)).isEqualTo(expected);
    assertThat(warnings).isEmpty();
    Mutations.assertHandled(json.getBytes(UTF_8), 150, LatticeFiles::parse);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'segments': [{'text': ' a.'}, {'text': 'B c'}, {'text': 'd'}]} | u1 <> a. <> B c <> d
          {'segments': [{'text': ' a'}, {'text': ' co'}, {'text': '-op b'}]} | u1 <> a <> co-op <> b
          {'segments': [{'speaker': 'A', 'text': 'a 42 b', 'words': [{'word': 'a', 'speaker': 'A'}, {'word': '42'}, {'word': 'b', 'speaker': 'B'}]}]} | u1 <A> a 42 <B> b
          {'systeminfo': '', 'transcription': [{'text': ' a', 'speaker_turn_next': true}, {'text': ' b', 'speaker_turn_next': false}]} | u1 <turn-1> a <turn-2> b
          [{'start': 0, 'end': 1, 'text': 'a'}, {'start': 1, 'end': 2, 'text': 'b'}] | u1 <> a <> b
          [{'id': 5, 'start': 0, 'end': 1, 'text': 'a'}, {'id': 6, 'start': 0, 'end': 2, 'text': 'b'}] | 5 <> a; 6 <> b
          [{'id': 'x', 'start': 0, 'end': 1, 'text': 'a'}, {'id': 'y', 'start': 1, 'end': 2, 'text': 'b'}] | x <> a; y <> b
          {'results': {'channels': [{'alternatives': [{'transcript': 'a'}]}, {'alternatives': [{'transcript': 'b'}]}]}} | u1-0 <> a; u1-1 <> b
          {'results': [{'channel': 'x', 'alternatives': [{'content': '北'}]}, {'channel': 'y', 'alternatives': [{'content': 'b'}]}, {'channel': 'x', 'alternatives': [{'content': '京'}]}]} | u1-x <> 北京; u1-y <> b
          {'recognizedPhrases': [{'nBest': [{'lexical': '', 'display': 'A.'}]}]} | u1 <> A.
          {'id': 'a', 'x': [1,2], 'y': -1,5, 'text': 'at: 1,5'} | a <> at: 1,5
          """)
  void findsSegmentsAndTheSpacesBetweenThem(String json, String expected) {
    assertThat(turns(json)).isEqualTo(expected);
    assertThat(warnings).isEmpty();
  }

  @Test
  void cutsEveryAlternativeWhereTheSpeakerChanges() {
    assertThat(
            LatticeFiles.show(
                open(
                    "{'alternatives': [{'transcript': 'a b', 'words': [{'word': 'a', 'speakerTag':"
                        + " 1}, {'word': 'b', 'speakerTag': 2}]}, {'transcript': 'a c'}]}")))
        .isEqualTo("u1: a b 0.00, a c 0.69, a b 0.69, a c 1.39");
  }

  @ParameterizedTest
  @CsvSource({"1, 99", "99, 2", "98, 99", "-50, 2", "1, 1e12", "'\"soon\"', 2"})
  void aBadTimeIsTakenFromItsNeighbours(String start, String end) {
    String json =
        "{'segments': [{'start': 0, 'end': 1, 'text': 'a'}, {'start': %s, 'end': %s, 'text': 'b'}, {'start': 2, 'end': 3, 'text': 'c'}]}"
            .formatted(start, end);
    assertThat(LatticeFiles.show(open(json)))
        .isEqualTo("u1: a[0.00-1.00] b[1.00-2.00] c[2.00-3.00] 0.00");
    assertThat(warnings).singleElement().asString().contains("u1.json", "times");
  }

  @Test
  void saysWhenItDoesNotAccountForTheText() {
    assertThat(turns("{'text': 'a b', 'segments': [{'text': 'a'}]}")).isEqualTo("u1 <> a");
    assertThat(turns("{'text': '', 'words': [{'word': 'a'}]}")).isEqualTo("u1");
    assertThat(warnings).hasSize(2).first().asString().contains("differ from the full text");
    assertThatThrownBy(() -> turns("{'results': [{'alternatives': [{'sentence': 'a b'}]}]}"))
        .hasMessageContainingAll("no words", "'a b'", "'sentence'");
    assertThatThrownBy(() -> turns("{'combinedPhrases': [{'text': 'a'}], 'phrases': []}"))
        .hasMessageContaining("no words");
  }

  private String turns(String json) {
    return open(json).toList().stream()
        .map(
            recording ->
                recording.id()
                    + recording.segments().stream()
                        .filter(segment -> segment.bestWordIds(1).length > 0)
                        .map(
                            segment ->
                                " <"
                                    + segment.place().speaker()
                                    + "> "
                                    + String.join(
                                        " ", recording.words().words(segment.bestWordIds(1))))
                        .collect(Collectors.joining()))
        .collect(Collectors.joining("; "));
  }

  private RecordingReader open(String json) {
    return new JsonFormat()
        .read(
            ByteInput.of("u1.json", json.replace('\'', '"').getBytes(UTF_8)),
            new ReadOptions(
                new Vocabulary(),
                ReadOptions.DEFAULT_FILLERS,
                true,
                false,
                UTF_8,
                Log.warningsTo(warnings::add)));
  }
}
