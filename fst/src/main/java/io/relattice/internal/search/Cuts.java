package io.relattice.internal.search;

import io.relattice.internal.utterance.CostScales;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.LatticeBuilder;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * States of the best path at which a long lattice's paths meet or nearly meet. Paths that go past
 * such a state are lost by cutting there, and long segments have more paths than a list can hold,
 * so dynamic programming weighs the one against the other. Time is linear in the lattice's size.
 */
public final class Cuts {
  /** A segment of this many words costs as much as losing all but 1/e of the probability. */
  private static final double SEGMENT_WORDS = 30;

  /** Keeps segments from getting shorter than is of use. */
  private static final double CUT_COST = 0.05;

  private static final int MOST_SEGMENT_ARCS = 500;

  private final Lattice lattice;
  private final IntArrayList states = IntArrayList.of(0);
  private double keptCost;

  /** Chooses the cuts, from the best path under the scales. */
  public Cuts(LatticePath best, CostScales scales) {
    lattice = best.lattice();
    double[] posteriors = Posteriors.of(lattice, scales);
    int[] arcs = best.arcIndexes();
    // By place on the path, which is the number of arcs before it.
    int[] words = new int[arcs.length + 1];
    double[] losses = new double[arcs.length + 1];

    for (int place = 1; place <= arcs.length; place++) {
      words[place] =
          words[place - 1] + (lattice.wordId(arcs[place - 1]) == Vocabulary.EPSILON ? 0 : 1);
      losses[place] =
          place == arcs.length ? 0 : -Math.log(visits(posteriors, lattice.target(arcs[place - 1])));
    }
    for (int place : cheapest(words, losses, MOST_SEGMENT_ARCS)) {
      states.add(lattice.target(arcs[place - 1]));
      keptCost += losses[place];
    }
  }

  /**
   * The inner places at which to cut a sequence, in order.
   *
   * @param words how many lie before each place, the end included
   * @param losses what a cut at each place costs
   * @param mostSteps the most places from one cut to the next
   */
  public static int[] cheapest(int[] words, double[] losses, int mostSteps) {
    double[] totals = new double[words.length];
    int[] previous = new int[words.length];
    for (int place = 1; place < words.length; place++) {
      totals[place] = Double.POSITIVE_INFINITY;
      for (int from = Math.max(0, place - mostSteps); from < place; from++) {
        double length = (words[place] - words[from]) / SEGMENT_WORDS;
        double total = totals[from] + length * length + CUT_COST + losses[place];
        if (total < totals[place]) {
          totals[place] = total;
          previous[place] = from;
        }
      }
    }
    IntArrayList places = new IntArrayList();
    for (int place = previous[words.length - 1]; place > 0; place = previous[place]) {
      places.add(place);
    }
    return IntArrays.reverse(places.toIntArray());
  }

  /** Whether a cut keeps half of the probability or more, on average. */
  public boolean keepsMost() {
    return keptCost <= Math.log(2) * (states.size() - 1);
  }

  /**
   * About how much of the probability the segments keep, as a cost: 0 if all paths meet at each
   * cut.
   */
  public double keptCost() {
    return keptCost;
  }

  /** The lattices between the cuts. Joined, they have just the paths that go through every cut. */
  public List<Lattice> lattices() {
    return IntStream.range(0, states.size()).mapToObj(this::segment).toList();
  }

  private Lattice segment(int index) {
    boolean isLast = index == states.size() - 1;
    int first = states.getInt(index);
    int last = isLast ? lattice.stateCount() - 1 : states.getInt(index + 1);
    LatticeBuilder builder = new LatticeBuilder(lattice.vocabulary());
    for (int state = first; state <= last; state++) {
      builder.setTime(state - first, lattice.time(state));
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        if (lattice.target(arc) <= last) {
          builder
              .addArc(
                  state - first,
                  lattice.target(arc) - first,
                  lattice.wordId(arc),
                  lattice.graphCost(arc),
                  lattice.acousticCost(arc))
              .appendAlignmentOf(lattice, arc);
        }
      }
      if (isLast && lattice.isFinal(state)) {
        builder
            .setFinal(
                state - first, lattice.finalGraphCost(state), lattice.finalAcousticCost(state))
            .appendFinalAlignmentOf(lattice, state);
      }
    }
    return (isLast ? builder : builder.setFinal(last - first, 0, 0)).build();
  }

  private double visits(double[] posteriors, int state) {
    return Arrays.stream(posteriors, lattice.firstArc(state), lattice.firstArc(state + 1)).sum()
        + posteriors[lattice.arcCount() + state];
  }
}
