package io.relattice.internal.references;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relattice.internal.archive.TranscriptSource;
import io.relattice.internal.format.LineIds;
import io.relattice.internal.format.Purpose;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.SymbolTables;
import io.relattice.internal.utterance.Markup;
import io.relattice.internal.words.Normalization;
import io.relattice.lattice.Vocabulary;
import io.relattice.testing.Mutations;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TranscriptsTest {
  private static final String CLEAN = "u1 café {a} \"b\"\nu2\nu3 x (laughs)\n";
  private static final Map<String, List<String>> EXPECTED =
      Map.of(
          "u1", List.of("café", "{a}", "\"b\""), "u2", List.of(), "u3", List.of("x", "(laughs)"));

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void textAsPeopleSaveItGivesTheCleanResult(String encoding) {
    for (String text :
        List.of(
            CLEAN,
            CLEAN.replace("\n", "\r\n"),
            CLEAN.replace("\n", "\r"),
            CLEAN.replace(' ', '\t'),
            CLEAN.replace("\n", "  \n\n"),
            CLEAN.strip())) {
      assertThat(read(("\uFEFF" + text).getBytes(Charset.forName(encoding)))).isEqualTo(EXPECTED);
      if (!encoding.equals("UTF-32LE")) {
        assertThat(read(text.getBytes(Charset.forName(encoding)))).isEqualTo(EXPECTED);
      }
    }
  }

  @Test
  void recognizesTrn() {
    assertThat(read("café {a} \"b\" (u1)\n(u2)\nx and/or (u3)\n".getBytes(UTF_8)))
        .containsEntry("u1", EXPECTED.get("u1"))
        .containsEntry("u2", List.of())
        .containsEntry("u3", List.of("x", "and/or"));
  }

  /** Each has the same references, and the hypotheses "read book" where it holds both. */
  static Stream<String> layouts() {
    return Stream.of(
        "u1\u3000red\u00a0book\nu2\t<s> blue <sil> pen </s>\n",
        ";; checked\n<s> { red / read } book;noun </s> (u1)\n(blue) @ pen (u2 -17)\n",
        "u1 1 s 1.5 2 <o,f0> book\nu2 A s 0 2 blue pen\nu1 1 s 0 1.5 red\n",
"""
u1 1 0 0.5 red 0.9
u1 1 0.5 1 book 1
u2 1 * * <ALT_BEGIN>
u2 1 0 1 blue
u2 1 * * <ALT>
u2 1 0 1 blew
u2 1 * * <ALT_END>
u2 1 1 1 pen
""",
"""
#!MLF!#
"*/u1.lab"
red
'book'
.
"*/u2.rec"
0 10 \\142lue -2.5
10 20 pen
///
pin
.
""",
"""
#!MLF!#
"u1.rec"
0 1 r -1 red
1 2 d -1
2 3 b -1 book -4
.
#!MLF!#
"u2"
blue
pen
.
""",
        "client_id\tpath\tsentence\tup_votes\nc\tu1\tred book\t2\nc\tu2\tblue pen\t\n",
        "Test set\nID;Hypothesis;Reference\nu1;read book;\"red\nbook\"\n;;\nu2;blue pen;blue pen\n",
"""
utterance,rank,words,ref
u1,1,read book,red book
u1,2,x,red book
u2,1,blue pen,blue pen
""",
        "id\ttext\tvotes\nu1\t\"red\nbook\"\t2\nu2\tblue pen\t\"3\n",
        "{\"u1\": \"red book\", \"u2\": [\"blue\", \"pen\"]}",
"""
{"audio_filepath": "/a/u1.wav", "text": "red book", "pred_text": "read book"}
{"audio_filepath": "u2.wav", "text": "blue pen", "pred_text": "blue pen"}
""",
"""
{"id": "u1", "supervisions": [{"text": "red"}, {"text": "book"}]}
{"id": "u2", "supervisions": [{"id": "s", "text": "blue pen"}]}
""");
  }

  @ParameterizedTest
  @MethodSource("layouts")
  void everyLayoutGivesTheSameWords(String text) {
    boolean holdsBoth = text.contains("read book");
    Vocabulary words = new Vocabulary();

    assertThat(read(text.getBytes(UTF_8)))
        .isEqualTo(Map.of("u1", List.of("red", "book"), "u2", List.of("blue", "pen")));
    assertThat(
            spelled(
                Transcripts.read(
                    TranscriptSource.of(input(text)),
                    words,
                    Purpose.SCORING,
                    TranscriptOptions.of(words))))
        .containsEntry("u1", List.of(holdsBoth ? "read" : "red", "book"));
    assertThat(
            sentences(text, TranscriptOptions.of(words)).stream()
                .flatMap(line -> Stream.of(line.split(" "))))
        .filteredOn(word -> !word.equals("<sil>"))
        .containsExactlyInAnyOrder("red", "book", "blue", "pen");
  }

  @ParameterizedTest
  @MethodSource("layouts")
  void damagedLayoutsGiveAResultOrOurOwnError(String text) {
    Mutations.assertHandled(
        text.getBytes(UTF_8),
        300,
        bytes -> {
          Transcripts read = Transcripts.read(ByteInput.of("text", bytes), new Vocabulary(), true);
          read.marked().values().forEach(marked -> Markup.toLattice(marked, read.words()));
          Corpus.of(ByteInput.of("text", bytes)).read(new Vocabulary()::add);
        });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a.trn  | one (u1)~two             | line 2: expected an id
          a.csv  | id,duration~u1,1.5       | expected a column such as 'text'
          a.json | // by me~{"u1": "one"}   | line 1
          """)
  void aFileThatIsNotWhatItsNameSaysIsNoKaldiText(String name, String text, String message) {
    ByteInput input = input(text.replace('~', '\n')).named(name);

    assertThatThrownBy(() -> read(input)).hasMessageContaining(message);
  }

  @Test
  void alternativesMayNestToAnyDepth() {
    String nested = "{ x / ".repeat(50_000) + "y" + " }".repeat(50_000) + " (u1)\n";
    Transcripts read = Transcripts.read(input(nested), new Vocabulary(), false);

    assertThat(spelled(read)).containsEntry("u1", List.of("x"));
    assertThat(Markup.toLattice(read.marked().get("u1"), read.words()).arcCount())
        .isEqualTo(150_001);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          a (u1)~{ b / c (u2)                                 | line 2: a '{' has no '}'
          r 1 s 0.0 1.0 a~r 1 s 1.0 2.0 a~r 1 s 2.0 x a       | line 3: expected a time
          r 1 0.0 1.0 a~r 1 * * <ALT_BEGIN>                   | ends before <ALT_END>
          `#!MLF!#~"*/a.lab"~x~"*/b.lab"~.`                   | line 4: expected a line with a full stop
          id,text~u1,well, yes                                | u1: expected 2 cells
          id,text~u1,"well~u2,no                              | on line 2 is not closed
          {"id": "a", "ref": "x"}~{"id": "b", "text": "y"}    | utterance b: expected the field 'ref'
          1~00:00:01,000 --> 00:00:02,000~red~~2~00:00:03 --> x | line 6: expected times
          {'u1': 'red book'}                                  | looks like data printed by Python
          \\data\\~ngram 1=3                                  | looks like an ARPA model
          {"a": "x", "a": "y"}                                | appears twice
          """)
  void damageIsNamed(String text, String message) {
    assertThatThrownBy(() -> read(text.replace('~', '\n').getBytes(UTF_8)))
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "the cat~a dog",
        "12 7 3~5 7 9",
        "<unk> <unk> said",
        "w1 w2~w2 w1",
        "b52 bombers flew",
        "well-known men~co-op shops~far-off lands",
        "yes, text, and more~no, thanks",
        "he left (twice)~she came (once)",
        "[noise] yes~{ a / b } no",
        "it cost 1.5 2.5 million~or less"
      })
  void plainTextIsNotTakenForTranscripts(String text) {
    assertThat(sentences(text.replace('~', '\n'), TranscriptOptions.of(new Vocabulary())))
        .containsExactly(text.split("~"));
  }

  @Test
  void languageModelTextIsNormalizedAndCanKeepItsFirstWords() {
    TranscriptOptions options =
        TranscriptOptions.of(Vocabulary.of(Map.of(1, "a\u00a0b")))
            .with(Normalization.NONE.withFold(true).withStripPunctuation(true));
    String text = "1st So-so, yes. </s> No\n2nd … c\u00a0d\n";

    assertThat(sentences(text, options)).containsExactly("so so yes", "no", "c d");
    assertThat(sentences(text, options.with(LineIds.NONE)))
        .containsExactly("1st so so yes", "no", "2nd c d");
    assertThat(
            new Corpus(TranscriptSource.of(input("a\u00a0b c")), options.with(Normalization.NONE))
                .read(String::length))
        .isDeepEqualTo(new int[][] {{3, 1}});
  }

  private static List<String> sentences(String text, TranscriptOptions options) {
    Vocabulary words = new Vocabulary();
    return Stream.of(new Corpus(TranscriptSource.of(input(text)), options).read(words::add))
        .map(sentence -> String.join(" ", words.words(sentence)))
        .toList();
  }

  private static ByteInput input(String text) {
    return ByteInput.of("text", text.getBytes(UTF_8));
  }

  @Test
  void aLegacyCodePageNamesTheLineAndTheOption() {
    byte[] legacy = ("u0 plain\n" + CLEAN).getBytes(StandardCharsets.ISO_8859_1);

    assertThatThrownBy(() -> read(legacy))
        .hasMessageContaining("line 2")
        .hasMessageContaining("--encoding");
    assertThat(
            read(
                ByteInput.of(
                    "text", new ByteArrayInputStream(legacy), StandardCharsets.ISO_8859_1)))
        .containsAllEntriesOf(EXPECTED);
  }

  @Test
  void anIdMayNotRepeat() {
    assertThatThrownBy(() -> read("u1 x\nu2 y\nu1 z\n".getBytes(UTF_8)))
        .hasMessageContaining("line 3")
        .hasMessageContaining("twice");
  }

  @Test
  void damagedTextGivesAResultOrOurOwnError() throws IOException {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (GZIPOutputStream gzip = new GZIPOutputStream(zipped)) {
      gzip.write(CLEAN.getBytes(UTF_8));
    }
    for (byte[] valid :
        List.of(
            CLEAN.getBytes(UTF_8), CLEAN.getBytes(StandardCharsets.UTF_16), zipped.toByteArray())) {
      Mutations.assertHandled(
          valid,
          1000,
          bytes -> Transcripts.read(ByteInput.of("text", bytes), new Vocabulary(), true));
    }
    Mutations.assertHandled(
        "<eps> 0\na 1\nb 2\n#0 3\n".getBytes(UTF_8),
        1000,
        bytes -> Vocabulary.of(SymbolTables.read(ByteInput.of("words.txt", bytes))));
    Mutations.assertHandled(
        "<s> a b </s>\nc\n".getBytes(UTF_8),
        1000,
        bytes -> Corpus.of(ByteInput.of("text", bytes)).read(new Vocabulary()::add));
  }

  private static Map<String, List<String>> read(byte[] bytes) {
    return read(ByteInput.of("text", bytes));
  }

  private static Map<String, List<String>> read(ByteInput input) {
    return spelled(Transcripts.read(input, new Vocabulary(), false));
  }

  private static Map<String, List<String>> spelled(Transcripts transcripts) {
    return transcripts.byUtterance().entrySet().stream()
        .collect(
            Collectors.toMap(
                Map.Entry::getKey, entry -> transcripts.words().words(entry.getValue())));
  }
}
