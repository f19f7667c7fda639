package io.relattice.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.relattice.internal.files.Directories;
import io.relattice.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code decode} gives people their files back, in their own format or in another. */
class OwnFilesTest {
  private static final String SRT =
      """
      1
      00:00:00,000 --> 00:00:03,000
      We use post gress.

      2
      00:00:10,000 --> 00:00:13,000
      Call Anna now.

      """;

  @TempDir Path directory;

  @Test
  void aFolderComesBackWithOnlyTheChangedWords() throws IOException {
    String json = Files.readString(Cases.folder("output-folder").resolve("a.json"));
    write("in/a.json", json);
    write("in/b.srt", SRT);
    write("in/silent.srt", "");

    Cli.ok(
        "decode",
        "--model",
        write("rules", "post gress => Postgres\n"),
        directory.resolve("in"),
        "-o",
        directory + "/out/");

    assertThat(directory.resolve("out/a.json")).hasContent(json.replace("post gress", "Postgres"));
    assertThat(directory.resolve("out/b.srt")).hasContent(SRT.replace("post gress", "Postgres"));
    assertThat(directory.resolve("out/silent.srt")).isEmptyFile();
  }

  @Test
  void oneFileKeepsItsSegmentsWithSameAndItsReleasedFormatByName() throws IOException {
    Path json = Cases.folder("json-keeps-segments").resolve("a.json");

    Cli.ok("decode", json, "--to", "same", "-o", directory.resolve("same.json"));
    Cli.ok("decode", json, "-o", directory.resolve("out.json"));

    assertThat(directory.resolve("same.json")).hasSameBinaryContentAs(json);
    assertThat(directory.resolve("out.json"))
        .content()
        .startsWith("{\"id\": \"a\", \"text\": \"We use post gress. Call Anna now.\"");
    assertThat(Cli.runWithInput(Files.readAllBytes(json), "decode", "-", "--to", "same").out())
        .isEqualTo(Files.readString(json));
  }

  @Test
  void bytesThatAreNoTextStayAsTheyAre() throws IOException {
    Path json = Cases.folder("whisper-cpp-split-character").resolve("u1.json");
    String first = Cli.ok("decode", json).out().strip().split(" ", -1)[1];

    Cli.ok("decode", "--model", write("rules", first + " => x\n"), json, "-o", directory + "/out/");

    assertThat(Cli.ok("decode", directory.resolve("out")).out()).startsWith("u1 x");
  }

  @Test
  void segmentsBecomeCues() {
    Cases.run("srt-output", "decode a.json -o", directory.resolve("out.srt"));

    assertThat(directory.resolve("out.srt")).hasContent(SRT);
    assertThat(Cases.run("srt-output", "decode a.json --to vtt").out())
        .startsWith("WEBVTT\n\n00:00:00.000 --> 00:00:03.000\n<v SPEAKER_00>We use post gress.\n");
    assertThat(Cases.run("srt-output", "decode a.json --to plain").out())
        .isEqualTo("We use post gress.\nCall Anna now.\n");
  }

  @Test
  void timedWordsGetCuesOfAReadableLengthInWhichMarkupIsText() throws IOException {
    Path ctm =
        write(
            "a.ctm",
            IntStream.range(0, 300)
                .mapToObj(i -> "a A " + i * 0.25 + " 0.25 " + (i == 7 ? "<i>&" : "word" + i) + "\n")
                .collect(Collectors.joining()));

    for (String name : List.of("a.srt", "a.vtt")) {
      Cli.ok("decode", ctm, "-o", directory.resolve(name));

      assertThat(Files.readString(directory.resolve(name)).split("\n\n", -1))
          .hasSizeBetween(25, 60)
          .allMatch(cue -> cue.lines().count() <= 4 && !cue.contains("<i>"));
      assertThat(Cli.ok("decode", directory.resolve(name)).out())
          .isEqualTo(Cli.ok("decode", ctm).out());
    }
  }

