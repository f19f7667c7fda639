package io.relattice.internal.rescore;

import io.relattice.internal.align.Alignment;
import io.relattice.internal.search.Oracle;
import io.relattice.internal.utterance.CostScales;
import io.relattice.lattice.Lattice;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Where a word sequence came from.
 *
 * @param wordIds those of a path of the lattice before any rewrite
 * @param places for each of them its place in the sequence, or -1 if it was replaced
 * @param modelCosts what each model's rewrites add to its cost of the words, unweighted
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Origin(int[] wordIds, int[] places, double[] modelCosts) {
  static Origin of(int[] unchanged) {
    return new Origin(unchanged, IntStream.range(0, unchanged.length).toArray(), new double[0]);
  }

  /** The words of minimum risk are no path, so they count as edits of the closest one. */
  static Origin closest(Lattice lattice, CostScales scales, int[] wordIds) {
    int[] path =
        Oracle.find(lattice, scales, wordIds, wordId -> wordId)
            .map(found -> found.path().wordIds())
            .orElse(new int[0]);
    return new Origin(path, Alignment.keptPlaces(path, wordIds), new double[0]);
  }

  /** Goes one step further back, to where this origin's own words came from. */
  Origin after(Origin earlier) {
    return new Origin(
        earlier.wordIds,
        Arrays.stream(earlier.places).map(place -> place < 0 ? place : places[place]).toArray(),
        earlier.modelCosts);
  }

  double cost(int modelIndex) {
    return modelIndex < modelCosts.length ? modelCosts[modelIndex] : 0;
  }
}
