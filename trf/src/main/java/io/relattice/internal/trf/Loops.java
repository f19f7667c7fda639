package io.relattice.internal.trf;

import io.relattice.internal.field.Field;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sentences that repeat a few words of a text, or their classes, over and over. All skip features
 * agree there at once, far beyond anything in the text. A next-word model's probability then stops
 * at 1, but a field's mass grows with each word unless its fit has seen such sentences.
 */
final class Loops {
  private static final int LENGTH = 20;
  private static final int LONGEST_PERIOD = 3;

  private Loops() {}

  /** Loops of about so many words in all. The text's sentences must have words. */
  static int[][] draw(Field field, int[][] text, int words, SplittableRandom random) {
    return Stream.generate(() -> loop(field, text[random.nextInt(text.length)], random))
        .limit(words / LENGTH)
        .toArray(int[][]::new);
  }

  private static int[] loop(Field field, int[] sentence, SplittableRandom random) {
    // Half are of one word, as those run away soonest.
    int period =
        Math.min(sentence.length, random.nextBoolean() ? 1 : random.nextInt(2, LONGEST_PERIOD + 1));
    int first = random.nextInt(sentence.length - period + 1);
    boolean sameWords = random.nextBoolean();
    return IntStream.range(0, LENGTH)
        .map(i -> sentence[first + i % period])
        .map(word -> sameWords ? word : field.drawClassmate(word, random))
        .toArray();
  }
}
