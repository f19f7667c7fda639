package io.relattice.internal.rescore;

import io.relattice.internal.search.LatticePath;
import io.relattice.internal.search.NBest;
import io.relattice.internal.utterance.CostScales;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.LatticeBuilder;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The best ways to take one choice from each of several segments. */
final class Combinations {
  private Combinations() {}

  /**
   * Cheapest first, and each with other words. The choices of a segment must be in that order too.
   */
  static <C> List<List<C>> best(
      List<List<C>> choices, ToDoubleFunction<C> cost, Function<C, int[]> wordIds, int count) {
    // A lattice with an arc for each choice, whose rank is in the place of a word.
    LatticeBuilder builder = new LatticeBuilder(new Vocabulary());
    for (int i = 0; i < choices.size(); i++) {
      List<C> own = choices.get(i);
      for (int rank = 1; rank <= own.size(); rank++) {
        double excess = cost.applyAsDouble(own.get(rank - 1)) - cost.applyAsDouble(own.get(0));
        builder.addArc(i, i + 1, rank, (float) excess, 0);
      }
    }
    Lattice all = builder.setFinal(choices.size(), 0, 0).build();
    List<List<C>> best = new ArrayList<>();
    Set<IntList> seen = new HashSet<>();
    // Two combinations have the same words if a word can stand on either side of a cut.
    for (LatticePath path :
        NBest.of(all, new CostScales(0, 0), (int) Math.min(Integer.MAX_VALUE, 2L * count - 1))) {
      int[] ranks = path.wordIds();
      List<C> chosen =
          IntStream.range(0, ranks.length).mapToObj(i -> choices.get(i).get(ranks[i] - 1)).toList();
      if (best.size() < count && seen.add(IntArrayList.wrap(joined(chosen, wordIds)))) {
        best.add(chosen);
      }
    }
    return best;
  }

  static <C> int[] joined(List<C> chosen, Function<C, int[]> wordIds) {
    return chosen.stream().map(wordIds).flatMapToInt(Arrays::stream).toArray();
  }
}
