package io.relattice.internal.text;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.io.WordCache;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;

/** Language model text in memory: one sentence per line, as word ids without sentence marks. */
public final class Corpus {
  private Corpus() {}

  /**
   * Reads all sentences. Blank lines are skipped, and {@code <s>} and {@code </s>} around a
   * sentence are dropped; inside a line they separate sentences.
   *
   * @param wordIds gives the id of each distinct word, such as {@code words::add}
   */
  public static int[][] read(ByteInput input, ToIntFunction<String> wordIds) {
    List<int[]> sentences = new ArrayList<>();
    forEachSentence(input, wordIds, sentences::add);
    if (sentences.isEmpty()) {
      throw new RelatticeException(
          input.name() + ": has no text; expected one sentence on each line");
    }
    return sentences.toArray(new int[0][]);
  }

  /** Like {@link #read}, without keeping the sentences. */
  public static void forEachSentence(
      ByteInput input, ToIntFunction<String> wordIds, Consumer<int[]> action) {
    int start = Integer.MIN_VALUE;
    int end = start + 1;
    int epsilon = start + 2;
    WordCache cache =
        new WordCache(
            word ->
                switch (word) {
                  case "<s>", "<S>" -> start;
                  case "</s>", "</S>" -> end;
                  case "<eps>" -> epsilon;
                  default -> wordIds.applyAsInt(word);
                });
    LineReader line = new LineReader(input);
    IntArrayList sentence = new IntArrayList();
    while (line.nextNonBlank()) {
      for (int field = 0; field < line.fieldCount(); field++) {
        int wordId = cache.idOf(line, field);
        if (wordId > epsilon) {
          sentence.add(wordId);
        }
        boolean ends = wordId == start || field == line.fieldCount() - 1;
        if (wordId == end || (ends && !sentence.isEmpty())) {
          action.accept(sentence.toIntArray());
          sentence.clear();
        }
      }
    }
  }

  /** Words plus one sentence end each: what perplexity is averaged over. */
  public static long tokenCount(int[][] sentences) {
    long tokens = 0;
    for (int[] sentence : sentences) {
      tokens += sentence.length + 1;
    }
    return tokens;
  }
}
