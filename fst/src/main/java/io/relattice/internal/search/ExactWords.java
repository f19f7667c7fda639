package io.relattice.internal.search;

import io.relattice.internal.utterance.CostScales;
import io.relattice.lattice.Lattice;
import io.relattice.model.IncrementalModel.Scorer;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Finds the paths of a lattice that have one word sequence, by intersecting it with that. */
public final class ExactWords implements Scorer {
  private static final SearchLimits EXACT =
      new SearchLimits(Double.POSITIVE_INFINITY, Integer.MAX_VALUE);

  private final int[] wanted;
  private final @Nullable IntFunction<int[]> expansion;
  private int next;

  private ExactWords(int[] wanted, @Nullable IntFunction<int[]> expansion) {
    this.wanted = wanted;
    this.expansion = expansion;
  }

  public static Lattice allPaths(Lattice lattice, int[] wordIds, CostScales scales) {
    return Intersection.compose(lattice, new ExactWords(wordIds, null), scales, EXACT).toLattice();
  }

  public static Optional<LatticePath> bestPath(Lattice lattice, int[] wordIds, CostScales scales) {
    return Intersection.search(lattice, new ExactWords(wordIds, null), scales, EXACT).bestPath();
  }

  /** The same where each word of the lattice stands for none, one or several of those wanted. */
  public static Optional<LatticePath> bestPath(
      Lattice lattice, IntFunction<int[]> expansion, int[] wordIds, CostScales scales) {
    return Intersection.search(lattice, new ExactWords(wordIds, expansion), scales, EXACT)
        .bestPath();
  }

  @Override
  public long start() {
    return 0;
  }

  @Override
  public double advance(long state, int wordId) {
    int at = (int) state;
    if (expansion == null) {
      next = at + 1;
      return at < wanted.length && wanted[at] == wordId ? 0 : Double.POSITIVE_INFINITY;
    }
    int[] words = expansion.apply(wordId);
    next = Math.min(wanted.length, at + words.length);
    return Arrays.equals(words, 0, words.length, wanted, at, next) ? 0 : Double.POSITIVE_INFINITY;
  }

  @Override
  public long nextState() {
    return next;
  }

  @Override
  public double finalCost(long state) {
    return state == wanted.length ? 0 : Double.POSITIVE_INFINITY;
  }
}
