package io.relattice.internal.trainingdata;

import java.util.Arrays;

/**
 * Some recognizers write a huge cost for log zero. Such a path does no harm as a rival, but as the
 * oracle it would make a trainer give up all trust in the costs.
 */
public final class LogZeros {
  // No recognizer is this sure of anything that is wrong.
  private static final double NATS_PER_WORD = 20;
  private static final int SPARE_WORDS = 5;

  private LogZeros() {}

  /** The most that a plausible path of so many words costs beyond the best one. */
  public static double limit(int words, double costPerNat) {
    return NATS_PER_WORD * (words + SPARE_WORDS) * costPerNat;
  }

  /** How many limits, at a cost of 1 per nat, a lattice's oracle path lies beyond its best. */
  public static float oracleExcess(LatticeBlock block, int lattice) {
    int start = block.startState(lattice);
    double[] toEnd = new double[block.finalState(lattice) + 1 - start];
    for (int state = block.finalState(lattice) - 1; state >= start; state--) {
      double best = Double.POSITIVE_INFINITY;
      for (int arc = block.firstArc(state); arc < block.firstArc(state + 1); arc++) {
        best = Math.min(best, block.cost(arc) + toEnd[block.target(arc) - start]);
      }
      toEnd[state - start] = best;
    }
    int[] oracle = block.oraclePath(lattice);
    double cost = Arrays.stream(oracle).mapToDouble(block::cost).sum();
    return (float) ((cost - toEnd[0]) / limit(oracle.length, 1));
  }

  /** A plain block without the lattices whose oracle path is not plausible. */
  public static LatticeBlock removed(LatticeBlock block, double costPerNat) {
    BlockBuilder kept = new BlockBuilder();
    for (int lattice = 0; lattice < block.latticeCount(); lattice++) {
      if (oracleExcess(block, lattice) <= costPerNat) {
        kept.add(block, lattice);
      }
    }
    return kept.build();
  }
}
