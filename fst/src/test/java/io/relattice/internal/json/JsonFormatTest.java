package io.relattice.internal.json;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.relattice.error.RelatticeException;
import io.relattice.internal.archive.FileFormats;
import io.relattice.internal.format.InputLayout;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.recording.Recording;
import io.relattice.lattice.Vocabulary;
import io.relattice.testing.LatticeFiles;
import io.relattice.testing.Mutations;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Samples have single quotes for double ones. */
class JsonFormatTest {
  static Stream<Arguments> layouts() {
    return Stream.of(
        arguments(
            "Vosk JSON, scores as log-probabilities",
            "{'alternatives': [{'confidence': 207, 'text': ' b'}, {'confidence': 210.5, 'text':"
                + " 'a'}]}",
            "u1: a -210.50, b -207.00"),
        arguments(
            "Vosk JSON, no scores",
            "{'partial': ''} {'text': ''} {'result': [{'conf': 0.5, 'start': 1, 'end': 2, 'word':"
                + " 'a'}], 'text': 'a'}{'partial': 'b'} {'result': [{'conf': 1, 'start': 3, 'end':"
                + " 4, 'word': 'b'}], 'text': 'b'} {'text': ''}",
            "u1: a[1.00-2.00] b[3.00-4.00] 0.00"),
        arguments(
            "Vosk JSON",
            "{'result': [{'start': 1, 'end': 2, 'word': 'a'}], 'text': 'a'} {'result': [{'start':"
                + " 1, 'end': 3, 'word': 'b'}], 'text': 'b'}",
            "1: a[1.00-2.00] 0.00; 2: b[1.00-3.00] 0.00"),
        arguments(
            "Whisper JSON, scores as log-probabilities",
            "{'text': ' Red, book.', 'segments': [{'id': 0, 'start': 0, 'end': 9, 'text': ' Red,"
                + " book.', 'avg_logprob': -0.25, 'words': [{'word': ' Red,', 'start': 0.5, 'end':"
                + " 1, 'probability': 0.9}, {'word': ' book.', 'start': 1.5, 'end': 2}]}]}",
            "u1: Red,[0.50-1.00] book.[1.50-2.00] 0.25"),
        arguments(
            "times spread over the words",
            "{'segments': [{'start': 0, 'end': 3, 'text': 'a bc'}, {'start': 5, 'end': 6, 'text':"
                + " 'd'}]}",
            "u1: a[0.00-1.00] bc[1.00-3.00] d[5.00-6.00] 0.00"),
        arguments(
            "Whisper JSON",
            "{'text': 'ab', 'segments': [{'text': 'a'}, {'text': 'b'}]}",
            "u1: ab 0.00"),
        arguments("", "{'text': '', 'segments': [], 'language': 'en'}", "u1: 0.00"),
        arguments(
            "whisper.cpp JSON",
            "{'systeminfo': 'x', 'result': {'language': 'en'}, 'transcription': [{'offsets':"
                + " {'from': 0, 'to': 900}, 'text': ' Rebook it', 'tokens': [{'text': '[_BEG_]',"
                + " 'offsets': {'from': 0, 'to': 0}}, {'text': ' Re', 'offsets': {'from': 100,"
                + " 'to': 200}},{'text': 'book', 'offsets': {'from': 200, 'to': 500}}, {'text': '"
                + " it', 'offsets': {'from': 600, 'to': 900}}]},{'offsets': {'from': 900, 'to':"
                + " 1000}, 'text': 'em'}]}",
            "u1: Rebook[0.10-0.50] item[0.60-1.00] 0.00"),
        arguments(
            "HyPoradise JSON, scores as log-probabilities",
            "[{'input': ['a', 'b'], 'output': 'c', 'score': [-2, -1]}, {'input': ['d'], 'output':"
                + " 'c', 'score': [-3]}]",
            "1: b 1.00, a 2.00; 2: d 3.00"),
        arguments(
            "HyPoradise JSON, no scores",
            "[{'id': 7, 'input': ['a', 'b', 'c'], 'output': 'c'}]",
            "7: a 0.00, b 0.69, c 1.10"),
        arguments(
            "mlm-scoring JSON",
            "{'x 1': {'hyp_10': {'score': -1, 'text': 'c'}, 'hyp_1': {'score': -1, 'text': 'a'},"
                + " 'hyp_2': {'score': -Infinity, 'text': 'b'}, 'ref': 'r'}}",
            "x_1: a 1.00, c 1.00"),
        arguments(
            "NeMo manifest",
            "{'audio_filepath': '/d/a.1.wav', 'text': 'ref', 'pred_text': 'a'}\n"
                + "{'audio_filepath': 'b.flac', 'offset': 1.5, 'pred_text': 'b', 'beams': [['b',"
                + " -1], ['c', -2]]}",
            "a.1: a 0.00; b-1.5: b 1.00, c 2.00"),
        arguments(
            "Google JSON, scores as confidences",
            "{'results': [{'alternatives': [{'transcript': 'a b', 'confidence': 0.5, 'words':"
                + " [{'endTime': '1s', 'word': 'a'},{'startTime': {'seconds': '1', 'nanos':"
                + " 500000000}, 'endTime': '2.500s', 'word': 'b'}]}, {'transcript': 'a c d',"
                + " 'confidence': 0}]},{'alternatives': [{}]}, {'alternatives': [{'transcript': '"
                + " e', 'confidence': 1, 'words': [{'startTime': '3s', 'endTime': '4s', 'word':"
                + " 'e'}]}]}]}",
            "u1: a[0.00-1.00] b[1.50-2.50] e[3.00-4.00] 0.69, a[0.00-1.00] c[1.50-2.00]"
                + " d[2.00-2.50] e[3.00-4.00] 1.39"),
        arguments("", "{}", "u1: 0.00"),
        arguments(
            "AWS JSON",
            "{'jobName': 'j', 'results': {'transcripts': [{'transcript': 'A.'}], 'items':"
                + " [{'start_time': '1.0', 'end_time': '2.0','alternatives': [{'confidence': '0.9',"
                + " 'content': 'A'}]}, {'alternatives': [{'confidence': '0.0', 'content':"
                + " '.'}]}]}}",
            "u1: A.[1.00-2.00] 0.00"),
        arguments(
            "AWS JSON, no scores",
            "{'jobName': 'j', 'results': {'transcripts': [], 'segments': [{'alternatives':"
                + " [{'transcript': 'a'}, {'transcript': 'b'}]}]}}\n"
                + "{'jobName': 'k', 'results': {'transcripts': [{'transcript': ''}], 'items': []}}",
            "j: a 0.00, b 0.69; k: 0.00"),
        arguments(
            "Azure JSON, scores as confidences",
            "{'Id': '0123456789abcdef0123456789abcdef', 'RecognitionStatus': 'Success', 'NBest':"
                + " [{'Confidence': 0.5, 'Lexical': 'two', 'Display': '2.','Words': [{'Word':"
                + " 'two', 'Offset': 5000000, 'Duration': 10000000}]}, {'Confidence': 0.25,"
                + " 'Lexical': 'to'}]}",
            "u1: two[0.50-1.50] 0.69, to[0.50-1.50] 1.39"),
        arguments(
            "Azure JSON",
            "{'RecognitionStatus': 'NoMatch', 'Offset': 0, 'Duration': 10}",
            "u1: 0.00"),
        arguments(
            "Azure JSON",
            "{'source': 'x', 'recognizedPhrases': [{'offsetInTicks': 1e7, 'durationInTicks': 1e7,"
                + " 'nBest': [{'confidence': 1, 'lexical': 'a'}]}]}",
            "u1: a[1.00-2.00] 0.00"),
        arguments("JSON transcripts", "{'a1': 'x y', 'a2': ''}", "a1: x y 0.00; a2: 0.00"),
        arguments("JSON lists", "{'a1': ['x', 'y']}", "a1: x 0.00, y 0.69"),
        arguments(
            "JSON lists, scores as costs",
            "{'version': 1, 'utterances': [{'id': 'a', 'nbest': [{'text': 'x', 'cost': 2}]}, {'id':"
                + " 'b', 'nbest': []}], 'count': 2}",
            "a: x 2.00; b:"),
        arguments(
            "JSON transcripts, scores as costs",
"""
{'id': 'a', 'rank': 1, 'text': 'x', 'cost': 1}
{'id': 'a', 'rank': 2, 'text': 'y', 'cost': 2}
{'id': 'a', 'rank': 1, 'text': 'z', 'cost': 3}
""",
            "a: x 1.00, y 2.00; a: z 3.00"));
  }

