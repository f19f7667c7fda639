package io.relattice.internal.rescore;

import io.relattice.internal.search.LatticePath;

/**
 * A word sequence with the parts of its cost.
 *
 * @param path has the alignments and times; its lattice may hold some of the models' costs
 * @param cost the weighted sum of all parts
 * @param graphCost the first pass's own
 * @param modelCosts unweighted, in the order of {@link LoadedPass#models}
 * @param columnCosts unweighted, in the order of {@link ColumnWeights#columns}
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record ScoredPath(
    LatticePath path,
    int[] wordIds,
    double cost,
    double graphCost,
    double acousticCost,
    double[] modelCosts,
    double[] columnCosts) {
  ScoredPath withWords(int[] others) {
    return new ScoredPath(path, others, cost, graphCost, acousticCost, modelCosts, columnCosts);
  }
}
