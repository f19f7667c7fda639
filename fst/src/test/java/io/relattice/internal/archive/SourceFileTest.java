package io.relattice.internal.archive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.WordEdit;
import io.relattice.lattice.Vocabulary;
import java.io.ByteArrayInputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Writes edited words back into each format of text. JSON has a test of its own. */
@SuppressWarnings("StringConcatToTextBlock") // Line breaks and tabs are what is tested.
class SourceFileTest {
  private static final Pattern WORD = Pattern.compile("w\\d+");
  private static final List<String> ODD_WORDS =
      List.of(
          "new", "é", "a,b", "\"q\"", "<i>", "R&D", "&amp;", "-->", "{\\an8}", "=1", "it's", "-5");

  /** Each @ stands for a few words, and each # for one. */
  private static final Map<String, String> LAYOUTS =
      new TreeMap<>(
          Map.of(
              "a.txt", "  @\r\n\r\n@ <sil> @\t\r\n@",
              "text", "u_1 @\nu_2\t@  @\nu_3\nu_4 @\nu_4 other words\n",
              "a.trn", ";; note\n@ (u_1)\n@ (u_2 -20)\n",
              "a.srt",
                  "1\r\n"
                      + "00:00:01,000 --> 00:00:02,000 X1:4\r\n"
                      + "<i>@</i>\r\n"
                      + "@\r\n\r\n"
                      + "2\r\n"
                      + "00:00:03,000 --> 00:00:04,000\r\n"
                      + "- @\r\n"
                      + "- {\\an8}@ <b>#</b> @\r\n",
              "a.vtt",
                  "WEBVTT\n\n"
                      + "NOTE kept\n\n"
                      + "first\n"
                      + "00:01.000 --> 00:02.000 line:0\n"
                      + "<v Ann>@</v>\n"
                      + "<v Bo>@ <00:01.500><c>#</c>\n\n"
                      + "00:03.000 --> 00:04.000\n"
                      + "@\n"
                      + "@\n",
              "a.csv", "id,text,note\nu1,@,\"x, y\"\nu2,\"@\n@\",z\nu3,,z\n",
              "a.tsv", "id\trank\tcost\twords\nu1\t2\t5\tother words\nu2\t1\t1\t@\nu1\t1\t3\t@\n",
              "recogs", "u1:\tref=['A']\nu1:\thyp=['#', '#']\nu2:\tref=[]\nu2:\thyp=[]\n",
              "a.ctm",
                  ";; note\n"
                      + "a A 0.10 0.20 # 0.9\n"
                      + "a B 0.10 0.20 # 0.9\n"
                      + "a A 0.30 0.30 # 0.8\n"
                      + "a A 0.90 0.30 # 0.7\n"));

  @Property(seed = "1", tries = 900)
  void onlyTheEditedWordsDiffer(@ForAll long seed) {
    Random random = new Random(seed);
    String name = List.copyOf(LAYOUTS.keySet()).get(random.nextInt(LAYOUTS.size()));
    int[] count = {0};
    String text =
        Pattern.compile("[@#]")
            .matcher(LAYOUTS.get(name))
            .replaceAll(
                place ->
                    Stream.generate(() -> "w" + count[0]++)
                        .limit(place.group().equals("#") ? 1 : 1 + random.nextInt(4))
                        .collect(Collectors.joining(" ")));
    boolean onlyReplaces = random.nextBoolean();
    List<List<WordEdit>> edits = new ArrayList<>();
    List<String> expected = new ArrayList<>();
    Map<String, String> replaced = new HashMap<>();
    for (Recording recording : read(name, text.getBytes(UTF_8))) {
      List<WordEdit> own = new ArrayList<>();
      for (int segment = 0; segment < recording.segments().size(); segment++) {
        List<String> words =
            recording
                .words()
                .words(recording.segments().get(segment).bestWordIds(recording.acousticScale()));
        for (int at = 0; at <= words.size(); ) {
          int length = Math.min(words.size() - at, onlyReplaces ? 1 : random.nextInt(3));
          List<String> others =
              onlyReplaces
                  ? List.of("x" + count[0]++)
                  : random
                      .ints(random.nextInt(3), 0, ODD_WORDS.size())
                      .mapToObj(ODD_WORDS::get)
                      .toList();
          if (random.nextInt(3) == 0 && length + (onlyReplaces ? 0 : others.size()) > 0) {
            own.add(new WordEdit(segment, at, at + length, others));
            expected.addAll(others);
            words
                .subList(at, at + length)
                .forEach(word -> replaced.put(word, String.join(" ", others)));
            at += length;
          }
          expected.addAll(words.subList(at, Math.min(words.size(), ++at)));
        }
      }
      edits.add(own);
    }

    byte[] edited = source(name, text.getBytes(UTF_8), UTF_8).edited(edits);

    String written = new String(edited, UTF_8);
    if (onlyReplaces) {
      assertThat(written)
          .isEqualTo(
              WORD.matcher(text)
                  .replaceAll(word -> replaced.getOrDefault(word.group(), word.group())));
    }
    List<String> found =
        read(name, edited).stream()
            .flatMap(recording -> recording.words().words(recording.heardWordIds()).stream())
            .toList();
    if (name.endsWith(".ctm")) {
      // A channel whose first word goes may change places with the other.
      assertThat(found).as(written).containsExactlyInAnyOrderElementsOf(expected);
    } else {
      assertThat(found).as(written).isEqualTo(expected);
      assertThat(written)
          .contains(
              Pattern.compile(
                      "\\S*\\d:\\d\\S* -->.*|u_?\\d|<v \\w+>|</?[bc]>|<sil>|note|kept|other"
                          + " words|x, y")
                  .matcher(text)
                  .results()
                  .map(MatchResult::group)
                  .toList());
    }
  }

