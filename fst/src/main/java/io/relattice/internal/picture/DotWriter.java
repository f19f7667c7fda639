package io.relattice.internal.picture;

import io.relattice.internal.io.ByteOutput;
import io.relattice.lattice.Lattice;
import java.util.BitSet;

/** Writes a picture as source for Graphviz's {@code dot}. */
public final class DotWriter {
  private static final String BEST =
      ", color=\""
          + SvgWriter.BEST_COLOR
          + "\", fontcolor=\""
          + SvgWriter.BEST_COLOR
          + "\", penwidth=2.5";

  private DotWriter() {}

  public static void write(Picture picture, ByteOutput output) {
    Lattice lattice = picture.lattice();
    output.println("digraph lattice {");
    output.println(
        "  rankdir=LR; labelloc=t; labeljust=l; fontname=Helvetica; label="
            + quote(picture.caption())
            + ";");
    output.println("  node [shape=circle, fontname=Helvetica, fontsize=10, margin=0.02];");
    output.println("  edge [fontname=Helvetica, fontsize=12];");
    BitSet bestStates = picture.bestStates();
    for (int state = 0; state < lattice.stateCount(); state++) {
      String finalCost = picture.finalCost(state);
      output.println(
          "  "
              + state
              + " [label="
              + quote(picture.name(state) + (finalCost.isEmpty() ? "" : " / " + finalCost))
              + (lattice.isFinal(state) ? ", shape=doublecircle" : "")
              + (bestStates.get(state) ? BEST : "")
              + "];");
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        output.println(
            "  "
                + state
                + " -> "
                + lattice.target(arc)
                + " [label="
                + quote(picture.word(arc) + " / " + picture.cost(arc))
                + (picture.bestArcs().get(arc) ? BEST + ", weight=100" : "")
                + "];");
      }
    }
    output.println("}");
  }

  /** Graphviz gives a meaning to backslashes and to entities, even inside quotes. */
  private static String quote(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("&", "&amp;") + '"';
  }
}