  @Test
  void whatCannotBeWrittenIsRefusedAndLeavesNothing() throws IOException {
    Path text = write("in/a.txt", "no times here\n");
    write("in/b.txt", "nor here\n");

    assertThat(Cli.failure(2, "decode", text, "-o", directory.resolve("a.docx")))
        .contains("does not write the format");
    assertThat(Cli.failure(1, "decode", text, "-o", directory.resolve("a.srt")))
        .contains("has no times");
    assertThat(Cli.failure(2, "decode", directory.resolve("in"), "--to", "same"))
        .contains("give -o a folder");
    assertThat(Cli.failure(2, "decode", directory.resolve("in"), "-o", directory.resolve("in")))
        .contains("would replace the input");
    assertThat(
            Cli.failure(
                2,
                "decode",
                SharedData.inProject("testlattices/dev"),
                "--to",
                "same",
                "-o",
                directory + "/out/"))
        .contains("cannot be written back");
    assertThat(Directories.names(directory)).containsExactly("in");
  }

  @Test
  void filesOfOneNameKeepTheirFolders() throws IOException {
    write("tree/a/1.txt", "red kite\n");
    write("tree/b/1.txt", "blue boat\n");

    assertThat(Cli.ok("decode", directory.resolve("tree")).out())
        .isEqualTo("a/1 red kite\nb/1 blue boat\n");
    Cli.ok("decode", directory.resolve("tree"), "-o", directory + "/whole/");
    Cli.ok(
        "decode",
        directory.resolve("tree/a"),
        directory.resolve("tree/b"),
        "-o",
        directory + "/parts/");

    assertThat(List.of("whole", "parts"))
        .allSatisfy(
            out -> assertThat(directory.resolve(out).resolve("b/1.txt")).hasContent("blue boat"));
  }

  @Test
  void eachChangeIsListedWithItsTimeContextAndCause() throws IOException {
    Path rules = write("rules", "post gress => <b>Postgres\ncall =>\n");
    Path srt = write("a.srt", SRT);

    Cli.ok("decode", "--model", rules, srt, "--changes", directory.resolve("changes.tsv"));
    Cli.ok("decode", "--model", rules, srt, "--changes", directory.resolve("changes.html"));

    assertThat(Files.readAllLines(directory.resolve("changes.tsv")))
        .containsExactly(
            "recording\tstart\tend\tspeaker\tleft\tbefore\tafter\tright\tcause",
            "a\t0.00\t3.00\t\tWe use\tpost gress.\t<b>Postgres.\tCall Anna now.\trule post gress =>"
                + " <b>Postgres",
            "a\t10.00\t13.00\t\tWe use post gress.\tCall\t\tAnna now.\trule call =>");
    assertThat(directory.resolve("changes.html"))
        .content()
        .contains("<del>post gress.</del> <ins>&#60;b&#62;Postgres.</ins>")
        .doesNotContain("<b>");
  }

  @Test
  void newWordsStayInTheCuesOfThoseThatTheyReplace() throws IOException {
    String cues = "1\n00:00:01,000 --> 00:00:02,000\n%s\n\n2\n00:00:02,000 --> 00:00:03,000\n%s\n";
    Path rules = write("rules", "um =>\npost gress => Postgres\ngrafanna => Grafana\n");

    assertThat(
            Cli.ok(
                    "decode",
                    "--model",
                    rules,
                    write("a.srt", cues.formatted("so um", "grafanna is")),
                    "--to",
                    "same")
                .out())
        .isEqualTo(cues.formatted("so", "Grafana is"));
    assertThat(
            Cli.ok(
                    "decode",
                    "--model",
                    rules,
                    write("b.srt", cues.formatted("post gress", "grafanna")),
                    "--to",
                    "same")
                .out())
        .isEqualTo(cues.formatted("Postgres", "Grafana"));
    assertThat(
            Cli.ok(
                    "decode",
                    "--model",
                    rules,
                    write("c.srt", cues.formatted("so post", "gress is")),
                    "--to",
                    "same")
                .out())
        .isEqualTo(cues.formatted("so Postgres", "is"));
  }

