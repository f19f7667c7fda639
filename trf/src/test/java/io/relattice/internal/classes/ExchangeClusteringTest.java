package io.relattice.internal.classes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relattice.internal.log.Log;
import io.relattice.internal.words.ModelWords;
import io.relattice.internal.words.Sentences;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ExchangeClusteringTest {
  private static final int SIZE = ModelWords.FIRST_WORD + 14;

  @Test
  void stopsWhereNoMoveRaisesTheLikelihoodAndReportsIt() {
    for (int seed = 0; seed < 40; seed++) {
      int[][] text = randomText(new Random(seed));
      DoubleArrayList reported = new DoubleArrayList();
      WordClasses classes =
          ExchangeClustering.cluster(text, SIZE, 2 + seed % 4, plotsInto(reported));
      int[] labels = classes.toArray();
      double reached = logLikelihood(text, labels);

      assertThat(classes.count()).isEqualTo(2 + seed % 4);
      assertThat(reported.topDouble())
          .isCloseTo(Math.exp(-reached / Sentences.tokenCount(text)), within(1e-9));
      for (int word = ModelWords.FIRST_WORD; word < SIZE; word++) {
        for (int other = 0; other < classes.count(); other++) {
          int[] moved = labels.clone();
          moved[word] = other;
          assertThat(logLikelihood(text, moved)).as("seed %d", seed).isLessThan(reached + 1e-5);
        }
      }
    }
  }

  @Test
  void findsTheClassesThatMadeTheText() {
    Random random = new Random(1);
    int[][] text = new int[300][];
    Arrays.setAll(
        text, i -> IntStream.range(0, 3).map(place -> 3 + 4 * place + random.nextInt(4)).toArray());

    WordClasses classes = ExchangeClustering.cluster(text, 15, 3, Log.SILENT);

    for (int word = 3; word < 15; word++) {
      assertThat(classes.classOf(word)).isEqualTo(classes.classOf(word - (word - 3) % 4));
    }
    assertThat(classes.count()).isEqualTo(3);
  }

  @Test
  void makesNoMoreClassesThanWords() {
    assertThat(ExchangeClustering.cluster(new int[][] {{3, 4, 3}}, 5, 200, Log.SILENT).count())
        .isEqualTo(2);
    assertThat(ExchangeClustering.cluster(new int[][] {{}}, 3, 200, Log.SILENT).count()).isZero();
  }

  /** Words often follow themselves, which is the hard case of the gain. */
  private static int[][] randomText(Random random) {
    int[][] text = new int[30][];
    for (int i = 0; i < text.length; i++) {
      text[i] = new int[random.nextInt(9)];
      for (int at = 0; at < text[i].length; at++) {
        text[i][at] =
            at > 0 && random.nextInt(4) == 0
                ? text[i][at - 1]
                : random.nextInt(ModelWords.FIRST_WORD, SIZE);
      }
    }
    return text;
  }

  private static double logLikelihood(int[][] text, int[] labels) {
    List<int[]> bigrams = new ArrayList<>();
    for (int[] sentence : text) {
      for (int at = 0; at <= sentence.length; at++) {
        bigrams.add(
            new int[] {at == 0 ? 0 : sentence[at - 1], at == sentence.length ? 0 : sentence[at]});
      }
    }
    double[] wordCounts = new double[SIZE];
    double[] classCounts = new double[SIZE];
    double[][] pairCounts = new double[SIZE][SIZE];
    for (int[] bigram : bigrams) {
      wordCounts[bigram[1]]++;
      classCounts[labels[bigram[1]] + 1]++;
      pairCounts[labels[bigram[0]] + 1][labels[bigram[1]] + 1]++;
    }
    double sum = 0;
    for (int[] bigram : bigrams) {
      int from = labels[bigram[0]] + 1;
      int to = labels[bigram[1]] + 1;
      sum +=
          Math.log(
              pairCounts[from][to] / classCounts[from] * wordCounts[bigram[1]] / classCounts[to]);
    }
    return sum;
  }

  private static Log plotsInto(DoubleArrayList values) {
    return new Log() {
      @Override
      public void note(String message) {}

      @Override
      public void warn(String message) {}

      @Override
      public void plot(String chart, String series, double x, double y) {
        values.add(y);
      }
    };
  }
}
