package io.relattice.internal.transform;

import io.relattice.lattice.Lattice;
import io.relattice.lattice.LatticeBuilder;

/** Drops alignments and times, which are most of a lattice's bytes and keep its states apart. */
public final class RemoveAlignments {
  private RemoveAlignments() {}

  public static Lattice of(Lattice lattice) {
    LatticeBuilder builder = new LatticeBuilder(lattice.vocabulary());
    for (int state = 0; state < lattice.stateCount(); state++) {
      builder.setFinal(state, lattice.finalGraphCost(state), lattice.finalAcousticCost(state));
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        builder.addArc(
            state,
            lattice.target(arc),
            lattice.wordId(arc),
            lattice.graphCost(arc),
            lattice.acousticCost(arc));
      }
    }
    return builder.build();
  }
}
