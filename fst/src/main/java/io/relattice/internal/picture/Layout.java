package io.relattice.internal.picture;

import io.relattice.lattice.Lattice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Places a lattice on a grid, from left to right. Each state has a point, and each arc a level
 * stretch for its label between two bends. The best path takes the middle row. The other paths
 * follow, short arcs first, each in the row nearest to its ends that is free.
 */
final class Layout {
  private final Lattice lattice;
  private final int[] sources;
  private final double[] xs;
  private final int[] stateRows;
  private final int[] arcRows;
  private final BitSet placedStates = new BitSet();
  private final BitSet placedArcs = new BitSet();
  private final Map<Integer, List<Stretch>> taken = new HashMap<>();

  private record Stretch(double from, double to) {}

  /** {@code lengths} gives the least distance between the ends of each arc. */
  Layout(Picture picture, IntToDoubleFunction lengths) {
    lattice = picture.lattice();
    sources = new int[lattice.arcCount()];
    for (int state = 0; state < lattice.stateCount(); state++) {
      Arrays.fill(sources, lattice.firstArc(state), lattice.firstArc(state + 1), state);
    }
    xs = columns(lengths);
    stateRows = new int[lattice.stateCount()];
    arcRows = new int[lattice.arcCount()];
    placedStates.set(0);
    place(picture.bestArcs().stream().filter(arc -> arc < arcRows.length).toArray(), 0);
    for (int[] chain = shortestChain(); chain.length > 0; chain = shortestChain()) {
      place(chain, freeRow(chain));
    }
  }

  double x(int state) {
    return xs[state];
  }

  int row(int state) {
    return stateRows[state];
  }

  int source(int arcIndex) {
    return sources[arcIndex];
  }

  int arcRow(int arcIndex) {
    return arcRows[arcIndex];
  }

  /** Each state midway between the leftmost and the rightmost place that its arcs allow. */
  private double[] columns(IntToDoubleFunction lengths) {
    double[] before = new double[lattice.stateCount()];
    double[] after = new double[before.length];
    for (int arc = 0; arc < sources.length; arc++) {
      before[lattice.target(arc)] =
          Math.max(before[lattice.target(arc)], before[sources[arc]] + lengths.applyAsDouble(arc));
    }
    for (int arc = sources.length - 1; arc >= 0; arc--) {
      after[sources[arc]] =
          Math.max(after[sources[arc]], after[lattice.target(arc)] + lengths.applyAsDouble(arc));
    }
    return IntStream.range(0, before.length)
        .mapToDouble(state -> (before[state] + after[0] - after[state]) / 2)
        .toArray();
  }

  /**
   * The narrowest run of new arcs from a placed state to another, or to an end; empty if none is
   * left.
   */
  private int[] shortestChain() {
    int[] nextArcs = new int[xs.length];
    double[] reach = new double[xs.length];
    int first = -1;
    double narrowest = Double.POSITIVE_INFINITY;
    for (int state = xs.length - 1; state >= 0; state--) {
      nextArcs[state] = -1;
      reach[state] = xs[state];
      for (int arc = placedArcs.nextClearBit(lattice.firstArc(state));
          arc < lattice.firstArc(state + 1);
          arc = placedArcs.nextClearBit(arc + 1)) {
        double end = reach[lattice.target(arc)];
        if (placedStates.get(state) && end - xs[state] <= narrowest) {
          narrowest = end - xs[state];
          first = arc;
        } else if (!placedStates.get(state) && (nextArcs[state] < 0 || end < reach[state])) {
          nextArcs[state] = arc;
          reach[state] = end;
        }
      }
    }
    return IntStream.iterate(first, arc -> arc >= 0, arc -> nextArcs[lattice.target(arc)])
        .toArray();
  }

  private int freeRow(int[] chain) {
    Stretch wanted = stretchOf(chain);
    int last = lattice.target(chain[chain.length - 1]);
    int from = stateRows[sources[chain[0]]];
    int to = placedStates.get(last) ? stateRows[last] : from;
    int home = Math.abs(from) > Math.abs(to) ? from : to;
    for (int distance = 0; ; distance++) {
      // A branch stays on its side of the best path, so as not to cross it.
      for (int side : home == 0 ? new int[] {-1, 1} : new int[] {Integer.signum(home)}) {
        int row = home + side * distance;
        if (row != 0
            && taken.getOrDefault(row, List.of()).stream()
                .noneMatch(other -> other.from < wanted.to && wanted.from < other.to)) {
          return row;
        }
      }
    }
  }

  private void place(int[] chain, int row) {
    for (int arc : chain) {
      arcRows[arc] = row;
      placedArcs.set(arc);
      if (!placedStates.get(lattice.target(arc))) {
        placedStates.set(lattice.target(arc));
        stateRows[lattice.target(arc)] = row;
      }
    }
    if (chain.length > 0) {
      taken.computeIfAbsent(row, unused -> new ArrayList<>()).add(stretchOf(chain));
    }
  }

  private Stretch stretchOf(int[] chain) {
    int last = lattice.target(chain[chain.length - 1]);
    boolean deadEnd = lattice.firstArc(last) == lattice.firstArc(last + 1);
    // A state that ends the chain needs room of its own, which a bend back to another row does not.
    return new Stretch(xs[sources[chain[0]]], xs[last] + (deadEnd ? SvgWriter.BEND : 0));
  }
}
