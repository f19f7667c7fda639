package io.relattice.internal.kaldi;

import io.relattice.lattice.Lattice;
import io.relattice.lattice.LatticeBuilder;
import io.relattice.lattice.Vocabulary;

/** Spreads each arc's alignment over a chain of arcs, one per frame, as Kaldi's Lattice has it. */
final class FrameLevel {
  private FrameLevel() {}

  /** The first arc of a chain has the word and the costs. No final weight keeps an alignment. */
  static Lattice of(Lattice lattice) {
    LatticeBuilder builder = new LatticeBuilder(lattice.vocabulary());
    for (int state = 0; state < lattice.stateCount(); state++) {
      builder.addState();
    }
    for (int state = 0; state < lattice.stateCount(); state++) {
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        addChain(
            builder,
            state,
            lattice.target(arc),
            lattice.wordId(arc),
            lattice.graphCost(arc),
            lattice.acousticCost(arc),
            lattice.alignment(arc));
      }
      if (lattice.finalAlignmentLength(state) == 0) {
        builder.setFinal(state, lattice.finalGraphCost(state), lattice.finalAcousticCost(state));
      } else {
        int end = builder.addState();
        addChain(
            builder,
            state,
            end,
            Vocabulary.EPSILON,
            lattice.finalGraphCost(state),
            lattice.finalAcousticCost(state),
            lattice.finalAlignment(state));
        builder.setFinal(end, 0, 0);
      }
    }
    return builder.build();
  }

  /** The arc's only transition id, or 0. */
  static int transitionId(Lattice frames, int arcIndex) {
    return frames.alignmentLength(arcIndex) == 0 ? 0 : frames.alignment(arcIndex)[0];
  }

  private static void addChain(
      LatticeBuilder builder,
      int source,
      int target,
      int wordId,
      float graphCost,
      float acousticCost,
      int[] alignment) {
    int state = alignment.length > 1 ? builder.addState() : target;
    builder
        .addArc(source, state, wordId, graphCost, acousticCost)
        .appendAlignment(alignment, 0, Math.min(1, alignment.length));
    for (int frame = 1; frame < alignment.length; frame++) {
      int next = frame + 1 < alignment.length ? builder.addState() : target;
      builder.addArc(state, next, Vocabulary.EPSILON, 0, 0).appendAlignment(alignment, frame, 1);
      state = next;
    }
  }
}
