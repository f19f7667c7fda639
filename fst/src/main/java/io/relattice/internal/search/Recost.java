package io.relattice.internal.search;

import io.relattice.lattice.Lattice;
import io.relattice.lattice.LatticeBuilder;
import io.relattice.lattice.Vocabulary;

/** Copies a lattice with other costs on the same arcs. */
public final class Recost {
  /** Gives the new cost of an arc, or of ending at a state. */
  public interface Costs {
    /** {@code target} and {@code wordId} are {@link #END} and epsilon for an ending. */
    double of(int source, int target, int wordId, double oldCost);
  }

  /** The target of an ending. */
  public static final int END = -1;

  private Recost() {}

  public static Lattice of(Lattice lattice, Costs graph, Costs acoustic) {
    LatticeBuilder builder = new LatticeBuilder(lattice.vocabulary());
    for (int state = 0; state < lattice.stateCount(); state++) {
      builder.setTime(state, lattice.time(state));
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        int target = lattice.target(arc);
        int wordId = lattice.wordId(arc);
        builder
            .addArc(
                state,
                target,
                wordId,
                (float) graph.of(state, target, wordId, lattice.graphCost(arc)),
                (float) acoustic.of(state, target, wordId, lattice.acousticCost(arc)))
            .appendAlignmentOf(lattice, arc);
      }
      if (lattice.isFinal(state)) {
        builder
            .setFinal(
                state,
                (float) graph.of(state, END, Vocabulary.EPSILON, lattice.finalGraphCost(state)),
                (float)
                    acoustic.of(state, END, Vocabulary.EPSILON, lattice.finalAcousticCost(state)))
            .appendFinalAlignmentOf(lattice, state);
      }
    }
    return builder.build();
  }
}