  @Test
  void aCueLosesALineThatIsEmptiedAndKeepsMarkupInsideAWord() {
    String cue = "1\n00:00:01,000 --> 00:00:02,000\n";

    assertThat(
            edited(
                "a.srt",
                cue + "Um,\n<i>Grafanna</i>, so\n",
                new WordEdit(0, 0, 1, List.of()),
                new WordEdit(0, 1, 2, List.of("Grafana,"))))
        .isEqualTo(cue + "<i>Grafana</i>, so\n");
  }

  @Test
  void wordsOfACtmShareTheTimeOfThoseThatTheyReplace() {
    assertThat(
            edited(
                "a.ctm",
                "a A 1.00 0.40 post\n"
                    + "a A 1.40 0.20 gress\n"
                    + "a A 2.00 0.60 alright\n"
                    + "a A 3.000 0.5 so\n",
                new WordEdit(0, 0, 1, List.of("Postgres")),
                new WordEdit(1, 0, 1, List.of()),
                new WordEdit(2, 0, 1, List.of("all", "right")),
                new WordEdit(3, 1, 1, List.of("uh"))))
        .isEqualTo(
            "a A 1.00 0.60 Postgres\n"
                + "a A 2.00 0.30 all\n"
                + "a A 2.30 0.30 right\n"
                + "a A 3.000 0.5 so\n"
                + "a A 3.500 0.00 uh\n");
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16BE,false", "windows-1252,false"})
  void aFileKeepsItsEncoding(Charset encoding, boolean marked) {
    String mark = marked ? "\uFEFF" : "";

    assertThat(
            source("a.txt", (mark + "the café is red\r\n").getBytes(encoding), encoding)
                .edited(List.of(List.of(new WordEdit(0, 3, 4, List.of("rosé"))))))
        .isEqualTo((mark + "the café is rosé\r\n").getBytes(encoding));
  }

  @Test
  void aLetterThatTheEncodingLacksMakesItUtf8() {
    assertThat(
            source("a.txt", "the café is red".getBytes(ISO_8859_1), ISO_8859_1)
                .edited(List.of(List.of(new WordEdit(0, 3, 4, List.of("红"))))))
        .isEqualTo("the café is 红".getBytes(UTF_8));
  }

  private static String edited(String name, String text, WordEdit... edits) {
    return new String(
        source(name, text.getBytes(UTF_8), UTF_8).edited(List.of(List.of(edits))), UTF_8);
  }

  private static SourceFile source(String name, byte[] bytes, Charset encoding) {
    return new SourceFile(
        name,
        name,
        true,
        ReadOptions.of(new Vocabulary()).with(encoding),
        () -> new ByteArrayInputStream(bytes));
  }

  private static List<Recording> read(String name, byte[] bytes) {
    try (RecordingReader reader =
        new FolderFileReader(ByteInput.of(name, bytes), "", ReadOptions.of(new Vocabulary()))) {
      return reader.toList();
    }
  }
}