  @ParameterizedTest
  @MethodSource("layouts")
  void findsTheLayout(String description, String json, String expected) {
    RecordingReader reader = open(json, "");
    assertThat(LatticeFiles.show(reader)).isEqualTo(expected);
    assertThat(reader.description()).contains(description);
  }

  @ParameterizedTest
  @MethodSource("layouts")
  void damageGivesAMessage(String description, String json, String expected) {
    Mutations.assertHandled(bytes(json), 150, LatticeFiles::parse);
  }

  @Test
  void optionsNameTheFieldsOfAnotherLayout() {
    String json = "[{'meta': {'n': 'a'}, 'out': [{'s': 'x', 'p': 0.25}, {'s': 'y', 'p': 0.5}]}]";
    assertThat(LatticeFiles.show(open(json, "id=meta.n,list=out,text=s,confidence=p")))
        .isEqualTo("a: y 0.69, x 1.39");
    assertThatThrownBy(() -> open(json, "list=out,text=s,cost=q").next())
        .hasMessageContaining("no score in the field 'q'");
    assertThatThrownBy(() -> open(json, "list=out").next())
        .hasMessageContaining("expected text in the field 'text'");
    assertThatThrownBy(() -> open(json, "score=p")).hasMessageContaining("logprob, confidence");
    assertThatThrownBy(() -> open(json, "").next())
        .hasMessageContainingAll("no known layout", "meta", "--fields");
  }

