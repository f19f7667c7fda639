package io.relattice.internal.trf;

import io.relattice.internal.classes.WordClasses;
import io.relattice.internal.field.Field;
import io.relattice.internal.log.Log;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * What a TRF is trained on, with the words numbered class by class, as a {@link Field} needs.
 *
 * @param dev held-out sentences of known words; may be empty
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record TrfText(Vocabulary words, WordClasses classes, int[][] sentences, int[][] dev) {
  /**
   * Renumbers the words. In {@code dev}, unknown words become {@code <unk>}; without one, their
   * sentences are left out, with a warning.
   */
  public static TrfText of(
      Vocabulary words, WordClasses classes, int[][] sentences, int[][] dev, Log log) {
    Vocabulary sorted = ModelWords.create();
    int[] newIds = new int[words.size()];
    int[] labels = new int[words.size()];
    IntStream.range(ModelWords.FIRST_WORD, words.size())
        .boxed()
        .sorted(Comparator.comparingInt(classes::classOf))
        .forEach(
            wordId -> {
              newIds[wordId] = sorted.add(words.word(wordId));
              labels[newIds[wordId]] = classes.classOf(wordId);
            });
    int unknown = ModelWords.unknownWordId(sorted);
    UnaryOperator<int[]> renumber =
        sentence ->
            Arrays.stream(sentence).map(wordId -> wordId < 0 ? unknown : newIds[wordId]).toArray();
    int[][] known =
        Arrays.stream(dev)
            .map(renumber)
            .filter(sentence -> Arrays.stream(sentence).allMatch(wordId -> wordId >= 0))
            .toArray(int[][]::new);
    if (known.length < dev.length) {
      log.warn(
          "dev figures leave out "
              + Decimals.counted(dev.length - known.length, "sentence")
              + " with words that the training text lacks");
    }
    return new TrfText(
        sorted,
        WordClasses.of(labels),
        Arrays.stream(sentences).map(renumber).toArray(int[][]::new),
        known);
  }

  /** Classes for features that use none. They only split the draw of a word into two short ones. */
  public static WordClasses blocks(Vocabulary words) {
    int size = (int) Math.sqrt(words.size());
    return WordClasses.of(IntStream.range(0, words.size()).map(wordId -> wordId / size).toArray());
  }

  /** Stands for all of the content. */
  public long fingerprint() {
    return 31L
            * (31L * Arrays.deepHashCode(new int[][][] {sentences, dev})
                + Arrays.hashCode(classes.toArray()))
        + words.words(IntStream.range(0, words.size()).toArray()).hashCode();
  }

  /** The sentences that have words, cut into pieces of at most {@code longest}. */
  int[][] pieces(int longest) {
    List<int[]> pieces = new ArrayList<>();
    for (int[] sentence : sentences) {
      for (int from = 0; from < sentence.length; from += longest) {
        pieces.add(
            sentence.length <= longest
                ? sentence
                : Arrays.copyOfRange(sentence, from, Math.min(sentence.length, from + longest)));
      }
    }
    return pieces.toArray(new int[0][]);
  }
}
