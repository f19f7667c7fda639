package io.relattice.internal.features;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The features of one template, grouped by what they have in all slots but one. For a position that
 * is to be filled, one look-up gives every symbol that would complete a feature there.
 *
 * <p>A group is a run of {@link #entries}: its size, then pairs of a symbol and its feature, in the
 * order of the symbols.
 */
public final class ContextIndex {
  /** Returned for a context that no feature has. */
  public static final int ABSENT = TupleMap.ABSENT;

  private final Template template;
  private final int slot;
  private final int[][] steps;
  private final TupleMap groups;
  private final int[] entries;

  /** Indexes a table for filling the given slot. */
  public ContextIndex(FeatureTable table, int slot) {
    this.template = table.template();
    this.slot = slot;
    int arity = template.arity();
    int[] context = IntStream.range(0, arity).filter(other -> other != slot).toArray();
    steps =
        IntStream.range(0, template.placements())
            .mapToObj(template::steps)
            .map(all -> Arrays.stream(context).map(other -> all[other]).toArray())
            .toArray(int[][]::new);
    int[] columns = Arrays.copyOf(context, arity);
    columns[arity - 1] = slot;
    int[] rows = FeatureTable.order(table.symbols(), columns);
    int[] sorted = FeatureTable.select(table.symbols(), arity, rows);
    int count =
        (int)
            IntStream.range(0, rows.length)
                .filter(i -> startsGroup(sorted, i * arity, context))
                .count();
    groups = new TupleMap(arity - 1, count);
    entries = new int[Math.addExact(count, 2 * rows.length)];
    for (int i = 0, group = 0, end = 0; i < rows.length; i++) {
      if (startsGroup(sorted, i * arity, context)) {
        group = end++;
        groups.add(sorted, i * arity, context, group);
      }
      entries[group]++;
      entries[end++] = sorted[i * arity + slot];
      entries[end++] = table.first() + rows[i];
    }
  }

  public int placements() {
    return steps.length;
  }

  /** Whether the symbols are classes rather than words. */
  public boolean fillsClass() {
    return template.isClass(slot);
  }

  /** The groups; not to be changed. */
  public int[] entries() {
    return entries;
  }

  /** Where the group starts that has the open slot at the position, or {@link #ABSENT}. */
  public int find(Tokens tokens, int position, int placement) {
    int last = position + template.distance(placement, slot);
    return fits(tokens, last, placement)
        ? groups.get(tokens.symbols(), Tokens.index(last), steps[placement])
        : ABSENT;
  }

  /** Starts to load what {@link #find} will read. */
  public void prefetch(Tokens tokens, int position) {
    for (int placement = 0; placement < steps.length; placement++) {
      int last = position + template.distance(placement, slot);
      if (fits(tokens, last, placement)) {
        tokens.prefetched +=
            groups.prefetch(tokens.symbols(), Tokens.index(last), steps[placement]);
      }
    }
  }

  private boolean fits(Tokens tokens, int last, int placement) {
    return last <= tokens.length() + 1 && last >= template.distance(placement, 0);
  }

  private static boolean startsGroup(int[] symbols, int at, int[] context) {
    for (int column : context) {
      if (at > 0 && symbols[at + column] != symbols[at + column - context.length - 1]) {
        return true;
      }
    }
    return at == 0;
  }
}
