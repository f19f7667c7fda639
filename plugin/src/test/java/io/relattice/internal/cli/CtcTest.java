package io.relattice.internal.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relattice.io.Input;
import io.relattice.io.Options;
import io.relattice.rescore.Request;
import io.relattice.rescore.Rescorer;
import io.relattice.testing.SharedData;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CtcTest {
  private static final String COLUMNS = "_|acktp";
  private static final String TOKENS = "<pad>\n|\na\nc\nk\nt\np\n";

  /** The recognizer leans to "kat", and then is sure of "tap". */
  private static final double[][] KAT_TAP =
      frames("_", "kc", "a", "a", "t", "|", "_", "_", "t", "a", "p", "_");

  @TempDir Path directory;
  private Path tokens;

  @BeforeEach
  void writeTokens() throws IOException {
    tokens = write("tokens.txt", TOKENS);
  }

  @ParameterizedTest
  @CsvSource({"<f2,log", "<f4,log", ">f8,log", "<f4,probabilities", "<f4,logits"})
  void everyPrecisionAndKindOfNumberGivesTheSameWordsAndCost(String type, String kind)
      throws IOException {
    DoubleUnaryOperator form =
        kind.equals("probabilities") ? p -> p : p -> Math.log(p) + (kind.equals("logits") ? 7 : 0);
    Path file = Files.write(directory.resolve("u.npy"), npy(type, "(12, 7)", KAT_TAP, form));

    Cli listed = Cli.ok("nbest", "-n", 2, "--tokens", tokens, file);

    List<String[]> rows = listed.out().lines().skip(1).map(line -> line.split("\t", -1)).toList();
    assertThat(rows.stream().map(row -> row[0] + " " + row[row.length - 1]))
        .containsExactly("u kat tap", "u cat tap");
    assertThat(Double.parseDouble(rows.get(1)[2])).isCloseTo(-Math.log(0.3), within(2e-3));
    assertThat(listed.err()).contains("as " + kind, "the blank is column 0");
  }

  @Test
  void zipsAndKaldiArchivesHoldSeveralRecordings() throws IOException {
    Path zip = directory.resolve("all.npz");
    try (ZipOutputStream entries = new ZipOutputStream(Files.newOutputStream(zip))) {
      for (String id : List.of("u", "v")) {
        entries.putNextEntry(new ZipEntry(id + ".npy"));
        entries.write(npy("<f4", "(1, 12, 7)", KAT_TAP, Math::log));
      }
    }
    byte[] npy = npy("<f4", "(12, 7)", KAT_TAP, Math::log);
    ByteArrayOutputStream archive = new ByteArrayOutputStream();
    archive.write("u \0BFM \4\14\0\0\0\4\7\0\0\0".getBytes(UTF_8));
    archive.write(npy, npy.length - 4 * 84, 4 * 84);
    archive.write(
        Stream.of(KAT_TAP)
            .map(row -> Arrays.toString(row).replaceAll("[\\[\\],]", ""))
            .collect(Collectors.joining("\n", "v  [\n", " ]\n"))
            .getBytes(UTF_8));

    for (Path file :
        List.of(zip, Files.write(directory.resolve("all.ark"), archive.toByteArray()))) {
      assertThat(Cli.ok("decode", "--tokens", tokens, file).out())
          .isEqualTo("u kat tap\nv kat tap\n");
      byte[] whole = Files.readAllBytes(file);
      Files.write(file, Arrays.copyOf(whole, whole.length - 30));
      assertThat(Cli.failure(1, "decode", "--tokens", tokens, file)).contains(file.toString());
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"|\": 1, \"a\": 2, \"c\": 3, \"k\": 4, \"t\": 5, \"p\": 6, \"[PAD]\": 0}",
        "<blk> 0\n  1\na 2\nc 3\nk 4\nt 5\np 6\n#0 7\n",
        "<blk> 0\n| 1\na 2\n\nc 3\nk 4\n \nt 5\np 6\n",
        "[\"<blank>\", \" \", \"a\", \"c\", \"k\", \"t\", \"p\"]",
        "?\r\n<space>\r\na\r\nc\r\nk\r\nt\r\np\r\n",
        "▁\na\nc\nk\nt\np\n"
      })
  void everyWayOfListingTheTokensIsRead(String list) throws IOException {
    assertThat(Cli.ok("decode", "--tokens", write("list", list), matrix("u", KAT_TAP)).out())
        .isEqualTo("u kat tap\n");
  }

  @Test
  void anEmptyListOfTokensIsNamed() throws IOException {
    Path empty = Files.createFile(directory.resolve("empty.txt"));

    assertThat(Cli.failure(1, "decode", "--tokens", empty, matrix("u", KAT_TAP)))
        .contains("has 0 tokens");
  }

  @Test
  void aModelInCapitalsSteersTheSearchAndUnknownWordsStayPossible() throws IOException {
    Path model = model();
    Path spelled = matrix("v", frames("p", "a", "k", "_"));

    Path changes = directory.resolve("changes.tsv");
    Cli decoded =
        Cli.ok(
            "decode",
            "--tokens",
            tokens,
            "--model",
            model,
            matrix("u", KAT_TAP),
            spelled,
            "--changes",
            changes);

    assertThat(decoded.out()).isEqualTo("u cat tap\nv pak\n");
    assertThat(decoded.err()).doesNotContain("warning");
    assertThat(changes).content().contains("kat\tcat\ttap");
  }

  @Test
  void namesAndBoostsWinAgainstTheModel() throws IOException {
    Path file = matrix("u", frames("_", "ck", "a", "t", "|", "t", "a", "p"));

    for (List<Object> list :
        List.<List<Object>>of(
            List.of("--names", write("names", "kat\n")),
            List.of("--model", write("boosts", "-30 kat\n")))) {
      assertThat(
              Cli.ok(
                      "decode",
                      "--tokens",
                      tokens,
                      "--model",
                      model(),
                      list.get(0),
                      list.get(1),
                      file)
                  .out())
          .isEqualTo("u kat tap\n");
    }
    try (Rescorer rescorer =
        Rescorer.builder().model(model()).options(Options.none().with("tokens", tokens)).build()) {
      assertThat(rescorer.rescore(Input.of(file), Request.best()).get(0).text())
          .isEqualTo("cat tap");
      assertThat(
              rescorer.rescore(Input.of(file), Request.best().names(List.of("kat"))).get(0).text())
          .isEqualTo("kat tap");
    }
  }

  @Test
  void wordsHaveTheTimesOfTheirFramesAndLatticesCanBeWritten() throws IOException {
    Path file = matrix("u", KAT_TAP);
    Path lattice = directory.resolve("u.slf");

    Cli.ok("rescore", "--tokens", tokens, "--model", model(), file, "-o", lattice);

    assertThat(
            Cli.ok("decode", "--tokens", tokens, "--frame-shift", 0.1, "--to", "ctm", file).out())
        .isEqualTo("u 1 0.10 0.40 kat 0.7000\nu 1 0.80 0.30 tap 1.0000\n");
    assertThat(Cli.ok("decode", lattice).out()).isEqualTo("u cat tap\n");
  }

  @Test
  void aLearnedSystemKeepsItsTokensAndTheModelOfItsSearch() throws IOException {
    StringBuilder references = new StringBuilder();
    List<String> words = List.of("tap", "pat", "at", "apt", "tat", "pap");
    for (int i = 0; i < 108; i++) {
      String rest = words.get(i % 6) + " " + words.get(i / 6 % 6) + " " + words.get(i / 36);
      matrix(
          "train/s" + i % 9 + "-" + i,
          frames(
              ("kc a t | " + String.join(" ", rest.replace(' ', '|').split("", 0)) + " _")
                  .split(" ", 0)));
      references.append("s" + i % 9 + "-" + i + " CAT " + rest.toUpperCase(Locale.ROOT) + "\n");
    }
    Path system = directory.resolve("system");

    Cli.ok(
        "learn",
        "--tokens",
        tokens,
        "--lattices",
        directory.resolve("train"),
        "--refs",
        write("text", references.toString()),
        "--text",
        write("lm.txt", "A CAT\nTAP A CAT\nPAT AT APT TAT PAP\n"),
        "--time",
        0.1,
        "-o",
        system);
    Files.delete(tokens);

    assertThat(Cli.ok("decode", "--weights", system, matrix("u", KAT_TAP)).out())
        .isEqualTo("u cat tap\n");
  }

  @Test
  void badInputIsNamed() throws IOException {
    byte[] whole = npy("<f4", "(12, 7)", KAT_TAP, Math::log);
    double[][] withNan = frames("a", "t");
    withNan[1][3] = Double.NaN;
    Map<String, byte[]> files =
        Map.of(
            "cut short", Arrays.copyOf(whole, whole.length - 5),
            "that its header claims", npy("<f4", "(99999999999, 7)", KAT_TAP, Math::log),
            "has 4 columns, but", npy("<f4", "(21, 4)", KAT_TAP, Math::log),
            "transpose it", npy("<f4", "(7, 12)", KAT_TAP, Math::log),
            "one recording in each array", npy("<f4", "(2, 6, 7)", KAT_TAP, Math::log),
            "frame 2: has a NaN", npy("<f4", "(2, 7)", withNan, Math::log),
            "float16, float32 or float64", npy("<i4", "(12, 7)", KAT_TAP, Math::log),
            "allow_pickle=True", npy("|O", "(1,)", new double[0][], Math::log),
            "numpy.save('out.npy', torch.load(", new byte[] {(byte) 0x80, 4, 0, 0});

    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      assertThat(
              Cli.failure(
                  1,
                  "decode",
                  "--tokens",
                  tokens,
                  Files.write(directory.resolve("bad.npy"), file.getValue())))
          .contains("bad.npy", file.getKey());
    }
    assertThat(Cli.failure(1, "decode", matrix("u", KAT_TAP))).contains("--tokens");
    assertThat(Cli.failure(1, "decode", matrix("folder/u", KAT_TAP).getParent()))
        .contains("--tokens");
  }

  @Test
  void realOutputIsAtLeastAsGoodAsItsGreedyReadingOnAnyNumberOfThreads() {
    Path list = SharedData.path("ctc/vocab.txt");
    Cli decoded = Cli.ok("decode", "--tokens", list, SharedData.path("ctc/hard/logp"));

    assertThat(decoded.errorsAgainst(SharedData.path("ctc/hard/text"))).isLessThanOrEqualTo(366);
    assertThat(
            Cli.ok("decode", "--threads", 1, "--tokens", list, SharedData.path("ctc/hard/logp"))
                .out())
        .isEqualTo(decoded.out());
  }

  private Path model() throws IOException {
    return write(
        "lm.arpa",
        """
        \\data\\
        ngram 1=5

        \\1-grams:
        -99 <s>
        -1 </s>
        -3 <unk>
        -3 CAT
        -1 TAP

        \\end\\
        """);
  }

  /** A frame for each text: its letter is sure, or its two have 0.7 and 0.3. */
  private static double[][] frames(String... texts) {
    double[][] rows = new double[texts.length][COLUMNS.length()];
    for (int i = 0; i < texts.length; i++) {
      Arrays.fill(rows[i], 1e-7);
      rows[i][COLUMNS.indexOf(texts[i].charAt(texts[i].length() - 1))] = 0.3;
      rows[i][COLUMNS.indexOf(texts[i].charAt(0))] = texts[i].length() == 1 ? 1 : 0.7;
    }
    return rows;
  }

  private Path matrix(String id, double[][] rows) throws IOException {
    Path file = directory.resolve(id + ".npy");
    Files.createDirectories(file.getParent());
    return Files.write(file, npy("<f4", "(" + rows.length + ", 7)", rows, Math::log));
  }

  private static byte[] npy(String type, String shape, double[][] rows, DoubleUnaryOperator form) {
    String header = "{'descr': '" + type + "', 'fortran_order': False, 'shape': " + shape + ", }\n";
    ByteBuffer bytes =
        ByteBuffer.allocate(1 << 12)
            .put(("\u0093NUMPY\1\0" + (char) header.length() + "\0" + header).getBytes(ISO_8859_1));
    bytes.order(type.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    for (double value : Stream.of(rows).flatMapToDouble(Arrays::stream).map(form).toArray()) {
      int bits = Float.floatToIntBits((float) value * 0x1p-112f);
      switch (type.charAt(2)) {
        case '2' -> bytes.putShort((short) (((bits >> 16) & 0x8000) | ((bits >> 13) & 0x7fff)));
        case '4' -> bytes.putFloat((float) value);
        default -> bytes.putDouble(value);
      }
    }
    return Arrays.copyOf(bytes.array(), bytes.position());
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name), text);
  }
}
