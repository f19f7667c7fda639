package io.relattice.internal.features;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The features of one template: rows of symbols, in lexicographic order. */
public final class FeatureTable {
  /** Returned where the sentence has none of the features. */
  public static final int ABSENT = TupleMap.ABSENT;

  private final Template template;
  private final int[] symbols;
  private final int first;
  private final int[][] steps;
  private final TupleMap features;

  FeatureTable(Template template, int[] symbols, int first) {
    this.template = template;
    this.symbols = symbols;
    this.first = first;
    steps =
        IntStream.range(0, template.placements()).mapToObj(template::steps).toArray(int[][]::new);
    int arity = template.arity();
    int[] columns = TupleMap.adjacent(arity);
    features = new TupleMap(arity, symbols.length / arity);
    for (int row = 0; row < symbols.length / arity; row++) {
      features.add(symbols, row * arity, columns, first + row);
    }
  }

  /** The sorted rows that occur at least {@code minCount} times. */
  static int[] collect(Template template, int[][] sentences, Tokens tokens, int minCount) {
    int arity = template.arity();
    TupleMap counts = new TupleMap(arity, 1 << 10);
    for (int placement = 0; placement < template.placements(); placement++) {
      int[] steps = template.steps(placement);
      for (int[] sentence : sentences) {
        tokens.set(sentence);
        for (int position = Math.max(1, template.distance(placement, 0));
            position <= sentence.length + 1;
            position++) {
          counts.add(tokens.symbols(), Tokens.index(position), steps, 1);
        }
      }
    }
    int[] rows = counts.keys(minCount);
    IntStream known =
        Arrays.stream(order(rows, TupleMap.adjacent(arity)))
            .filter(row -> !hasUnknown(rows, row * arity, arity));
    return select(rows, arity, known.toArray());
  }

  public Template template() {
    return template;
  }

  /** The number of this table's first feature; the others follow it. */
  public int first() {
    return first;
  }

  public int size() {
    return symbols.length / template.arity();
  }

  /** What a feature has in a slot, as {@link Tokens} numbers it. */
  public int symbol(int feature, int slot) {
    return symbols[(feature - first) * template.arity() + slot];
  }

  /** The feature whose last slot is at the position, or {@link #ABSENT}. */
  public int find(Tokens tokens, int position, int placement) {
    return position < template.distance(placement, 0)
        ? ABSENT
        : features.get(tokens.symbols(), Tokens.index(position), steps[placement]);
  }

  /** Starts to load what {@link #find} will read anywhere in the sentence. */
  public void prefetch(Tokens tokens) {
    for (int placement = 0; placement < steps.length; placement++) {
      for (int position = template.distance(placement, 0);
          position <= tokens.length() + 1;
          position++) {
        tokens.prefetched +=
            features.prefetch(tokens.symbols(), Tokens.index(position), steps[placement]);
      }
    }
  }

  int[] symbols() {
    return symbols;
  }

  /** The chosen rows, one after the other. */
  static int[] select(int[] symbols, int arity, int[] rows) {
    int[] selected = new int[rows.length * arity];
    for (int i = 0; i < rows.length; i++) {
      System.arraycopy(symbols, rows[i] * arity, selected, i * arity, arity);
    }
    return selected;
  }

  /** Row numbers, sorted by all columns with the given precedence: a radix sort. */
  static int[] order(int[] symbols, int[] columns) {
    int arity = columns.length;
    int[] rows = IntStream.range(0, symbols.length / arity).toArray();
    int limit = Arrays.stream(symbols).max().orElse(0) + 1;
    for (int i = arity - 1; i >= 0; i--) {
      int[] keys = new int[rows.length];
      int[] starts = new int[limit + 1];
      for (int at = 0; at < rows.length; at++) {
        keys[at] = symbols[rows[at] * arity + columns[i]];
        starts[keys[at] + 1]++;
      }
      for (int key = 1; key < limit; key++) {
        starts[key] += starts[key - 1];
      }
      int[] sorted = new int[rows.length];
      for (int at = 0; at < rows.length; at++) {
        sorted[starts[keys[at]]++] = rows[at];
      }
      rows = sorted;
    }
    return rows;
  }

  private static boolean hasUnknown(int[] symbols, int from, int arity) {
    for (int i = from; i < from + arity; i++) {
      if (symbols[i] == 0) {
        return true;
      }
    }
    return false;
  }
}
