package io.relattice.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WholeRecordingsTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          refs-folder           | wer txt json                  | WER 0.00% (0 / 7)
          refs-folder           | oracle --refs txt json        | oracle WER 0.00% (0 / 7)
          refs-srt              | wer u1.srt u1.json            | WER 25.00% (1 / 4)
          one-txt-many-lines    | wer u1.txt u1.json            | WER 25.00% (1 / 4)
          one-txt-many-lines    | oracle --refs u1.txt u1.json  | oracle WER 25.00% (1 / 4)
          hyps-directory-txt    | wer ref out                   | WER 25.00% (1 / 4)
          table-rank-order      | wer ref list.tsv              | WER 0.00% (0 / 6)
          ctm-alternatives      | decode h.ctm                  | u1 a b c
          rule-crosses-speakers | decode --fold --strip-punctuation --model rules.txt a.json | a Thanks, Mr Cooper. Netties are on sale.
          """)
  void oneReaderServesBothSides(String name, String command, String expected) {
    assertThat(Cases.run(name, command).out()).startsWith(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "crf-drops-perfect-rewrites, train crf --rewrites --fold --strip-punctuation --lattices json"
        + " --refs refs.txt, rewrites kept (",
    "crf-few-long-recordings, train crf --rewrites --lattices hyp --refs ref, rewrites kept (",
    "long-recordings-learn-nothing, learn --lattices json --refs refs.txt --time 0.1, errors; kept"
  })
  void aFewLongRecordingsAreEnoughToLearnFrom(String name, String command, String expected) {
    assertThat(Cases.run(name, command, "-o", directory.resolve("model")).err()).contains(expected);
  }

  @Test
  void foldersPairByFileNameWhateverTheirFormatsAndNameWhatIsLeft() throws IOException {
    write("said/a.txt", "Red kite\n\nblue boat");
    write("said/b.srt", "1\n00:00:01,000 --> 00:00:02,000\nold road\n");
    write("said/c.txt", "2020 was long\n");
    write("said/silent.txt", "");
    write("said/unheard.txt", "green hat\n");
    write("heard/a.wav.json", "{\"id\": \"job-17\", \"text\": \"Red kite blue coat\"}");
    write("heard/a.srt", "1\n00:00:01,000 --> 00:00:02,000\nnot taken\n");
    write("heard/b.vtt", "WEBVTT\n\n00:01.000 --> 00:02.000\nold road\n");
    write("heard/c.ctm", "tape A 0.0 0.5 2020\ntape A 0.5 0.5 was\ntape A 1.0 0.5 long\n");
    write("heard/silent.vtt", "WEBVTT\n");
    write("heard/extra.json", "{\"text\": \"more\"}");
    Path said = directory.resolve("said");
    Path heard = directory.resolve("heard");

    Cli scored = Cli.ok("wer", said, heard);
    Cli oracle = Cli.ok("oracle", "--refs", said, heard);

    assertThat(scored.out()).startsWith("WER 27.27% (3 / 11)");
    assertThat(oracle.out()).startsWith("oracle WER 11.11% (1 / 9)");
    assertThat(List.of(scored.err(), oracle.err()))
        .allSatisfy(err -> assertThat(err).contains(": unheard", ": extra"));
    assertThat(Cli.ok("decode", said).out())
        .isEqualTo(
            "a Red kite blue boat\nb old road\nc 2020 was long\nsilent\nunheard green hat\n");
    assertThat(Cli.ok("train", "ngram", "--text", said, "-o", directory.resolve("lm")).err())
        .contains("16 tokens");
  }

  @Test
  void twoTextsWithoutIdsAreOneRecordingEach() throws IOException {
    Path said = write("said.txt", "Thank you all.\nGood day.\nThank you.\n");
    Path heard = write("heard.txt", "Tank you all. Good\nday. Thank you.\n");

    assertThat(Cli.ok("wer", said, heard).out()).startsWith("WER 14.29% (1 / 7)");
    assertThat(Cli.ok("decode", said).out())
        .isEqualTo("said Thank you all. Good day. Thank you.\n");
  }

  @Test
  void aWrittenRuleMatchesEverywhereInALongRecordingAndItsMarksOnlyAtTheEnds() throws IOException {
    Path heard = write("talk.txt", "so we run cooper.\nNetties now and then ".repeat(60));
    Path rules = write("rules.txt", "cooper netties => kubernetes\n<s> so => <s> well\n");

    Cli decoded = Cli.ok("decode", "--fold", "--strip-punctuation", "--model", rules, heard);

    assertThat(decoded.err()).contains("1 lattice", "1 cut into");
    assertThat(decoded.out().strip())
        .isEqualTo(
            "talk well" + "so we run kubernetes now and then ".repeat(60).strip().substring(2));
  }

  @Test
  void theResultsOfSegmentsAddUpToThoseOfTheWholeLattice() throws IOException {
    Random random = new Random(1);
    String parts =
        Stream.generate(
                () ->
                    Stream.of("cat", "cap", "cut")
                        .map(
                            word ->
                                "{'text': 'we saw the old "
                                    + word
                                    + " run off', 'cost': "
                                    + 3 * random.nextDouble()
                                    + "}")
                        .collect(Collectors.joining(", ", "{'list': [", "]}")))
            .limit(20)
            .collect(Collectors.joining(", ", "{'id': 'r1', 'parts': [", "]}"));
    Path heard = write("heard.json", parts.replace('\'', '"'));
    Path boosts = write("boosts.txt", "-1 old cat\n0.5 cut run\n");
    String fields = "--fields=parts=parts,list=list,cost=cost";
    Path whole = directory.resolve("whole.txt");
    Path rescored = directory.resolve("rescored.txt");
    Cli.ok("filter", fields, heard, "-o", whole);

    Cli cut = Cli.ok("nbest", "-n", 30, "--model", boosts, fields, heard);
    Cli.ok("rescore", "--model", boosts, fields, heard, "-o", rescored);

    assertThat(cut.err()).contains("1 cut into 20 segments");
    List<String> expected = ranked(Cli.ok("nbest", "-n", 30, "--model", boosts, whole));
    assertThat(ranked(cut)).hasSize(30).isEqualTo(expected);
    assertThat(ranked(Cli.ok("nbest", "-n", 30, rescored))).isEqualTo(expected);
    assertThat(Cli.ok("decode", "--to", "ctm", "--model", boosts, fields, heard).out())
        .isEqualTo(Cli.ok("decode", "--to", "ctm", "--model", boosts, whole).out());
  }

  @Test
  void anIntroductionThatNobodyTranscribedTeachesNothing() throws IOException {
    Random random = new Random(1);
    for (int i = 0; i < 3; i++) {
      String said =
          random
              .ints(100, 0, 40)
              .mapToObj(word -> "the cat w" + word)
              .collect(Collectors.joining(" "));
      write("said/talk" + i + ".txt", said);
      write(
          "heard/talk" + i + ".txt",
          random.ints(80, 0, 20).mapToObj(word -> "hold" + word + " ").collect(Collectors.joining())
              + said.replace("cat", "cap"));
    }
    Path system = directory.resolve("system");

    Cli learned =
        Cli.ok(
            "learn",
            "--lattices",
            directory.resolve("heard"),
            "--refs",
            directory.resolve("said"),
            "-o",
            system);

    assertThat(learned.err())
        .contains("in passages that either the recognizer or the reference lacks", "3 recordings");
    assertThat(
            Cli.ok(
                    "decode",
                    "--weights",
                    system,
                    write("new.txt", "u_1 hold1 hold2 hold3 the cap w3"))
                .out())
        .isEqualTo("u_1 hold1 hold2 hold3 the cat w3\n");
  }

  /** Each row's cost, rounded, and words. */
  private static List<String> ranked(Cli table) {
    return table
        .out()
        .lines()
        .skip(1)
        .map(line -> line.split("\t", -1))
        .map(
            cells -> Math.round(100 * Double.parseDouble(cells[2])) + " " + cells[cells.length - 1])
        .toList();
  }

  private Path write(String name, String content) throws IOException {
    Files.createDirectories(directory.resolve(name).getParent());
    return Files.writeString(directory.resolve(name), content);
  }
}
