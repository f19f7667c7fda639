package io.relattice.internal.search;

import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;

/** Scales a lattice's two costs, and adds a word penalty to its graph costs. */
public final class Reweight {
  private Reweight() {}

  public static Lattice of(
      Lattice lattice, double graphScale, double acousticScale, double wordPenalty) {
    return Recost.of(
        lattice,
        (source, target, wordId, cost) ->
            graphScale * cost + (wordId == Vocabulary.EPSILON ? 0 : wordPenalty),
        (source, target, wordId, cost) -> acousticScale * cost);
  }
}
