package io.relattice.internal.wsme;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * Distinct consecutive sentences, and how many times each stands. A chain that stays on a sentence
 * thus costs nothing more.
 */
final class Sample implements Consumer<int[]> {
  private final List<int[]> sentences = new ArrayList<>();
  private final IntArrayList repeats = new IntArrayList();

  static Sample of(int[][] text) {
    Sample sample = new Sample();
    Arrays.stream(text).forEach(sample);
    return sample;
  }

  @Override
  public void accept(int[] sentence) {
    int last = sentences.size() - 1;
    if (last >= 0 && Arrays.equals(sentences.get(last), sentence)) {
      repeats.set(last, repeats.getInt(last) + 1);
    } else {
      sentences.add(sentence);
      repeats.add(1);
    }
  }

  int size() {
    return sentences.size();
  }

  int[] sentence(int i) {
    return sentences.get(i);
  }

  int repeats(int i) {
    return repeats.getInt(i);
  }
}
