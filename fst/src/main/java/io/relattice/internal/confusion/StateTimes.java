package io.relattice.internal.confusion;

import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;

/** When each state of a lattice is reached, in seconds. */
public final class StateTimes {

  /** What the times were made from. */
  public enum Basis {
    TIMES,
    ALIGNMENTS,
    /** The lattice has no times, so each word was given one frame. */
    WORD_ORDER
  }

  private StateTimes() {}

  public static Basis basisOf(Lattice lattice) {
    return lattice.hasTimes()
        ? Basis.TIMES
        : lattice.hasAlignments() ? Basis.ALIGNMENTS : Basis.WORD_ORDER;
  }

  /** No arc goes back in time. Where paths disagree on a state, the latest counts. */
  public static double[] of(Lattice lattice, double frameSeconds) {
    Basis basis = basisOf(lattice);
    double[] times = new double[lattice.stateCount()];
    for (int state = 0; state < times.length; state++) {
      if (lattice.time(state) > times[state]) {
        times[state] = lattice.time(state);
      }
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        int frames =
            switch (basis) {
              case TIMES -> 0;
              case ALIGNMENTS -> lattice.alignmentLength(arc);
              case WORD_ORDER -> lattice.wordId(arc) == Vocabulary.EPSILON ? 0 : 1;
            };
        int target = lattice.target(arc);
        times[target] = Math.max(times[target], times[state] + frames * frameSeconds);
      }
    }
    return times;
  }
}
