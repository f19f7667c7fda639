package io.relattice.internal.vmm;

import io.relattice.error.RelatticeException;
import io.relattice.internal.words.ModelWords;
import io.relattice.internal.words.Sentences;
import java.util.Arrays;

/**
 * Sentences in one array: each follows enough start marks to fill any context, and has its end
 * mark. Every position that holds no start mark is predicted.
 */
final class PaddedText {
  private PaddedText() {}

  static int[] of(int[][] sentences, int reach) {
    long length = Sentences.tokenCount(sentences) + (long) reach * sentences.length;
    int[] text = new int[checkedLength(length)];
    Arrays.fill(text, ModelWords.SENTENCE_START);
    int position = 0;
    for (int[] sentence : sentences) {
      System.arraycopy(sentence, 0, text, position + reach, sentence.length);
      position += reach + sentence.length;
      text[position++] = ModelWords.SENTENCE_END;
    }
    return text;
  }

  static boolean isPredicted(int[] text, int position) {
    return text[position] != ModelWords.SENTENCE_START;
  }

  /** The length of an array that grows with the text. */
  static int checkedLength(long length) {
    if (length > it.unimi.dsi.fastutil.Arrays.MAX_ARRAY_SIZE) {
      throw new RelatticeException(
          "the text is too long for a VMM with these features; use a part of it, or a lower"
              + " --order");
    }
    return (int) length;
  }
}
