package io.relattice.internal.rewrites;

import io.relattice.internal.numerics.LogSum;
import io.relattice.internal.references.ErrorCounter;
import io.relattice.internal.references.Reference;
import io.relattice.internal.references.Transcribed;
import io.relattice.internal.search.LatticePath;
import io.relattice.internal.search.NBest;
import io.relattice.internal.trainingdata.CostGaps;
import io.relattice.internal.utterance.CostScales;
import io.relattice.lattice.Lattice;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * What rules are counted in: the best word sequences of an utterance, and its reference.
 *
 * @param source as it was written
 * @param reference the reading of that which the lattice comes closest to
 * @param excessCosts of each sequence over the first
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Hypotheses(
    String id,
    Reference source,
    int[] reference,
    int[][] wordIds,
    float bestCost,
    float[] excessCosts)
    implements Serializable {
  private static final int MOST = 10;

  /** The lattice must have a path. */
  public static Hypotheses of(
      Transcribed sample, int[] reference, Lattice lattice, CostScales scales) {
    List<LatticePath> best = NBest.of(lattice, scales, MOST);
    float[] excess = new float[best.size()];
    for (int i = 0; i < excess.length; i++) {
      excess[i] = (float) (best.get(i).cost() - best.get(0).cost());
    }
    return new Hypotheses(
        sample.id(),
        sample.reference(),
        reference,
        best.stream().map(LatticePath::wordIds).toArray(int[][]::new),
        (float) best.get(0).cost(),
        excess);
  }

  float signedGap(ErrorCounter counter) {
    return wordIds.length < 2
        ? 0
        : CostGaps.signed(
            excessCosts[1],
            counter.errors(reference, wordIds[0]).errors(),
            counter.errors(reference, wordIds[1]).errors());
  }

  double[] posteriors(double costPerNat) {
    double[] shares = new double[excessCosts.length];
    Arrays.setAll(shares, i -> excessCosts[i] / costPerNat);
    LogSum.toShares(shares, 0, shares.length);
    return shares;
  }
}
