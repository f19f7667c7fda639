package io.relattice.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.relattice.internal.format.InputLayout;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.TimedText;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.log.Log;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.WordEdit;
import io.relattice.lattice.Vocabulary;
import io.relattice.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Samples in the code have single quotes for double ones. */
class JsonEditorTest {
  private static final List<String> NEW_WORDS =
      List.of(
          "Postgres",
          "zoë",
          "\"quoted\"",
          "back\\slash",
          "Ёлка,",
          "it's",
          "end.",
          "7-Eleven",
          "𝒳");
  private static final String AWS_ITEMS = "results.items.*.alternatives.0.content";

  /**
   * A file of {@code src/test/resources/json}.
   *
   * @param copies paths that each lead to all its words
   * @param others paths to further values that edits may change
   */
  private record Sample(String name, String copies, String others) {
    String text() throws IOException {
      return Files.readString(SharedData.inProject("fst/src/test/resources/json").resolve(name));
    }

    String fields() {
      return name.equals("fields.json")
          ? "id=name,parts=turns,speaker=who,text=said,words=at,word=w,start=t,duration=d"
          : "";
    }
  }

  private static final List<Sample> SAMPLES =
      List.of(
          new Sample("whisper.json", "text segments.*.text segments.*.words.*.word", ""),
          new Sample("openai.json", "text segments.*.text words.*.word", ""),
          new Sample(
              "whisperx.json", "segments.*.text segments.*.words.*.word word_segments.*.word", ""),
          new Sample("faster-whisper.jsonl", "text", ""),
          new Sample("chunks.json", "text chunks.*.text", ""),
          new Sample("whisper-cpp.json", "transcription.*.text transcription.*.tokens.*.text", ""),
          new Sample("vosk.json", "text result.*.word", ""),
          new Sample(
              "vosk-alternatives.json", "alternatives.1.text alternatives.1.result.*.word", ""),
          new Sample(
              "google-speakers.json",
              "results.*.alternatives.0.transcript results.3.alternatives.0.words.*.word",
              "results.*.alternatives.0.words.*.word"),
          new Sample(
              "google-channels.json",
              "results.*.alternatives.0.transcript results.*.alternatives.0.words.*.word",
              ""),
          new Sample(
              "aws-speakers.json",
              AWS_ITEMS + " results.transcripts.0.transcript results.audio_segments.*.transcript",
              ""),
          new Sample(
              "aws-channels.json",
              AWS_ITEMS
                  + " results.transcripts.0.transcript"
                  + " results.channel_labels.channels.*.items.*.alternatives.0.content",
              ""),
          new Sample(
              "azure-batch.json",
              "combinedRecognizedPhrases.*.lexical combinedRecognizedPhrases.*.itn"
                  + " combinedRecognizedPhrases.*.display recognizedPhrases.*.nBest.0.lexical"
                  + " recognizedPhrases.*.nBest.0.itn recognizedPhrases.*.nBest.0.display"
                  + " recognizedPhrases.*.nBest.0.words.*.word",
              ""),
          new Sample(
              "azure-stream.json",
              "DisplayText NBest.0.Lexical NBest.0.Display NBest.0.Words.*.Word",
              ""),
          new Sample(
              "azure-fast.json",
              "combinedPhrases.0.text phrases.*.text phrases.*.words.*.text",
              ""),
          new Sample(
              "deepgram.json",
              "results.channels.0.alternatives.0.transcript"
                  + " results.channels.0.alternatives.0.words.*.word"
                  + " results.channels.0.alternatives.0.paragraphs.transcript"
                  + " results.channels.0.alternatives.0.paragraphs.paragraphs.*.sentences.*.text"
                  + " results.utterances.*.transcript results.utterances.*.words.*.punctuated_word",
              ""),
          new Sample(
              "assemblyai.json",
              "text words.*.text utterances.*.text utterances.*.words.*.text",
              ""),
          new Sample("speechmatics.json", "results.*.alternatives.0.content", ""),
          new Sample("rev-ai.json", "monologues.*.elements.*.value", ""),
          new Sample(
              "watson.json",
              "results.*.alternatives.0.transcript results.*.alternatives.0.timestamps.*.0"
                  + " results.*.alternatives.0.word_confidence.*.0",
              ""),
          new Sample("sherpa-onnx.json", "text", "tokens.*"),
          new Sample("nemo.jsonl", "pred_text", "beams.0.0"),
          new Sample("rows.jsonl", "", "text"),
          new Sample("lists.json", "", "a1 a2.0 a3.hyp_1.text a4.input.0"),
          new Sample("fields.json", "turns.*.said turns.*.at.*.w", ""));

