package io.relattice.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonCasesTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          assemblyai-speakers         | u1.json         | u1 Red kite. Blue boat.
          azure-first-is-best         | u1.json u2.json | u1 red kite / u2
          azure-two-channels          | call.json       | call-0 red book / call-1 red book
          chinese-space               | a.json          | a 我们去北京开会，然后见张三。
          deepgram                    | u1.json         | u1 red kite
          faster-whisper-segments     | out             | u1 red kite blue boat / u2 green hat old road
          rev-ai                      | u1.json         | u1 Red kite.
          same-name-two-folders       | manifest.json   | a/1 red kit / b/1 blue boat
          speechmatics-empty          | u1.json         | u1 Red kite.
          vosk-decimal-comma          | u1.json         | u1 roter drachen
          whisper-cpp-split-character | u1.json         | u1 天空
          whisper-infinite-logprob    | u1.json         | u1 red kite blue boat
          whisperx-glued-words        | u1.json         | u1 We sold kites. Then we left and went home
          """)
  void readsTheWords(String name, String inputs, String expected) {
    Cli run = Cases.run(name, "decode " + inputs);
    assertThat(run.out().lines()).containsExactly(expected.split(" / ", -1));
    assertThat(run.err()).doesNotContain("warning");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          assemblyai-times             | 0.50 0.40 Red / 0.90 0.50 kite.
          aws-overlong-alternative     | 1.00 0.50 red / 1.50 0.50 kite / 3.00 0.50 blue / 3.50 0.50 boat
          google-diarization-times     | 0.00 0.50 the / 0.50 0.50 kite / 5.00 0.50 then / 5.50 0.50 home
          openai-words-beside-segments | 0.50 0.30 Red / 0.80 0.40 kite, / 7.00 0.40 blue / 7.40 0.60 boat.
          sherpa-onnx-times            | 0.40 0.40 RED / 0.80 0.16 KITE
          two-channels                 | 0.00 1.00 red / 1.00 4.00 kite / 0.50 1.00 blue / 1.50 0.50 boat
          watson-times                 | 0.50 0.40 red / 0.90 0.50 kite
          whisperx-untimed-number      | 30.00 2.00 42 / 32.00 0.50 kites
          """)
  void readsTheTimes(String name, String expected) {
    Cli run = Cases.run(name, "decode --to ctm u1.json");
    assertThat(
            run.out()
                .lines()
                .map(line -> String.join(" ", List.of(line.split(" ", -1)).subList(2, 5))))
        .containsExactly(expected.split(" / ", -1));
    assertThat(run.err()).doesNotContain("warning");
  }

  @ParameterizedTest
  @CsvSource({
    "refs-label-studio, wer export.json hyp, WER 25.00% (1 / 4)",
    "same-name-two-folders, wer manifest.json manifest.json, WER 25.00% (1 / 4)",
    "sensevoice-tags, wer --cer ref out.json, CER 0.00% (0 / 4)",
    "assemblyai-speakers, wer u1.json u1.json, WER 0.00% (0 / 4)"
  })
  void findsTheReferences(String name, String command, String expected) {
    assertThat(Cases.run(name, command).out()).startsWith(expected);
  }

  @Test
  void oneBadTimeGetsAWarningAndSpoilsNoOther() {
    Cli run = Cases.run("one-bad-time-spreads", "decode --to ctm u1.json");
    assertThat(run.out()).contains("4.00 1.25 green", "5.25 0.75 hat");
    assertThat(run.err()).contains("warning", "u1.json", "out of order");
  }

  @Test
  void labelStudiosFullExportPairsByTheNameOfTheUpload() throws IOException {
    Path export = directory.resolve("export.json");
    Files.writeString(
        export,
        """
        [{"id": 7, "data": {"audio": "/data/upload/1/0a1b2c3d-u1.wav"}, "annotations": [{"result": [
          {"type": "choices", "value": {"choices": ["clean"]}},
          {"type": "textarea", "value": {"text": ["red kite"]}}]}]}]
        """);
    assertThat(Cli.ok("wer", export, Cases.folder("deepgram").resolve("u1.json")).out())
        .startsWith("WER 0.00% (0 / 2)");
  }
}