  @Test
  void keepsRanksConfidencesAndAManifestsOtherFields() {
    Recording recording =
        requireNonNull(
            open(
                    "{'audio_filepath': 'a.wav', 'duration': 1.50, 'x': [null], 'text': 'r',"
                        + " 'beams': [['b', -2], ['c', -1]]}",
                    "")
                .next());
    assertThat(Json.of(recording.manifest()))
        .isEqualTo(
            "{'audio_filepath': 'a.wav', 'duration': 1.50, 'x': [null], 'text': 'r'}"
                .replace('\'', '"'));
    assertThat(requireNonNull(recording.utterance().list()).rows())
        .map(row -> row.rank() + " " + row.graphCost())
        .containsExactly("1 2.0", "2 1.0");
    Recording vosk =
        requireNonNull(
            open("{'result': [{'conf': 0.5, 'start': 1, 'end': 2, 'word': 'a'}], 'text': 'a'}", "")
                .next());
    assertThat(requireNonNull(vosk.utterance().list()).rows().get(0).confidences())
        .containsExactly(0.5f);
  }

  @Test
  void whisperCppMaySplitACharacterBetweenTokens() {
    String json =
        "{'systeminfo': '', 'transcription': [{'text': ' \u00c3\u00a9', 'tokens': [{'text': '"
            + " \u00c3'}, {'text': '\u00a9'}]}]}";
    assertThat(
            LatticeFiles.costs(
                LatticeFiles.parse(json.replace('\'', '"').getBytes(ISO_8859_1)).get(0).lattice()))
        .containsOnlyKeys(List.of("\u00e9"));
  }

  @Test
  void aMapOfIdsIsStreamed() {
    String entries =
        IntStream.range(0, 200).mapToObj(i -> "'u" + i + "': 'a'").collect(Collectors.joining(","));
    RecordingReader reader = open("{" + entries + ", 'cut", "");
    assertThat(requireNonNull(reader.next()).id()).isEqualTo("u0");
    assertThatThrownBy(() -> LatticeFiles.show(reader)).hasMessageContaining("truncated");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      value = {
        "{'audio_filepath': 'a.wav', 'text': 'r'}; manifest without predictions",
        "[{'input': ['a', 'b'], 'score': [1]}]; 1 score for 2 hypotheses",
        "{'name': 'x', 'version': 'one'}; no known layout",
        "{'a1': [1, 2]}; expected text",
        "[1, 2]; no known layout",
        "{'RecognitionStatus': 'Error'}; NBest",
        "[{'input': ['a', 'b'], 'score': [null, -1]}]; a score for each",
        "[{'input': ['a'], 'score': [NaN]}]; expected a score",
        "{'id': 'a', 'text': 'b'} oops; line 1, column",
        "[{'id': 'a', 'text': 'b'}; truncated"
      })
  void namesWhatIsWrong(String json, String message) {
    assertThatThrownBy(() -> LatticeFiles.show(open(json, "")))
        .isInstanceOf(RelatticeException.class)
        .hasMessageContainingAll("u1.json", message);
  }

  @Test
  void refusesDeepNesting() {
    assertThatThrownBy(() -> open("{'a': ".repeat(100_000), "").next())
        .isInstanceOf(RelatticeException.class)
        .hasMessageContainingAll("limit", "nesting");
    assertThatThrownBy(() -> open("[".repeat(100_000), "").next()).hasMessageContaining("nesting");
  }

  private static byte[] bytes(String json) {
    return json.replace('\'', '"').getBytes(UTF_8);
  }

  private static RecordingReader open(String json, String fields) {
    return FileFormats.open(
        ByteInput.of("dir/u1.json", bytes(json)),
        ReadOptions.of(new Vocabulary()).with(new InputLayout("", fields, null, 0)));
  }
}
