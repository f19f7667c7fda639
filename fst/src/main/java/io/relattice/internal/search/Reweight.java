package io.relattice.internal.search;

import io.relattice.lattice.Lattice;
import io.relattice.lattice.LatticeBuilder;
import io.relattice.lattice.Vocabulary;

/** Scales a lattice's two costs, and adds a word penalty to its graph costs. */
public final class Reweight {
  private Reweight() {}

  public static Lattice of(
      Lattice lattice, double graphScale, double acousticScale, double wordPenalty) {
    LatticeBuilder builder = new LatticeBuilder(lattice.vocabulary());
    for (int state = 0; state < lattice.stateCount(); state++) {
      builder.setTime(state, lattice.time(state));
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        double penalty = lattice.wordId(arc) == Vocabulary.EPSILON ? 0 : wordPenalty;
        builder
            .addArc(
                state,
                lattice.target(arc),
                lattice.wordId(arc),
                (float) (graphScale * lattice.graphCost(arc) + penalty),
                (float) (acousticScale * lattice.acousticCost(arc)))
            .appendAlignmentOf(lattice, arc);
      }
      if (lattice.isFinal(state)) {
        builder
            .setFinal(
                state,
                (float) (graphScale * lattice.finalGraphCost(state)),
                (float) (acousticScale * lattice.finalAcousticCost(state)))
            .appendFinalAlignmentOf(lattice, state);
      }
    }
    return builder.build();
  }
}
