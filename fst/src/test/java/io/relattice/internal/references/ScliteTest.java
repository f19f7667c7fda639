package io.relattice.internal.references;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.relattice.internal.align.ErrorCounts;
import io.relattice.internal.archive.TranscriptSource;
import io.relattice.internal.confusion.Ctm;
import io.relattice.internal.confusion.TimedWord;
import io.relattice.internal.format.Purpose;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.utterance.KaldiSegments;
import io.relattice.lattice.Vocabulary;
import io.relattice.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Scores generated trn, stm and ctm files beside the real sclite. */
class ScliteTest {
  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void trnWithAlternativesOnBothSides(int seed) throws IOException {
    Random random = new Random(seed);
    StringBuilder ref = new StringBuilder(";; a comment\n");
    StringBuilder hyp = new StringBuilder();
    for (int i = 0; i < 400; i++) {
      List<String> heard = new ArrayList<>();
      ref.append(sentence(random, heard)).append(" (s-a").append(i).append(")\n");
      heard.replaceAll(
          word -> random.nextInt(20) == 0 ? "{" + word + "/" + word(random) + "}" : word);
      hyp.append(String.join(" ", heard)).append(" (S-A").append(i).append(")\n");
    }
    assertAgrees(write("ref.trn", ref), write("hyp.trn", hyp));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void stmWithIgnoredSegmentsAndWordsBetweenThem(int seed) throws IOException {
    Random random = new Random(seed);
    StringBuilder stm = new StringBuilder();
    StringBuilder ctm = new StringBuilder();
    for (String channel : List.of("f1 a", "f1 b", "f2 a")) {
      for (int start = 1; start < 1500; start += 10) {
        List<String> heard = new ArrayList<>();
        String text = sentence(random, heard);
        text =
            random.nextInt(10) == 0
                ? "ignore_time_segment_in_scoring".toUpperCase(Locale.ROOT)
                : text;
        stm.append(
            String.format(Locale.ROOT, "%s s %d %d.3 <o> %s\n", channel, start, start + 8, text));
        for (int i = 0; i < heard.size(); i++) {
          double time = start - 0.5 + 9.9 * i / heard.size();
          ctm.append(
              String.format(
                  Locale.ROOT,
                  "%s %.1f 0.2 %s\n",
                  channel.toUpperCase(Locale.ROOT),
                  time,
                  heard.get(i)));
        }
      }
    }
    assertAgrees(write("ref.stm", stm), write("hyp.ctm", ctm));
  }

  @Test
  void aCtmByRecordingIsSortedForSclite() throws IOException {
    Vocabulary words = Vocabulary.of(Map.of(1, "red", 2, "book"));
    Ctm ctm;
    try (ByteInput segments =
            ByteInput.open(write("segments", "a rB 10 11\nb rA 9.5 11\nc rB 2 3\n"));
        ByteInput channels = ByteInput.open(write("channels", "rA call A\nrB call B\n"))) {
      ctm = new Ctm(0.01, KaldiSegments.read(segments, channels));
    }
    assertThat(ctm.add("a", words, List.of(new TimedWord(2, 0.25, 0.5, 1)))).isEmpty();
    ctm.add("b", words, List.of(new TimedWord(1, 0, 0.5, 1), new TimedWord(2, 0.5, 1, 1)));
    ctm.add("c", words, List.of(new TimedWord(1, 0, 1, 0.5)));
    String lines = ctm.finish();

    assertThat(lines)
        .isEqualTo(
            """
            call A 9.50 0.50 red 1.0000
            call A 10.00 0.50 book 1.0000
            call B 2.00 1.00 red 0.5000
            call B 10.25 0.25 book 1.0000
            """);
    assertAgrees(
        write("ref.stm", "call A s 9.5 11 red book\ncall B t 2 3 red\ncall B t 10 11 a book\n"),
        write("hyp.ctm", lines));
  }

  /** A reference with markup; adds one of its readings, with errors, to {@code heard}. */
  private static String sentence(Random random, List<String> heard) {
    StringJoiner text = new StringJoiner(" ");
    for (int left = random.nextInt(12); left > 0; left--) {
      String word = word(random);
      text.add(
          switch (random.nextInt(12)) {
            case 0 -> "(" + word + ")";
            case 1 -> "{ " + word + " / @ }";
            case 2 -> "{ " + word(random) + " " + word(random) + " / { " + word + " / x } }";
            default -> word;
          });
      for (int count = random.nextInt(4) == 0 ? random.nextInt(3) : -1;
          count != 0;
          count = Math.max(0, count - 1)) {
        heard.add(count < 0 ? word : word(random));
      }
    }
    return text.toString();
  }

  private static String word(Random random) {
    return "w" + random.nextInt(40);
  }

  private static void assertAgrees(Path ref, Path hyp) {
    String report =
        SharedData.runTool(
            "sctk",
            "sclite",
            "-D",
            "-f",
            "0",
            "-i",
            "spu_id",
            "-o",
            "rsum",
            "stdout",
            "-r",
            ref.toString(),
            ref.toString().replaceAll(".*\\.", ""),
            "-h",
            hyp.toString(),
            hyp.toString().replaceAll(".*\\.", ""));
    Matcher sum = Pattern.compile("Sum" + "[ |]+(\\d+)".repeat(7)).matcher(report);
    assertThat(sum.find()).as(report).isTrue();

    Vocabulary words = new Vocabulary();
    Pairing pairing =
        Pairing.of(read(ref, words), List.of(read(hyp, words)), TranscriptOptions.of(words));
    ErrorCounts ours = new SystemScore(pairing.references(), pairing.systems().get(0)).total();

    assertThat(ours.sentences()).isEqualTo(Long.parseLong(sum.group(1)));
    assertThat(ours.words()).isCloseTo(Long.parseLong(sum.group(2)), withinPercentage(0.3));
    assertThat(ours.errors()).isCloseTo(Long.parseLong(sum.group(7)), withinPercentage(0.3));
    assertThat(ours.substitutions()).isCloseTo(Long.parseLong(sum.group(4)), withinPercentage(2));
  }

  private static Transcripts read(Path file, Vocabulary words) {
    try (ByteInput input = ByteInput.open(file)) {
      return Transcripts.read(
          TranscriptSource.of(input), words, Purpose.REFERENCES, TranscriptOptions.of(words));
    }
  }

  private Path write(String name, CharSequence text) throws IOException {
    return Files.writeString(directory.resolve(name), text);
  }
}
