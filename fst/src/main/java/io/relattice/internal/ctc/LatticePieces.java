package io.relattice.internal.ctc;

import io.relattice.lattice.Lattice;
import io.relattice.lattice.LatticeBuilder;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Writes {@link History}s into a lattice, one piece of a recording after the other. */
final class LatticePieces {
  private final Vocabulary words = new Vocabulary();
  private final LatticeBuilder builder = new LatticeBuilder(words);
  private final double beam;
  private final double frameSeconds;
  private final boolean marksPauses;

  LatticePieces(double beam, double frameSeconds, boolean marksPauses) {
    this.beam = beam;
    this.frameSeconds = frameSeconds;
    this.marksPauses = marksPauses;
  }

  /**
   * Adds the ways that lead within the beam to the histories that have an excess. The first history
   * is the start, or has its state already.
   */
  void add(List<History> histories) {
    List<List<History.Way>> kept = new ArrayList<>();
    List<History> targets = new ArrayList<>();
    for (int index = histories.size() - 1; index >= 0; index--) {
      History history = histories.get(index);
      if (Double.isFinite(history.excess) && history.excess <= beam) {
        List<History.Way> ways = new ArrayList<>();
        for (History.Way way : history.ways()) {
          if (history.excess + way.loss() <= beam) {
            ways.add(way);
            way.source().excess = Math.min(way.source().excess, history.excess + way.loss());
          }
        }
        targets.add(history);
        kept.add(ways);
      }
    }
    for (int i = targets.size() - 1; i >= 0; i--) {
      add(targets.get(i), kept.get(i));
    }
  }

  /** {@code endCosts} has the whole acoustic cost of ending after each of some histories. */
  Lattice finish(Map<History, Double> endCosts) {
    endCosts.forEach(
        (history, cost) ->
            builder.setFinal(history.state, 0, (float) (cost - history.acousticCost)));
    return builder.build();
  }

  private void add(History target, List<History.Way> ways) {
    int[] sources = new int[ways.size()];
    for (int i = 0; i < sources.length; i++) {
      History.Way way = ways.get(i);
      sources[i] = way.source().state;
      target.endFrame = Math.max(target.endFrame, way.source().endFrame);
      if (marksPauses && way.startFrame() > way.source().endFrame) {
        int spoken = builder.addState();
        builder
            .addArc(sources[i], spoken, Vocabulary.EPSILON, 0, 0)
            .setTime(spoken, seconds(Math.min(way.startFrame(), target.endFrame)));
        sources[i] = spoken;
      }
    }
    target.state = target.state < 0 ? builder.addState() : target.state;
    builder.setTime(target.state, seconds(target.endFrame));
    for (int i = 0; i < sources.length; i++) {
      History.Way way = ways.get(i);
      builder.addArc(
          sources[i],
          target.state,
          words.add(Alphabet.decoded(way.word().text())),
          way.graphCost(),
          (float) (target.acousticCost - way.source().acousticCost + way.extraCost()));
    }
  }

  private float seconds(int frame) {
    return (float) (frame * frameSeconds);
  }
}
