package io.relattice.internal.kaldi;

import io.relattice.lattice.Lattice;
import io.relattice.lattice.LatticeBuilder;
import io.relattice.lattice.Vocabulary;

/**
 * Turns a lattice with an arc per frame into one with an arc per word or branch: a state with one
 * way in, and an epsilon arc as its only way out, is bridged. Paths, costs and alignments stay.
 */
final class CollapseChains {
  private CollapseChains() {}

  static Lattice apply(Lattice lattice) {
    boolean[] bridged = bridgedStates(lattice);
    LatticeBuilder builder = new LatticeBuilder(lattice.vocabulary());
    for (int state = 0; state < bridged.length; state++) {
      if (bridged[state]) {
        continue;
      }
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        addChain(lattice, state, arc, bridged, builder);
      }
      builder
          .setFinal(state, lattice.finalGraphCost(state), lattice.finalAcousticCost(state))
          .appendFinalAlignmentOf(lattice, state);
    }
    return builder.build();
  }

  private static boolean[] bridgedStates(Lattice lattice) {
    int[] inDegrees = new int[lattice.stateCount()];
    for (int arc = 0; arc < lattice.arcCount(); arc++) {
      inDegrees[lattice.target(arc)]++;
    }
    boolean[] bridged = new boolean[inDegrees.length];
    for (int state = 1; state < bridged.length; state++) {
      int arc = lattice.firstArc(state);
      bridged[state] =
          inDegrees[state] == 1
              && lattice.firstArc(state + 1) == arc + 1
              && lattice.wordId(arc) == Vocabulary.EPSILON
              && !lattice.isFinal(state);
    }
    return bridged;
  }

  private static void addChain(
      Lattice lattice, int source, int firstArc, boolean[] bridged, LatticeBuilder builder) {
    double graphCost = lattice.graphCost(firstArc);
    double acousticCost = lattice.acousticCost(firstArc);
    int end = lattice.target(firstArc);
    for (; bridged[end]; end = lattice.target(lattice.firstArc(end))) {
      graphCost += lattice.graphCost(lattice.firstArc(end));
      acousticCost += lattice.acousticCost(lattice.firstArc(end));
    }
    builder
        .addArc(source, end, lattice.wordId(firstArc), (float) graphCost, (float) acousticCost)
        .appendAlignmentOf(lattice, firstArc);
    for (int state = lattice.target(firstArc);
        state != end;
        state = lattice.target(lattice.firstArc(state))) {
      builder.appendAlignmentOf(lattice, lattice.firstArc(state));
    }
  }
}
