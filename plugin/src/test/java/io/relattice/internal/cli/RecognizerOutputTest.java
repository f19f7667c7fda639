package io.relattice.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relattice.testing.LatticeFiles;
import io.relattice.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Other tools' files through the command line. A case is a folder with its inputs, cmd and
 * expected.
 */
class RecognizerOutputTest {
  private static final Path CASES = SharedData.inProject("plugin/src/test/resources/cases");

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "chain-frame-shift", "ctm-precision", "k2-ragged", "k2-text", "kaldi-symbols",
            "nbest-hyporadise",
        "nbest-mlm-json", "nbest-moses", "nbest-vosk", "plf-lattice", "rasr-header",
            "sphinx-lattice"
      })
  void aCasePrintsWhatIsExpected(String name) throws IOException {
    assertThat(Cli.ok(commandOf(name)).out())
        .isEqualTo(Files.readString(CASES.resolve(name).resolve("expected")));
  }

  @Test
  void theSummaryNamesTheLayoutAndTheKindOfScores() throws IOException {
    assertThat(Cli.ok(commandOf("nbest-vosk")).err())
        .contains("Vosk JSON, scores as log-probabilities");
  }

  @Test
  void nemosBeamsNeedTheirManifestAndKeepItsFields() throws IOException {
    assertThat(Cli.failure(1, commandOf("nbest-nemo-tsv")))
        .contains("NeMo", "no utterance ids", "--manifest", "--beam-size");
    Path manifest =
        write("m.json", "{'audio_filepath': 'x/u1.wav', 'duration': 1.50, 'text': 'read book'}\n");
    Path out = directory.resolve("out.json");
    Cli.ok(
        "decode",
        CASES.resolve("nbest-nemo-tsv/beams.tsv"),
        "--manifest",
        manifest,
        "--beam-size",
        2,
        "-o",
        out);
    assertThat(Files.readString(out).replace('"', '\''))
        .isEqualTo(
            "{'id': 'u1', 'audio_filepath': 'x/u1.wav', 'duration': 1.50, 'text': 'read book',"
                + " 'pred_text': 'red book', 'cost': 1.2, 'words': [{'word': 'red', 'confidence':"
                + " 0.9982}, {'word': 'book', 'confidence': 1.0000}]}\n");
    assertThat(Cli.ok("decode", out).out()).isEqualTo("u1 red book\n");
  }

  @Test
  void aLoneHypothesisKeepsItsTimesAndConfidences() throws IOException {
    Path whisper =
        write(
            "a.wav.json",
            "{'segments': [{'text': ' Hi.', 'words': [{'word': ' Hi.', 'start': 0.5, 'end': 0.75,"
                + " 'probability': 0.25}]}]}");
    assertThat(Cli.ok("decode", whisper, "--to", "ctm").out())
        .isEqualTo("a 1 0.50 0.25 Hi. 0.2500\n");
    assertThat(Cli.ok("decode", whisper, "--to", "jsonl").out().replace('"', '\''))
        .isEqualTo(
            "{'id': 'a', 'text': 'Hi.', 'cost': 0.0, 'words': [{'word': 'Hi.', 'start': 0.500,"
                + " 'end': 0.750, 'confidence': 0.2500}]}\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"list.tsv", "list.jsonl"})
  void aListKeepsRepeatedIdsAndEmptyLattices(String name) throws IOException {
    Path lattices =
        write("lat.txt", "=1+1\n0 1 a 1,0,\n0 1 b 2,0,\n1\n\n=1+1\n0 1 c 3,0,\n1\n\nnone\n\n");
    Path list = directory.resolve(name);
    assertThat(Cli.ok("nbest", lattices, "-o", list).err())
        .contains("id of an earlier one", "1 repeated id");
    assertThat(Files.readAllLines(list)).noneMatch(line -> line.startsWith("="));
    assertThat(Cli.ok("decode", list).out()).isEqualTo("=1+1 a\n=1+1 c\nnone\n");
    assertThat(Cli.ok("nbest", list).out()).contains("=1+1\t2\t2");
  }

  @Test
  void allLinksIntoAnSlfNodeCarryOneWord() throws IOException {
    String slf = Cli.ok(commandOf("slf-for-htk")).out();
    Map<String, Set<String>> entering =
        Pattern.compile("E=(\\d+)\tW=(\\S+)")
            .matcher(slf)
            .results()
            .collect(
                Collectors.groupingBy(
                    link -> link.group(1),
                    Collectors.mapping(link -> link.group(2), Collectors.toSet())));
    assertThat(entering.values())
        .containsExactlyInAnyOrder(Set.of("a"), Set.of("b"), Set.of("!NULL"));
  }

  @Test
  void aListedSilenceStaysForTheModelsThatHaveIt() throws IOException {
    assertThat(lastCost(Cli.ok(commandOf("silence-in-old-lm")))).isCloseTo(7.5422, within(1e-4));
    Path words = CASES.resolve("silence-in-old-lm/words.txt");
    Path lattice = CASES.resolve("silence-in-old-lm/lat.txt");
    assertThat(Cli.ok("filter", "--words", words, lattice, "-o", "ark,t:-").out())
        .contains("1\t2\t3\t");
    assertThat(Cli.ok("decode", "--words", words, lattice).out()).isEqualTo("u a b\n");
    Path without =
        write(
            "lm.arpa",
            "\\data\\\nngram 1=5\n\\1-grams:\n-1 <s>\n-1 </s>\n-1 a\n-1 b\n-9 <unk>\n\\end\\\n");
    assertThat(lastCost(Cli.ok("nbest", "--words", words, "--model", without, lattice)))
        .isCloseTo(3 * Math.log(10), within(1e-4));
    assertThat(
            Cli.ok(
                    "oracle",
                    "--json",
                    "--words",
                    words,
                    "--refs",
                    write("text", "u a b\n"),
                    lattice)
                .number("errors"))
        .isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, -1})
  void aWeightsFileTreatsAListedSilenceAsTheOptionsDo(int weight) throws IOException {
    Path folder = CASES.resolve("silence-in-old-lm");
    Path words = folder.resolve("words.txt");
    Path lattice = folder.resolve("lat.txt");
    Path model = folder.resolve("G.fst");
    Path weights = write("weights", "model " + weight + " " + model + "\n");

    assertThat(lastCost(Cli.ok("nbest", "--words", words, "--weights", weights, lattice)))
        .isEqualTo(
            lastCost(Cli.ok("nbest", "--words", words, "--model", model + ":" + weight, lattice)));
  }

  @Test
  void aListedSilenceIsNoErrorInTuningOrTraining() throws IOException {
    Path words = CASES.resolve("silence-in-old-lm/words.txt");
    Path lattices = write("lat.txt", "u1\n0 1 4 1,1,\n1 2 3 1,1,\n2 3 5 1,1,\n0 3 6 9,1,\n3\n\n");
    Path text = write("text", "u1 a b\n");
    Cli tuned =
        Cli.ok("tune", "--words", words, "--refs", text, lattices, "-o", directory.resolve("w"));
    assertThat(tuned.out() + tuned.err()).contains("0.00%").doesNotContain("50.00");
    Cli trained =
        Cli.ok(
            "train",
            "perceptron",
            "--words",
            words,
            "--lattices",
            lattices,
            "--refs",
            text,
            "--dev-lattices",
            lattices,
            "--dev-refs",
            text,
            "-o",
            directory.resolve("m"));
    assertThat(trained.out() + trained.err()).contains("0.00%").doesNotContain("50.00");
  }

  @Test
  void aGrammarSaysThatItsWeightsAreNotApplied() throws IOException {
    Path lattice = write("lat.txt", "u\n0 1 a 1,0,\n1\n\n");
    assertThat(
            Cli.ok("filter", "--grammar", write("g.txt", "0 1 a a 2\n1\n"), lattice, "-o", "-")
                .err())
        .contains("has weights", "--model");
    assertThat(
            Cli.ok("filter", "--grammar", write("g.txt", "0 1 a a\n1\n"), lattice, "-o", "-").err())
        .doesNotContain("weights");
  }

  @Test
  void aFarHasItsSymbolsInItsFirstEntry() {
    LatticeFiles.assumeBinding();
    LatticeFiles.runFstTools(
        directory,
        "printf '<eps> 0\\nred 1\\nbook 2\\n' > syms; printf 'red book\\nbook red\\n' > u;"
            + " farcompilestrings --symbols=syms --keep_symbols u u.far");
    assertThat(Cli.ok("decode", directory.resolve("u.far")).out())
        .isEqualTo("u-1 red book\nu-2 book red\n");
  }

  /** The cost of the last model in the first row of a list. */
  private static double lastCost(Cli nbest) {
    String[] cells = nbest.out().lines().toList().get(1).split("\t", -1);
    return Double.parseDouble(cells[cells.length - 2]);
  }

  private static Object[] commandOf(String name) throws IOException {
    Path folder = CASES.resolve(name);
    return Stream.of(Files.readString(folder.resolve("cmd")).strip().split(" ", -1))
        .skip(1)
        .map(word -> Files.exists(folder.resolve(word)) ? folder.resolve(word) : word)
        .toArray();
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name), text.replace('\'', '"'), UTF_8);
  }
}
