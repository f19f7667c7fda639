package io.relattice.internal.archive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.airlift.compress.zstd.ZstdOutputStream;
import io.relattice.error.RelatticeException;
import io.relattice.internal.compression.Compression;
import io.relattice.internal.format.InputLayout;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.io.ByteInput;
import io.relattice.lattice.Vocabulary;
import io.relattice.testing.LatticeFiles;
import io.relattice.testing.Mutations;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class FileFormatsTest {
  private static final Map<Integer, String> WORDS =
      Map.of(0, "<eps>", 1, "a", 2, "b", 3, "c", 4, "'n'", 5, "[noise]");
  private static final String SPHINX =
"""
# -logbase 2.718281828
Frames 60
#
Nodes 4 (NODEID WORD STARTFRAME FIRST-ENDFRAME LAST-ENDFRAME)
0 </s> 50 59 59 ; 0
1 a(2) 10 49 49
2 [NOISE] 10 49 49
3 <s> 0 9 9
Initial 3
Final 0
BestSegAscr 1 (NODEID ENDFRAME ASCORE)
1 49 -5
""";

  @TempDir Path directory;

  static Stream<Arguments> samples() {
    return Stream.of(
        arguments("0 1 1 -0.5\n0 1 2 -2\n1 2 -1 0.25\n2\n", "u1: a 0.25, b 1.75"),
        arguments("0 1 9 1 7 -0.5\n0 1 9 2 7 -2\n1 2 -1 -1 0 0\n2\n", "u1: a 0.50, b 2.00"),
        arguments(
            "0 1 9 7 [ 1 2 ] [ 9 ] -1\n0 1 9 7 [ ] [ 9 ] -2\n1 2 -1 0 [ -1 ] [ ] 0\n2\n",
            "u1: a b 1.00, 2.00"),
        arguments(
"""
k2.FsaVec:\s
FsaVec[0]: FsaVec[1]: 0 1 3 -1
1 2 -1 0
2
properties_str = "Valid".
x: 1
""",
            "u1:; u1-2: c 1.00"),
        arguments("x\n0 1 1 -1\n1 2 -1 0\n2\n\ny\n0 1 2 -2\n1 2 -1 0\n2\n", "x: a 1.00; y: b 2.00"),
        arguments("0 1 1 1 -1\n0 1 2 2 -2\n1\n", "u1: b -2.00, a -1.00"),
        arguments(
"""
()
((('a', -1, 2),("it's", -2, 1),),(('*EPS*', 0, 1),),)

(((u'\\'', 0, 1),),)

""",
            "1:; 2: a 1.00, it's 2.00; 3:; 4: ' 0.00"),
        arguments("(\n (\n  ('a', 0.25, 1),\n  ('b', 0.5, 1)\n ),\n)\n", "1: b 0.69, a 1.39"),
        arguments(
            SPHINX
                + "Edges (FROM-NODEID TO-NODEID ASCORE)\n3 1 -10\n3 2 -10\n1 0 -20\n2 0 -30\nEnd\n",
            "u1: a[0.10-0.50] 3.00, 4.00"),
        arguments(
            SPHINX + "Edges (FROM-NODEID ENDFRAME ASCORE)\n3 9 -10\n1 49 -20\n2 49 -30\nEnd\n",
            "u1: a[0.10-0.50] 3.00, 4.00"),
        arguments(
"""
VERSION=1.0
lmscale=2
wdpenalty=-2silpenalty=-6
NODES=2
LINKS=2
J=0 S=0 E=1 W="a" v=0 l=-1
J=1 S=0 E=1 W="[SILENCE]"
""",
            "u1: a 2.00, 3.00"),
        arguments(
            "N=3 L=3\nJ=0 S=0 E=1 W='n'\nJ=1 S=1 E=2 W=[noise]\nJ=2 S=1 E=2 W='b' l=-1\n",
            "u1: 'n' [noise] 0.00, 'n' b 1.00"),
        arguments("-10 -1 2 <s> a -pau- b </s>\n-20 -1 0\n", "u1: a b 4.61, 6.91"),
        arguments("0 0 1 a\n0 -1 1 b\n", "u1: a 0.00, b 2.30"),
        arguments("NBestList1.0\n(-20) b\n(-10) a\n", "u1: a 1.02, b 2.05"),
        arguments(
            "NBestList2.0\n"
                + "(-10) a ( st: 0.1 et: 0.5 g: -1 a: -2 ) ah ( st: 0.1 et: 0.5 g: 0 a: -2 ) b ("
                + " st: 0.5 et: 0.9 g: 0 a: 0 )\n",
            "u1: a[0.10-0.50] b[0.50-0.91] 1.02"),
        arguments(
"""
name x
numaligns 2
posterior 1
align 0 <s> 1
align 1 a 0.25 *DELETE* 0.75
name y
numaligns 1
align 0 b 1
info 0 b 1 2 0 0 : :
""",
            "x: 0.29, a 1.39; y: b[1.00-3.00] 0.00"),
        arguments(
"""
0 ||| a |0-0| ||| lm= -4 ||| -2
0 |||  ||| lm= -4 ||| -1 ||| 0-0
1 ||| b ||| x ||| 3
""",
            "0: 1.00, a 2.00; 1: b -3.00"),
        arguments(
            ";; note\nr A 1.0 0.5 b 0.9\nr B 0.0 1.0 c\nr A 0.0 0.5 a\ns 1 0.5 0.5 a\n",
            "r-A: a[0.00-0.50] b[1.00-1.50] 0.00; r-B: c[0.00-1.00] 0.00; s: a[0.50-1.00] 0.00"),
        arguments(
            "r 1 * * <ALT_BEGIN>\nr 1 0.5 0.5 a\nr 1 * * <ALT>\nr 1 0.5 0.5 @\nr 1 * * <ALT_END>\n",
            "r: a[0.50-1.00] 0.00, 0.00"),
        arguments("u1\nu2 a\u00a0b\nu2 c\n", "u1: 0.00; u2: a b 0.00, c 0.69"),
        arguments(
            "1 2 pizzas please\n2 yes\n3 no\n", "1: 2 pizzas please 0.00; 2: yes 0.00; 3: no 0.00"),
        arguments("x-1 1 2\nx-2 3\n", "x-1: a b 0.00; x-2: c 0.00"),
        arguments("a b (x)\n(y)\n", "x: a b 0.00; y: 0.00"),
        arguments(
            "id\trank\tcost\twords\nx\t1\t1\ta\nx\t2\t2\tb\nx\t1\t3\tc\n",
            "x: a 1.00, b 2.00; x: c 3.00"));
  }

  @ParameterizedTest
  @MethodSource("samples")
  void findsTheFormatFromTheContent(String text, String expected) {
    for (String variant : List.of(text, text.replace("\n", "\r\n"))) {
      assertThat(show(variant.getBytes(UTF_8), InputLayout.BY_CONTENT)).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @MethodSource("samples")
  void damageGivesAMessage(String text, String expected) {
    Mutations.assertHandled(
        text.getBytes(UTF_8),
        150,
        bytes -> LatticeFiles.parse(ReadOptions.of(Vocabulary.of(WORDS)), bytes));
  }

  static Stream<Arguments> otherFiles() {
    return Stream.of(
        arguments("RIFF\1\0\0\0WAVE", "looks like audio"),
        arguments("PK\3\4\0\0archive/data.pkl", "k2.to_str"),
        arguments("<?xml version=\"1.0\"?>\n<a/>\n", "XML"),
        arguments("{'text': 'red'}\n", "json.dump"),
        arguments("(one,token)", "unknown format"),
        arguments("<eps> 0\nred 1\n", "--words"),
        arguments("u1  [\n 0.5 1.5 ]\n", "features"),
        arguments("u1 /data/u1.wav\n", "list of audio files"),
        arguments("r1 1 s1 0.0 1.0 red book\n", "stm"),
        arguments("\\data\\\nngram 1=1\n", "is a model"),
        arguments("a=1 b=2\nc=3\n", "unknown format ('a=1 b=2')"),
        arguments("u1\t-1.5\tred book\n", "unknown format"),
        arguments("name,phrase\nu1,red book\n", "unknown format"),
        arguments("\7\1\2\3\4\5", "binary data"),
        arguments("red book\t-1.2\nread book\t-7.5\n", "--manifest FILE --beam-size N"),
        arguments("0 1 1 -1\n1 2 -1 0\n", "truncated"),
        arguments("((('a', -1, 1),),(('b'", "truncated"),
        arguments("((('a', -1, 2),),)", "past the last"),
        arguments(SPHINX + "Edges\n3 1 -10\n", "truncated"),
        arguments("numaligns 2\nalign 0 a 1\n", "truncated"));
  }

  @ParameterizedTest
  @MethodSource("otherFiles")
  void saysWhatElseAFileIs(String content, String message) {
    assertThatThrownBy(() -> show(content.getBytes(ISO_8859_1), InputLayout.BY_CONTENT))
        .isInstanceOf(RelatticeException.class)
        .hasMessageContainingAll("u1", message);
  }

  @Test
  void theUserMayNameTheFormat() {
    byte[] text = "first a\nsecond b\n".getBytes(UTF_8);
    assertThat(show(text, new InputLayout("transcripts", "", null, 0)))
        .isEqualTo("first: a 0.00; second: b 0.00");
    assertThatThrownBy(() -> show(text, new InputLayout("nemo", "", null, 0)))
        .hasMessageContaining("nemo-beams");
  }

  @Test
  void aManifestNamesNemosBeams() throws IOException {
    Path manifest =
        Files.writeString(
            directory.resolve("m.json"),
            "{\"audio_filepath\": \"x.wav\"}\n{\"audio_filepath\": \"y.wav\"}\n");
    Path beams =
        Files.writeString(directory.resolve("b.tsv"), "a\t-2.0\n\t-1.0\nb\t-1.0\nc\t-3.0\n");
    ReadOptions options = ReadOptions.of(new Vocabulary());
    assertThat(
            LatticeFiles.show(
                FileFormats.open(
                    ByteInput.open(beams), options.with(new InputLayout("", "", manifest, 0)))))
        .isEqualTo("x: 1.00, a 2.00; y: b 1.00, c 3.00");
    for (int wrong : new int[] {1, 3}) {
      assertThatThrownBy(
              () ->
                  LatticeFiles.read(options.with(new InputLayout("", "", manifest, wrong)), beams))
          .hasMessageContaining("check --beam-size");
    }
  }

  @ParameterizedTest
  @EnumSource(Compression.class)
  void readsJoinedCompressedFilesAndMissesNoCut(Compression kind) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (String text : List.of("x1 a\n", "x2 b\n")) {
      try (OutputStream packed =
          switch (kind) {
            case GZIP -> new GZIPOutputStream(bytes);
            case XZ -> new XZCompressorOutputStream(bytes);
            case BZIP2 -> new BZip2CompressorOutputStream(bytes, 1);
            case ZSTD -> new ZstdOutputStream(bytes);
          }) {
        packed.write(text.getBytes(UTF_8));
      }
    }
    byte[] whole = bytes.toByteArray();
    assertThat(show(whole, InputLayout.BY_CONTENT)).isEqualTo("x1: a 0.00; x2: b 0.00");
    for (int cut = 1; cut <= whole.length / 2 - Integer.BYTES; cut++) {
      byte[] rest = Arrays.copyOf(whole, whole.length - cut);
      assertThatThrownBy(() -> show(rest, InputLayout.BY_CONTENT), "without %d bytes", cut)
          .isInstanceOf(RelatticeException.class);
    }
    Mutations.assertHandled(whole, 150, LatticeFiles::parse);
  }

  private static String show(byte[] content, InputLayout layout) {
    return LatticeFiles.show(
        FileFormats.open(
            ByteInput.of("u1", content), ReadOptions.of(Vocabulary.of(WORDS)).with(layout)));
  }
}
