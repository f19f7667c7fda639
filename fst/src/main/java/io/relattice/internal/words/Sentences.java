package io.relattice.internal.words;

import io.relattice.error.RelatticeException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;

/** The text of a language model, as sentences without their marks. */
public interface Sentences {
  /** For messages. */
  String name();

  /**
   * Hands over each sentence.
   *
   * @param wordIds gives the id of each distinct word, such as {@code words::add}
   */
  void forEach(ToIntFunction<String> wordIds, Consumer<int[]> action);

  /** All sentences at once. There must be one. */
  default int[][] read(ToIntFunction<String> wordIds) {
    List<int[]> sentences = new ArrayList<>();
    forEach(wordIds, sentences::add);
    if (sentences.isEmpty()) {
      throw noText();
    }
    return sentences.toArray(new int[0][]);
  }

  default RelatticeException noText() {
    return new RelatticeException(name() + ": has no text; expected one sentence on each line");
  }

  /** Words plus one sentence end each: what perplexity is averaged over. */
  static long tokenCount(int[][] sentences) {
    long tokens = 0;
    for (int[] sentence : sentences) {
      tokens += sentence.length + 1;
    }
    return tokens;
  }
}
