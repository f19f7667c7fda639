package io.relattice.internal.slf;

import io.relattice.internal.slf.SlfGraph.Node;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/**
 * Finds the start and end nodes that a header does not name. Pruning leaves dead ends, so a node
 * without successors need not be an end; times and sentence marks tell which are.
 */
final class SlfTerminals {
  private final SlfGraph graph;
  private final boolean wordsStartAtNodes;
  private boolean guessed;

  SlfTerminals(SlfGraph graph, boolean wordsStartAtNodes) {
    this.graph = graph;
    this.wordsStartAtNodes = wordsStartAtNodes;
  }

  List<Node> starts() {
    return choose(
        node -> node.left && !node.entered,
        node -> -node.time,
        node -> node.marksStart || node.word == SlfWords.SENTENCE_START);
  }

  List<Node> ends() {
    return choose(
        node -> node.entered && !node.left,
        node -> node.time,
        node -> node.marksEnd || node.word == SlfWords.SENTENCE_END);
  }

  /** Whether a choice had only the numbering to go by. */
  boolean guessed() {
    return guessed;
  }

  private List<Node> choose(
      Predicate<Node> open, ToDoubleFunction<Node> outwardTime, Predicate<Node> marked) {
    List<Node> nodes =
        graph.links.isEmpty() ? graph.nodes : graph.nodes.stream().filter(open).toList();
    if (wordsStartAtNodes) {
      // A dead end may start later than the sentence end does.
      nodes = prefer(nodes, marked);
    }
    double outermost =
        nodes.stream().mapToDouble(outwardTime).filter(Double::isFinite).max().orElse(Double.NaN);
    nodes = prefer(prefer(nodes, node -> outwardTime.applyAsDouble(node) == outermost), marked);
    if (nodes.size() < 2 || !Double.isNaN(outermost) || marked.test(nodes.get(0))) {
      return nodes;
    }
    guessed = true;
    return prefer(nodes, node -> node.number == 0 || node.number == graph.nodes.size() - 1);
  }

  /** Those that pass, or all if none does. */
  private static List<Node> prefer(List<Node> nodes, Predicate<Node> test) {
    List<Node> passed = nodes.stream().filter(test).toList();
    return passed.isEmpty() ? nodes : passed;
  }
}
