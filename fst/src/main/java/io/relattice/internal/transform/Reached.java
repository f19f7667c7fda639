package io.relattice.internal.transform;

import io.relattice.internal.search.CostScales;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.LatticeBuilder;
import java.util.Arrays;

/** A state, with the costs and the alignment of one way to it. */
@SuppressWarnings("ArrayRecordComponent") // Subset compares the frames itself.
record Reached(int state, double graphCost, double acousticCost, int[] frames) {
  /** Where ending leads. */
  static final int END = -1;

  private static final int[] NO_FRAMES = {};

  static Reached at(int state) {
    return new Reached(state, 0, 0, NO_FRAMES);
  }

  Reached follow(Lattice lattice, int arcIndex) {
    return new Reached(
        lattice.target(arcIndex),
        graphCost + lattice.graphCost(arcIndex),
        acousticCost + lattice.acousticCost(arcIndex),
        lattice.alignmentLength(arcIndex) == 0 ? frames : framesAnd(lattice.alignment(arcIndex)));
  }

  /** Ends the path in a final state. */
  Reached end(Lattice lattice) {
    return new Reached(
        END,
        graphCost + lattice.finalGraphCost(state),
        acousticCost + lattice.finalAcousticCost(state),
        framesAnd(lattice.finalAlignment(state)));
  }

  /** What is left once {@code paid}, whose frames these start with, stands on an arc. */
  Reached minus(Reached paid) {
    return new Reached(
        state,
        graphCost - paid.graphCost,
        acousticCost - paid.acousticCost,
        paid.frames.length == 0
            ? frames
            : Arrays.copyOfRange(frames, paid.frames.length, frames.length));
  }

  /** The cheaper of the two; of equals, this one. Words are never compared, so no penalty is. */
  Reached orCheaper(Reached other, CostScales scales) {
    double saving =
        graphCost - other.graphCost + scales.acousticScale() * (acousticCost - other.acousticCost);
    return saving > 0 ? other : this;
  }

  void addArc(LatticeBuilder builder, int source, int target, int wordId) {
    builder
        .addArc(source, target, wordId, (float) graphCost, (float) acousticCost)
        .appendAlignment(frames, 0, frames.length);
  }

  void addEnding(LatticeBuilder builder, int finalState) {
    builder
        .setFinal(finalState, (float) graphCost, (float) acousticCost)
        .appendAlignment(frames, 0, frames.length);
  }

  private int[] framesAnd(int[] more) {
    int[] joined = Arrays.copyOf(frames, frames.length + more.length);
    System.arraycopy(more, 0, joined, frames.length, more.length);
    return joined;
  }
}