  /** Where only the words name speakers, a turn without words is none, and its neighbours join. */
  private static final Set<String> TURNS_OF_WORDS =
      Set.of(
          "whisperx.json",
          "aws-speakers.json",
          "deepgram.json",
          "speechmatics.json",
          "google-speakers.json",
          "watson.json");

  /** The words of one segment. */
  private record Said(String id, String speaker, List<String> words) {}

  @Property(tries = 120, seed = "25")
  void randomEditsChangeEveryCopyAndNothingElse(@ForAll long seed) throws IOException {
    for (Sample sample : SAMPLES) {
      Random random = new Random(seed);
      List<String> warnings = new ArrayList<>();
      ReadOptions options = options(sample.fields(), warnings);
      String before = sample.text();
      List<List<WordEdit>> edits = new ArrayList<>();
      List<Said> expected = new ArrayList<>();
      for (Recording recording : read(sample.name, before, options)) {
        edits.add(new ArrayList<>());
        List<Said> segments = said(recording);
        for (int i = 0; i < segments.size(); i++) {
          Said old = segments.get(i);
          // Other silent segments have no text or no list of words to add to.
          boolean isEditable = !old.words.isEmpty() || sample.name.equals("nemo.jsonl");
          expected.add(
              isEditable ? editRandomly(old, i, random, edits.get(edits.size() - 1)) : old);
        }
      }
      if (expected.stream().allMatch(said -> said.words.isEmpty())) {
        continue;
      }
      String after =
          new JsonFormat().editor().orElseThrow().edit(sample.name, before, options, edits);
      List<Said> actual =
          read(sample.name, after, options).stream().flatMap(each -> said(each).stream()).toList();
      String context = sample.name + " " + edits + "\n" + after;
      assertThat(spoken(actual)).as(context).isEqualTo(spoken(expected));
      if (!TURNS_OF_WORDS.contains(sample.name)
          || expected.stream().noneMatch(said -> said.words.isEmpty())) {
        assertThat(actual).as(context).isEqualTo(expected);
      }
      assertThat(warnings).as(context).isEmpty();
      String letters = letters(expected.stream().flatMap(said -> said.words.stream()));
      for (String copy : TextCopy.split(sample.copies)) {
        String found = letters(values(after, copy).stream());
        boolean hasChannels = expected.stream().map(Said::id).distinct().count() > 1;
        assertThat(hasChannels ? sorted(found) : found)
            .as(copy + " of " + context)
            .isEqualTo(hasChannels ? sorted(letters) : letters);
      }
      assertThat(rest(after, sample)).as(context).isEqualTo(rest(before, sample));
    }
  }

