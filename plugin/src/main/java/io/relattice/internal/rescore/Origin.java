package io.relattice.internal.rescore;

import io.relattice.internal.align.Alignment;
import io.relattice.internal.search.Oracle;
import io.relattice.internal.utterance.CostScales;
import io.relattice.lattice.Lattice;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where a word sequence came from.
 *
 * @param wordIds those of a path of the lattice before any rewrite
 * @param places for each of them its place in the sequence, or -1 if it was replaced
 * @param starts for each of them the place at which what stands for it starts, or -1 if that is not
 *     known
 * @param modelCosts what each model's rewrites add to its cost of the words, unweighted
 * @param firings the rules that were applied
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Origin(
    int[] wordIds, int[] places, int[] starts, double[] modelCosts, List<FiredRule> firings) {
  static Origin of(int[] unchanged) {
    return of(unchanged, IntStream.range(0, unchanged.length).toArray());
  }

  private static Origin of(int[] wordIds, int[] places) {
    return new Origin(wordIds, places, places, new double[0], List.of());
  }

  /** The words of minimum risk are no path, so they count as edits of the closest one. */
  static Origin closest(Lattice lattice, CostScales scales, int[] wordIds) {
    int[] path =
        Oracle.find(lattice, scales, wordIds, wordId -> wordId)
            .map(found -> found.path().wordIds())
            .orElse(new int[0]);
    return of(path, Alignment.keptPlaces(path, wordIds));
  }

  /** Goes one step further back, to where this origin's own words came from. */
  Origin after(Origin earlier) {
    return new Origin(
        earlier.wordIds,
        followed(earlier.places, places),
        followed(earlier.starts, starts),
        earlier.modelCosts,
        Stream.concat(earlier.firings.stream(), firings.stream()).toList());
  }

  double cost(int modelIndex) {
    return modelIndex < modelCosts.length ? modelCosts[modelIndex] : 0;
  }

  private static int[] followed(int[] first, int[] second) {
    return Arrays.stream(first)
        .map(place -> place < 0 || place == second.length ? -1 : second[place])
        .toArray();
  }
}
