package io.relattice.internal.ctc;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Some whole words that the search has found: a state of its lattice. */
final class History {
  /**
   * A way into a history.
   *
   * @param extraCost how much more its acoustic cost is than that of the history's own words
   * @param loss the same with the guide's costs
   */
  record Way(
      History source,
      WordPrefix word,
      float graphCost,
      int startFrame,
      double extraCost,
      double loss) {}

  /** Counts histories as they are made. Every way comes from an earlier one. */
  final int index;

  final long modelState;

  /** What the guide charges for its own words. */
  final double guideCost;

  final @Nullable History parent;
  final WordPrefix word;
  final float graphCost;

  /** Those of the histories that were merged into it. */
  List<Way> otherWays = List.of();

  boolean isMerged;

  // Of the likeliest alignment so far. Any acoustic cost would do, as it cancels along a path.
  double acousticCost;
  double likelihood = -1;
  int startFrame;
  int endFrame;

  // For the search's own use within one frame.
  @Nullable Prefix best;
  int bestStep = -1;

  // While the lattice is written.
  double excess = Double.POSITIVE_INFINITY;
  int state = -1;

  History(
      int index,
      @Nullable History parent,
      WordPrefix word,
      float graphCost,
      long modelState,
      double guideCost) {
    this.index = index;
    this.parent = parent;
    this.word = word;
    this.graphCost = graphCost;
    this.modelState = modelState;
    this.guideCost = guideCost;
  }

  /** Its own first. None for the start. */
  List<Way> ways() {
    List<Way> ways = new ArrayList<>(otherWays.size() + 1);
    if (parent != null) {
      ways.add(new Way(parent, word, graphCost, startFrame, 0, 0));
    }
    ways.addAll(otherWays);
    return ways;
  }

  /** Takes over the ways of a history with the same future. False if that could make a cycle. */
  boolean absorb(History other, double extraCost, double loss) {
    if (other.parent == null || other.parent.index >= index || parent == null) {
      return false;
    }
    otherWays = otherWays.isEmpty() ? new ArrayList<>() : otherWays;
    for (Way way : other.ways()) {
      if (way.source.index < index) {
        otherWays.add(
            new Way(
                way.source,
                way.word,
                way.graphCost,
                way.startFrame,
                way.extraCost + extraCost,
                way.loss + loss));
      }
    }
    other.isMerged = true;
    return true;
  }
}