  static Stream<Arguments> edits() {
    return Stream.of(
        arguments(
            "{'text':' a  post gress.', 'segments':[ {'text':' a  post"
                + " gress.','x':1.50E0,'words':[{'word':' a','start':0.10,'end':1},\n"
                + " {'word':' post','start':1,'end':2},\n"
                + " {'word':' gress.','start':2,'end':3.00}]}]}",
            edit(1, 3, "Postgres."),
            "{'text':' a  Postgres.', 'segments':[ {'text':' a "
                + " Postgres.','x':1.50E0,'words':[{'word':' a','start':0.10,'end':1},\n"
                + " {'word':' Postgres.','start':1,'end':3.00}]}]}"),
        arguments(
            "{'result': [{'word': 'ab', 'start': 1, 'end': 2}], 'text': 'ab'}",
            edit(1, 1, "cd"),
            "{'result': [{'word': 'ab', 'start': 1, 'end': 1.5}, {'word': 'cd', 'start': 1.5,"
                + " 'end': 2}], 'text': 'ab cd'}"),
        arguments(
            "{'segments': [{'text': '42', 'words': [{'word': '42'}]}]}",
            edit(0, 1, "forty", "two"),
            "{'segments': [{'text': 'forty two', 'words': [{'word': 'forty'}, {'word': 'two'}]}]}"),
        arguments(
            "{'text': '\\u00e9t\\u00E9 \\/ x'}",
            edit(2, 3, "é"),
            "{'text': '\\u00e9t\\u00E9 \\/ \\u00e9'}"),
        arguments(
            "{'text': '去背景，见张三。', 'segments': [{'text': '去背景，', 'words': [{'word': '去', 'start': 0,"
                + " 'end': 1}, {'word': '背景，', 'start': 1, 'end': 2}]}, {'text': '见张三。'}]}",
            edit(0, 1, "去北京，"),
            "{'text': '去北京，见张三。', 'segments': [{'text': '去北京，', 'words': [{'word': '去', 'start':"
                + " 0, 'end': 1}, {'word': '北京，', 'start': 1, 'end': 2}]}, {'text': '见张三。'}]}"),
        arguments(
            "{'transcription': [{'text': ' a it', 'offsets': {}}, {'text': 'em b'}]}",
            edit(1, 2),
            "{'transcription': [{'text': ' a', 'offsets': {}}, {'text': ' b'}]}"),
        arguments(
            "{'NBest': [{'Lexical': 'read twenty five', 'Display': 'Read 25.'}, {'Lexical':"
                + " 'read'}]}",
            edit(0, 1, "red"),
            "{'NBest': [{'Lexical': 'red twenty five', 'Display': 'Red 25.'}, {'Lexical':"
                + " 'read'}]}"),
        arguments(
            "{'NBest': [{'Lexical': 'go um', 'Display': 'Go um.', 'Words': [{'Word': 'go',"
                + " 'Offset': 0, 'Duration': 5}, {'Word': 'um', 'Offset': 5, 'Duration': 5}]}]}",
            edit(1, 2),
            "{'NBest': [{'Lexical': 'go', 'Display': 'Go.', 'Words': [{'Word': 'go', 'Offset': 0,"
                + " 'Duration': 5}]}]}"),
        arguments(
            "{'monologues': [{'elements': [{'type': 'text', 'value': 'ab', 'ts': 0.0, 'end_ts':"
                + " 1.0}, {'type': 'punct', 'value': '.'}]}]}",
            edit(0, 1, "a", "b."),
            "{'monologues': [{'elements': [{'type': 'text', 'value': 'a', 'ts': 0.0, 'end_ts':"
                + " 0.5}, {'type': 'punct', 'value': ' '}, {'type': 'text', 'value': 'b', 'ts':"
                + " 0.5, 'end_ts': 1.0}, {'type': 'punct', 'value': '.'}]}]}"),
        arguments(
            "{'alternatives': [{'transcript': 'ab', 'words': [{'endTime': '1s', 'word': 'ab'}]}]}",
            edit(0, 1, "a", "b"),
            "{'alternatives': [{'transcript': 'a b', 'words': [{'endTime': '0.5s', 'word': 'a'},"
                + " {'endTime': '1s', 'startTime': '0.5s', 'word': 'b'}]}]}"),
        arguments(
            "{'audio_filepath': 'a.wav', 'text': 'a b', 'words': ['a', 'b'], 'pred_text': '<s> a"
                + " <sil> b'}\r\n",
            edit(0, 2, "c"),
            "{'audio_filepath': 'a.wav', 'text': 'a b', 'words': ['a', 'b'], 'pred_text': '<s> c"
                + " <sil>'}\r\n"),
        arguments(
            "{'NBest': [{'Lexical': 'two', 'Display': '2.'}]}",
            edit(0, 1),
            "{'NBest': [{'Lexical': '', 'Display': ''}]}"),
        arguments(
            "{'text': ' b', 'segments': [{'text': '', 'words': []}, {'text': ' b'}]}",
            edit(0, 0, "a"),
            "{'text': ' a b', 'segments': [{'text': ' a', 'words': []}, {'text': ' b'}]}"),
        arguments("{'conf': 0,50, 'text': 'a'}", edit(0, 1, "b"), "{'conf': 0,50, 'text': 'b'}"));
  }

  @ParameterizedTest
  @MethodSource("edits")
  void changesOnlyTheWordsAndSharesTheirTimes(String before, WordEdit edit, String after) {
    List<String> warnings = new ArrayList<>();
    assertThat(edited(before, edit, warnings)).isEqualTo(after.replace('\'', '"'));
    assertThat(warnings).isEmpty();
  }

  @Test
  void warnsOfACopyThatSpellsTheWordsInAnotherWay() {
    List<String> warnings = new ArrayList<>();
    assertThat(
            edited(
                "{'NBest': [{'Lexical': 'at twenty five', 'Display': 'At 25.'}]}",
                edit(2, 3, "nine"),
                warnings))
        .contains("at twenty nine", "At 25.");
    assertThat(warnings).singleElement().asString().contains("1 change", "u1.json", "Display");
  }

