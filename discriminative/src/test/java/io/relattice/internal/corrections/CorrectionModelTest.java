package io.relattice.internal.corrections;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.modelfile.ModelFile;
import io.relattice.testing.Mutations;
import io.relattice.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CorrectionModelTest {
  private static final String LIST =
      """
      # a comment
      alpha0 2
      acoustic-scale 0.08
      token-weight 0.5
      -3\tnew york
      1 <s> new
      4 # 1 </s>
      -1 new york
      """;

  private static final String RULES =
      """
      # Each n-gram adds its weight / alpha0 to a path's cost; a negative weight favours it.
      alpha0 2
      on-top-of -1 41.5 my G.fst
      normalize-by fold
      ignore-word uh
      respell-word ok okay
      cost-per-nat 0.25
      best-path-costs -1 0.5 7
      rewrite-beam 4
      confidence-weight -0.5
      uncertain-rule-weight 1.5
      # Rules, with how often the target was right of the times the source was heard.
      -3\t\\# \\=> =>
      1.25\t<s> the dress => <s> address\t# 14.5 of 31
      # N-grams.
      -1\t# \\=>
      """;

  @TempDir Path directory;

  @Property(seed = "1", tries = 300)
  void costIsTheDotProductOfCountsAndWeights(@ForAll long seed) {
    Random random = new Random(seed);
    Map<List<String>, Double> weights = new LinkedHashMap<>();
    for (int count = random.nextInt(30); count > 0; count--) {
      List<String> marked = marked(sentence(random, "abc"));
      int from = random.nextInt(marked.size());
      weights.put(
          marked.subList(from, Math.min(marked.size(), from + 1 + random.nextInt(6))),
          random.nextGaussian());
    }
    weights.remove(List.of("<s>"));
    StringBuilder text = new StringBuilder("alpha0 4\ntoken-weight 0.75\n");
    weights.forEach(
        (ngram, weight) ->
            text.append(weight).append(' ').append(String.join(" ", ngram)).append('\n'));
    CorrectionModel model = parse(text.toString().getBytes(UTF_8));

    for (int trial = 0; trial < 20; trial++) {
      List<String> sentence = sentence(random, "abcz");
      List<String> marked = marked(sentence);
      double product = 0.75 * (sentence.size() + 1);
      for (int from = 0; from < marked.size(); from++) {
        for (int to = from + 1; to <= marked.size(); to++) {
          product += weights.getOrDefault(marked.subList(from, to), 0.0);
        }
      }
      assertThat(cost(model, sentence)).as("%s", sentence).isCloseTo(product / 4, within(1e-4));
    }
  }

  @Test
  void textAndBinaryFormsKeepTheModel() throws IOException {
    CorrectionModel model = parse(LIST.getBytes(UTF_8));
    CorrectionModel mapped =
        CorrectionModel.read(
            ModelFile.open(Files.write(directory.resolve("m.rlm"), export(model, "binary"))));
    for (CorrectionModel copy : List.of(model, mapped, parse(export(mapped, "text")))) {
      assertIsTheList(copy);
    }
  }

  @Test
  void boostsPhrasesAsAListDoes() {
    CorrectionModel model = CorrectionModel.boosting(Map.of(" new  york", -3.0, "<s> new", 1.0));
    assertThat(cost(model, List.of("new", "york", "new", "york"))).isEqualTo(-5);
    for (Map<String, Double> bad :
        List.of(Map.of(" ", 1.0), Map.of("a", Double.NaN), Map.of("<eps>", 1.0))) {
      assertThatThrownBy(() -> CorrectionModel.boosting(bad)).hasMessageContaining("the phrase");
    }
  }

  @Test
  void opensAStoredFileOfFormat1() {
    assertIsTheList(
        CorrectionModel.read(
            ModelFile.open(
                SharedData.inProject(
                    "discriminative/src/test/resources/format-1/corrections.rlm"))));
  }

  @Test
  void rulesAndProvenanceSurviveEveryForm() throws IOException {
    byte[] binary = export(parse(RULES.getBytes(UTF_8)), "binary");
    for (Path file :
        List.of(
            Files.write(directory.resolve("m.rlm"), binary),
            SharedData.inProject("discriminative/src/test/resources/format-2/corrections.rlm"))) {
      CorrectionModel model = CorrectionModel.read(ModelFile.open(file));
      assertThat(new String(export(model, "text"), UTF_8)).isEqualTo(RULES);
      assertThat(cost(model, List.of("#", "=>"))).isEqualTo(-0.5);
    }
  }

  @Test
  void onlyAModelThatNeedsFormat2HasIt() {
    assertThat(export(parse(LIST.getBytes(UTF_8)), "binary")[8]).isEqualTo((byte) 1);
    assertThat(export(parse("a => b".getBytes(UTF_8)), "binary")[8]).isEqualTo((byte) 2);
  }

  @Test
  void takesListsAsPeopleWriteThem() {
    Map<String, Double> costs =
        Map.of(
            "new york", CorrectionModel.DEFAULT_BOOST,
            "alpha0 8\nroute 66\nnew york", CorrectionModel.DEFAULT_BOOST,
            "Zürich\n3M\nroute 66\n-2 york\nold town", -2.0,
            "-2,5 new york", -2.5,
            "−2.5\tnew york", -2.5,
            "–1,5 york", -1.5);
    costs.forEach(
        (list, cost) -> {
          assertThat(CorrectionText.matches(list)).as(list).isTrue();
          assertThat(cost(parse(list.getBytes(UTF_8)), List.of("new", "york")))
              .as(list)
              .isEqualTo(cost);
        });
  }

  @Test
  void tellsItsListsFromOtherText() {
    assertThat(List.of(LIST, "-2 new york", "3 uh", "\r\n# names\r\n+.5 17 18"))
        .allMatch(CorrectionText::matches);
    assertThat(
            List.of(
                "",
                "0 1 a a 0.5",
                "0 0.5",
                "<eps> 0",
                "0001 hello",
                "-1 note\n\\data\\\n",
                "a 1\nb 2\nc 3",
                "utt1 hello\nutt2 good bye",
                "{\"a\": 1}",
                "<html>",
                "\0\1a",
                "this is a sentence of some text\nand so is this one after it"))
        .noneMatch(CorrectionText::matches);
  }

  @Test
  void namesTheBadLine() {
    for (String bad :
        List.of(
            "new york -2",
            "-2",
            "nan a",
            "inf a",
            "alpha0 0",
            "alpha0",
            "1 <eps>",
            "new york,-2",
            "-2.5,new york",
            "=> a",
            "a => b => c",
            "a=>b=>c",
            "-1 a -> b",
            "a => <s> b",
            "a </s> b => c",
            "acoustic-scale -1")) {
      assertThatThrownBy(() -> parse(("-1 a\n" + bad).getBytes(UTF_8)))
          .isInstanceOf(RelatticeException.class)
          .hasMessageContaining("line 2");
    }
  }

  @Test
  void survivesDamagedText() {
    Mutations.assertHandled(LIST.getBytes(UTF_8), 500, CorrectionModelTest::parse);
    Mutations.assertHandled(RULES.getBytes(UTF_8), 500, CorrectionModelTest::parse);
  }

  private static void assertIsTheList(CorrectionModel model) {
    assertThat(cost(model, List.of("new", "york", "#", "1"))).isEqualTo((5 * 0.5 + 1 - 4 + 4) / 2);
    assertThat(model.acousticScale()).hasValue(0.08);
    assertThat(model.strongest(1))
        .containsExactly(new CorrectionModel.Correction(List.of("new", "york"), -2));
  }

  private static byte[] export(CorrectionModel model, String format) {
    ByteOutput output = new ByteOutput();
    model.export(format, output);
    return output.toByteArray();
  }

  private static CorrectionModel parse(byte[] text) {
    return CorrectionText.read(ByteInput.of("list", text));
  }

  private static double cost(CorrectionModel model, List<String> sentence) {
    return model.costs(new int[][] {sentence.stream().mapToInt(model::wordId).toArray()})[0];
  }

  private static List<String> sentence(Random random, String letters) {
    return random
        .ints(random.nextInt(9), 0, letters.length())
        .mapToObj(i -> letters.substring(i, i + 1))
        .toList();
  }

  private static List<String> marked(List<String> sentence) {
    return Stream.of(List.of("<s>"), sentence, List.of("</s>")).flatMap(List::stream).toList();
  }
}
