package io.relattice.internal.picture;

import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.search.BestPath;
import io.relattice.internal.search.Prune;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.Utterance;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import java.util.Arrays;
import java.util.BitSet;

/**
 * What is drawn of a lattice: the arcs on its best paths, few enough to read.
 *
 * @param bestArcs the arcs of the best path, and then {@code arcCount + state} for its last state
 */
public record Picture(String caption, Lattice lattice, CostScales scales, BitSet bestArcs) {
  /** The whole best path, however long, and at most {@code otherArcs} more. */
  public static Picture of(Utterance utterance, double acousticScale, int otherArcs) {
    CostScales scales = new CostScales(acousticScale, 0);
    Lattice whole = utterance.lattice();
    int bestLength = BestPath.of(whole, scales).map(best -> best.arcIndexes().length).orElse(0);
    Lattice shown =
        Prune.toArcCount(whole, scales, bestLength + Math.min(otherArcs, whole.arcCount()));
    BitSet bestArcs = new BitSet();
    BestPath.of(shown, scales)
        .ifPresent(
            best -> {
              Arrays.stream(best.arcIndexes()).forEach(bestArcs::set);
              bestArcs.set(shown.arcCount() + best.finalState());
            });
    String size =
        whole.isEmpty()
            ? "no path"
            : (shown.arcCount() < whole.arcCount() ? "the best " + shown.arcCount() + " of " : "")
                + Decimals.counted(whole.arcCount(), "arc");
    return new Picture(
        printable(utterance.id())
            + ": "
            + size
            + "; costs at acoustic scale "
            + Decimals.format((float) acousticScale),
        shown,
        scales,
        bestArcs);
  }

  String word(int arcIndex) {
    int wordId = lattice.wordId(arcIndex);
    return wordId == Vocabulary.EPSILON ? "ε" : printable(lattice.vocabulary().word(wordId));
  }

  String cost(int arcIndex) {
    return Decimals.fixed(scales.arcCost(lattice, arcIndex), 1);
  }

  /** Empty if ending at the state is free or impossible. */
  String finalCost(int state) {
    double cost = scales.finalCost(lattice, state);
    return cost == 0 || !lattice.isFinal(state) ? "" : Decimals.fixed(cost, 1);
  }

  /** The state's time if it has one, else its number. */
  String name(int state) {
    return Float.isNaN(lattice.time(state))
        ? Integer.toString(state)
        : Decimals.fixed(lattice.time(state), 2);
  }

  BitSet bestStates() {
    BitSet states = new BitSet();
    states.set(0);
    bestArcs.stream()
        .filter(arc -> arc < lattice.arcCount())
        .forEach(arc -> states.set(lattice.target(arc)));
    return states;
  }

  /** XML cannot hold control codes in any form. */
  private static String printable(String text) {
    return text.replaceAll("[\\p{Cc}\\uFFFE\\uFFFF]", "\uFFFD");
  }
}
