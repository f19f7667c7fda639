package io.relattice.internal.wsme;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.lm.BackoffModel;
import io.relattice.internal.lm.estimate.NgramEstimator;
import io.relattice.internal.log.Log;
import io.relattice.internal.references.Corpus;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class PriorTest {
  /**
   * Sums are off by up to a third, the start has a probability, and the unknown word is a
   * placeholder.
   */
  private static final String CROOKED =
      """
      \\data\\
      ngram 1=6
      ngram 2=6
      ngram 3=2

      \\1-grams:
      -0.7 <s> -0.2
      -0.4 </s>
      0 <unk>
      -0.5 a -0.4
      -0.6 b 0.2
      -3.5 c

      \\2-grams:
      -0.4 <s> a -0.1
      -0.9 <s> b
      -0.3 a </s>
      -0.7 a b 0.1
      -0.5 b a
      -0.3 b </s>

      \\3-grams:
      -0.2 <s> a b
      -0.4 a b </s>

      \\end\\
      """;

  @Test
  void drawsAsItScoresWhenTheFileIsNotNormalized() {
    assertDrawsAsItScores(new NgramPrior(SmallLanguage.arpa(CROOKED)));
  }

  @Test
  void drawsWordsThatOnlyAHugeBackoffWeightMakesLikely() {
    NgramPrior prior =
        new NgramPrior(
            SmallLanguage.arpa(
                CROOKED
                    .replace("-0.6 b 0.2", "-0.6 b 3")
                    .replace("ngram 2=6", "ngram 2=7")
                    .replace("-0.5 b a", "-0.5 b a\n-1 b b")));

    assertThat(
            Math.exp(-prior.cost(new int[] {prior.model().wordId("b"), prior.model().wordId("c")})))
        .isGreaterThan(0.01);
    assertDrawsAsItScores(prior);
  }

  @Test
  void leavesANormalizedModelsCostsAlone() {
    Vocabulary words = ModelWords.create();
    int[][] text =
        Corpus.of(ByteInput.of("text", "a b c\nb b\nc a b a\n".getBytes(UTF_8))).read(words::add);
    BackoffModel model = NgramEstimator.kneserNey(text, words, 3, Log.SILENT);
    NgramPrior prior = new NgramPrior(model);

    assertThat(Arrays.stream(text).mapToDouble(prior::cost).toArray())
        .containsExactly(model.costs(text), within(1e-5));
    assertDrawsAsItScores(prior);
  }

  @Test
  void sumsToOneOverAWholeLanguage() {
    SmallLanguage language = new SmallLanguage();

    assertThat(
            Arrays.stream(language.sentences)
                .mapToDouble(sentence -> Math.exp(-language.prior.cost(sentence)))
                .sum())
        .isCloseTo(1, within(1e-9));
  }

  @Test
  void refusesAPriorThatNeverEndsASentence() {
    NgramPrior prior =
        new NgramPrior(
            SmallLanguage.arpa(
                "\\data\\\nngram 1=3\n\n\\1-grams:\n-99 <s>\n-99 </s>\n0 a\n\n\\end\\\n"));

    assertThatThrownBy(() -> SmallLanguage.draw(prior, 1))
        .isInstanceOf(RelatticeException.class)
        .hasMessageContaining("never ends");
  }

  private static void assertDrawsAsItScores(NgramPrior prior) {
    int count = 40_000;
    Map<IntArrayList, Long> drawn =
        SmallLanguage.draw(prior, count).stream()
            .collect(Collectors.groupingBy(IntArrayList::new, Collectors.counting()));
    assertThat(drawn.keySet())
        .allMatch(
            sentence ->
                Arrays.equals(prior.withUnknownWord(sentence.toIntArray()), sentence.toIntArray())
                    && !sentence.contains(ModelWords.SENTENCE_START));
    drawn.values().removeIf(times -> times < 100);
    assertThat(drawn)
        .hasSizeGreaterThan(5)
        .allSatisfy(
            (sentence, times) -> {
              double expected = count * Math.exp(-prior.cost(sentence.toIntArray()));
              assertThat((double) times).isCloseTo(expected, within(4 * Math.sqrt(expected)));
            });
  }
}