  @Test
  void aRewrittenWordKeepsItsTimeBesideOneThatGoes() throws IOException {
    String json =
        "{'text': '%s', 'segments': [{'start': 0, 'end': 9, 'text': '%<s', 'words': [%s{'word': ' %s', 'start': 8, 'end': 9}]}]}"
            .replace('\'', '"');
    Path heard =
        write(
            "a.json",
            json.formatted(
                " Um, grafanna.", "{\"word\": \" Um,\", \"start\": 0, \"end\": 1}, ", "grafanna."));

    assertThat(
            Cli.ok(
                    "decode",
                    "--model",
                    write("rules", "um =>\nGrafanna => Grafana\n"),
                    heard,
                    "--to",
                    "same")
                .out())
        .isEqualTo(json.formatted(" Grafana.", "", "Grafana."));
  }

  @Test
  void aLoopLeavesItsFirstCue() throws IOException {
    String cues =
        IntStream.range(1, 5)
            .mapToObj(i -> i + "\n00:00:0" + i + ",000 --> 00:00:0" + i + ",900\nSee you soon.\n\n")
            .collect(Collectors.joining());

    String written = Cli.ok("decode", "--end-loops", write("a.srt", cues), "--to", "same").out();

    assertThat(written)
        .startsWith("1\n00:00:01,000 --> 00:00:01,900\nSee you soon.\n\n2\n")
        .containsOnlyOnce("soon")
        .contains("4\n00:00:04,000");
  }

  @Test
  void textWithoutSpacesKeepsItsSegmentsApart() throws IOException {
    Path rules = write("rules", "张三 => 章三\n开会然后 => 走\n");

    assertThat(Cases.run("chinese-space", "decode a.json --model", rules).out())
        .isEqualTo("a 我们去北京开会，然后见章三。\n");
    assertThat(Cases.run("chinese-space", "decode a.json --to srt --model", rules).out())
        .contains("\n我们去北京开会，\n\n2\n", "\n然后见章三。\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"amazon", "espnet", "google", "kaldi", "microsoft", "speechmatics"})
  void realFoldersComeBackUnchangedWithoutAModel(String recognizer) {
    Path folder = SharedData.path("earnings/dev").resolve(recognizer);

    Cli.ok("decode", folder, "-o", directory);

    assertThat(Directories.names(folder))
        .hasSize(8)
        .allSatisfy(
            name ->
                assertThat(directory.resolve(name)).hasSameBinaryContentAs(folder.resolve(name)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          icefall-recogs        | decode recogs-test.txt                        | u1-0 RED KIT
          icefall-recogs        | wer recogs-test.txt recogs-test.txt           | WER 25.00% (1 / 4)
          refs-librispeech-tree | wer corpus hyp                                | WER 25.00% (1 / 4)
          spellings-nbsp        | wer --spellings spell.txt ref.txt hyp.txt     | WER 0.00% (0 / 2)
          srilm-nbest2-end-time | decode u1.nbest --to ctm                      | u1 1 0.10 0.30 red
          turkish-fold          | wer --fold ref.txt hyp.txt                    | WER 0.00%
          turkish-fold          | wer --fold ref2.txt hyp2.txt                  | WER 100.00%
          zero-width-space      | wer --fold --strip-punctuation ref hyp        | WER 0.00% (0 / 2)
          """)
  void otherPeoplesTextIsReadAsItIsMeant(String name, String command, String expected) {
    assertThat(Cases.run(name, command).out()).startsWith(expected);
  }

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(directory.resolve(name).getParent());
    return Files.writeString(directory.resolve(name), text);
  }
}