  private static String edited(String json, WordEdit edit, List<String> warnings) {
    return JsonEditor.edit(
        "u1.json", json.replace('\'', '"'), options("", warnings), List.of(List.of(edit)));
  }

  private static WordEdit edit(int from, int to, String... words) {
    return new WordEdit(0, from, to, List.of(words));
  }

  private static Said editRandomly(Said old, int segment, Random random, List<WordEdit> edits) {
    int size = old.words.size();
    List<String> words = new ArrayList<>();
    if (size > 0 && random.nextInt(6) == 0) {
      edits.add(new WordEdit(segment, 0, size, List.of()));
      return new Said(old.id, old.speaker, words);
    }
    for (int at = 0; at <= size; ) {
      int to = at;
      if (random.nextInt(4) == 0) {
        to = Math.min(size, at + random.nextInt(3));
        List<String> written =
            random.ints(random.nextInt(3), 0, NEW_WORDS.size()).mapToObj(NEW_WORDS::get).toList();
        edits.add(new WordEdit(segment, at, to, written));
        words.addAll(written);
      }
      if (to == at) {
        words.addAll(old.words.subList(at, Math.min(size, ++to)));
      }
      at = to;
    }
    return new Said(old.id, old.speaker, words);
  }

  private static ReadOptions options(String fields, List<String> warnings) {
    return new ReadOptions(
            new Vocabulary(),
            ReadOptions.DEFAULT_FILLERS,
            true,
            false,
            UTF_8,
            Log.warningsTo(warnings::add))
        .with(new InputLayout("", fields, null, 0));
  }

  private static List<Recording> read(String name, String text, ReadOptions options) {
    try (RecordingReader reader =
        new JsonFormat().read(ByteInput.of(name, text.getBytes(UTF_8)), options)) {
      return reader.toList();
    }
  }

  private static List<Said> said(Recording recording) {
    return recording.segments().stream()
        .map(
            segment ->
                new Said(
                    recording.id(),
                    segment.place().speaker(),
                    recording.words().words(segment.bestWordIds(1))))
        .toList();
  }

  private static List<String> spoken(List<Said> segments) {
    return segments.stream()
        .flatMap(said -> said.words.stream().map(word -> said.id + " " + said.speaker + " " + word))
        .toList();
  }

  private static List<JsonRecord> records(String text) {
    return new JsonRecords(ByteInput.of("u1.json", text.getBytes(UTF_8)), fields -> true).toList();
  }

  private static List<Object> values(String text, String path) {
    return records(text).stream()
        .flatMap(record -> new JsonPath(path).all(record.value(), item -> true).stream())
        .toList();
  }

  private static String letters(Stream<?> texts) {
    return TimedText.lettersOf(
        texts
            .map(String::valueOf)
            .collect(Collectors.joining(" "))
            .replaceAll("Speaker \\d:|\\[_BEG_]|</?s(il)?>", ""));
  }

  private static String sorted(String text) {
    return Arrays.toString(text.chars().sorted().toArray());
  }

  /** All of a file but its copies of the text, and the lists of words that they lie in. */
  private static List<String> rest(String text, Sample sample) {
    List<String> lines = new ArrayList<>();
    records(text).forEach(record -> flatten(record.value(), "", lines));
    String edited =
        TextCopy.split(sample.copies + " " + sample.others).stream()
            .map(
                path ->
                    path.replaceFirst(
                        "([wW]ords|word_segments|tokens|result|items|elements|timestamps|word_confidence|at)\\.\\*\\..*|^(results)\\.\\*.*content",
                        "$1$2"))
            .map(path -> path.replace("*", "\\d+"))
            .collect(Collectors.joining("|", "(?s)\\.(", ")[.=].*"));
    return lines.stream().filter(line -> !line.matches(edited)).toList();
  }

  private static void flatten(Object value, String path, List<String> lines) {
    if (value instanceof Map<?, ?> members) {
      members.forEach((name, member) -> flatten(member, path + "." + name, lines));
    } else if (value instanceof List<?> items) {
      IntStream.range(0, items.size()).forEach(i -> flatten(items.get(i), path + "." + i, lines));
    } else {
      lines.add(path + "=" + Json.of(value));
    }
  }
}
