package io.relattice.internal.trainingdata;

import io.relattice.error.RelatticeException;
import io.relattice.internal.corrections.NgramFeatures;
import io.relattice.internal.corrections.NgramWeights;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.search.ProductNodes;
import io.relattice.internal.words.ModelWords;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/**
 * One lattice of a plain block, intersected with n-gram features. A <em>node</em> is a lattice
 * state with a history; a <em>link</em> is an arc out of a node. The arrays are reused from lattice
 * to lattice, and the features may grow in between. Not thread-safe.
 */
public final class Expansion {
  /** The n-gram of a link whose arc has no token. */
  static final int NO_NGRAM = -1;

  private static final int MOST_LINKS = 50_000_000;

  /** Labels the links of a composed block. */
  @FunctionalInterface
  public interface Labeller {
    /** The label of a token that follows a history and matches an n-gram. */
    int label(int history, int token, int ngram);
  }

  private final NgramFeatures features;
  private final boolean wholeHistories;
  private final ProductNodes nodes = new ProductNodes();
  // A node's rank is its place in topological order. The links of the node of rank r start at
  // firstLinks[r].
  private int[] ranks = new int[0];
  private int[] rankedNodes = new int[0];
  private int[] firstLinks = new int[1];
  private int[] linkArcs = new int[0];
  private int[] linkTargets = new int[0];
  private int[] linkNgrams = new int[0];
  private double[] costsToEnd = new double[0];
  private int[] bestLinks = new int[0];
  private int linkCount;

  /** With {@code wholeHistories}, a history is kept even if no feature continues it. */
  public Expansion(NgramFeatures features, boolean wholeHistories) {
    this.features = features;
    this.wholeHistories = wholeHistories;
  }

  /** The arcs of a lattice's cheapest path under weights of these features. */
  public int[] bestPath(LatticeBlock block, int lattice, NgramWeights weights) {
    expand(block, lattice);
    costsToEnd = DoubleArrays.grow(costsToEnd, nodes.size(), 0);
    bestLinks = IntArrays.grow(bestLinks, nodes.size(), 0);
    int end = rankedNodes[nodes.size() - 1];
    costsToEnd[end] = 0;
    for (int rank = nodes.size() - 2; rank >= 0; rank--) {
      chooseLink(block, rank, weights);
    }
    IntArrayList arcs = new IntArrayList();
    for (int node = 0; node != end; node = linkTargets[bestLinks[node]]) {
      arcs.add(linkArcs[bestLinks[node]]);
    }
    return arcs.toIntArray();
  }

  /** The block with each arc labelled by its longest n-gram. */
  public static LatticeBlock compose(LatticeBlock block, NgramFeatures features) {
    IntArrayList ngrams = IntArrayList.of(features.size());
    Int2IntOpenHashMap labels = new Int2IntOpenHashMap(block.arcCount() / 4);
    Labeller labeller =
        (history, token, ngram) -> {
          int label = labels.get(ngram);
          if (label == 0) {
            label = ngrams.size();
            labels.put(ngram, label);
            ngrams.add(ngram);
          }
          return label;
        };
    return new Expansion(features, false)
        .relabel(block, labeller)
        .build(ngrams.toIntArray(), block.arcFeatures());
  }

  /** A builder that holds the expansions of all the block's lattices. */
  public BlockBuilder relabel(LatticeBlock block, Labeller labeller) {
    BlockBuilder builder = new BlockBuilder();
    if (block.hasOracleLattices()) {
      builder.withOracleLattices();
    }
    builder.reserve(2 * block.arcCount());
    for (int lattice = 0; lattice < block.latticeCount(); lattice++) {
      expand(block, lattice);
      builder.reserve(linkCount);
      for (int rank = 0; rank < nodes.size(); rank++) {
        for (int link = firstLinks[rank]; link < firstLinks[rank + 1]; link++) {
          int arc = linkArcs[link];
          int label =
              linkNgrams[link] == NO_NGRAM
                  ? 0
                  : labeller.label(
                      (int) nodes.modelState(rankedNodes[rank]),
                      block.labels[arc],
                      linkNgrams[link]);
          builder.addArc(
              ranks[linkTargets[link]], label, block.costs[arc], block.marks[arc], block.row(arc));
        }
        builder.endState();
      }
      builder.endLattice();
    }
    return builder;
  }

  private void chooseLink(LatticeBlock block, int rank, NgramWeights weights) {
    double best = Double.POSITIVE_INFINITY;
    int bestLink = firstLinks[rank];
    for (int link = firstLinks[rank]; link < firstLinks[rank + 1]; link++) {
      double cost = weights.alpha0() * block.costs[linkArcs[link]] + costsToEnd[linkTargets[link]];
      cost += linkNgrams[link] == NO_NGRAM ? 0 : weights.arcCost(linkNgrams[link]);
      int row = block.row(linkArcs[link]);
      cost += row == 0 ? 0 : block.arcFeatures().dot(row, weights.arcWeights());
      if (cost < best) {
        best = cost;
        bestLink = link;
      }
    }
    costsToEnd[rankedNodes[rank]] = best;
    bestLinks[rankedNodes[rank]] = bestLink;
  }

  private void expand(LatticeBlock block, int lattice) {
    int start = block.startState(lattice);
    int states = block.finalState(lattice) + 1 - start;
    nodes.reset(states);
    linkCount = 0;
    nodes.nodeOf(0, historyOf(features.match(NgramFeatures.EMPTY, ModelWords.SENTENCE_START)));
    int rank = 0;
    for (int state = 0; state < states; state++) {
      if (ranks.length < nodes.size()) {
        ranks = Arrays.copyOf(ranks, nodes.capacity());
        rankedNodes = Arrays.copyOf(rankedNodes, ranks.length);
        firstLinks = Arrays.copyOf(firstLinks, ranks.length + 1);
      }
      for (int node = nodes.first(state); node != ProductNodes.NONE; node = nodes.next(node)) {
        ranks[node] = rank;
        rankedNodes[rank++] = node;
        addLinks(block, start, state, states - 1, (int) nodes.modelState(node));
        firstLinks[rank] = linkCount;
      }
    }
  }

  private void addLinks(LatticeBlock block, int start, int state, int finalState, int history) {
    int firstArc = block.firstArcs[start + state];
    int endArc = block.firstArcs[start + state + 1];
    if (linkCount + endArc - firstArc > linkArcs.length) {
      growLinks(linkCount + endArc - firstArc);
    }
    for (int arc = firstArc; arc < endArc; arc++) {
      int label = block.labels[arc];
      int target = block.targets[arc] - start;
      int ngram = label > 0 ? features.match(history, label) : NO_NGRAM;
      int nextHistory =
          target == finalState ? NgramFeatures.EMPTY : label > 0 ? historyOf(ngram) : history;
      linkArcs[linkCount] = arc;
      linkNgrams[linkCount] = ngram;
      linkTargets[linkCount++] = nodes.nodeOf(target, nextHistory);
    }
  }

  private int historyOf(int ngram) {
    return wholeHistories ? ngram : features.history(ngram);
  }

  private void growLinks(int needed) {
    if (needed > MOST_LINKS) {
      throw new RelatticeException(
          "a lattice expands to more than "
              + Decimals.grouped(MOST_LINKS)
              + " arcs under these n-grams; lower --order, give --nbest, or prune the lattices with"
              + " relattice filter --beam");
    }
    linkArcs = IntArrays.grow(linkArcs, needed);
    linkTargets = Arrays.copyOf(linkTargets, linkArcs.length);
    linkNgrams = Arrays.copyOf(linkNgrams, linkArcs.length);
  }
}
