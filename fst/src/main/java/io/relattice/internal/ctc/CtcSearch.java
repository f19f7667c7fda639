package io.relattice.internal.ctc;

import static java.util.Objects.requireNonNull;

import io.relattice.internal.numerics.LogSum;
import io.relattice.lattice.Lattice;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A beam search over the prefixes of a CTC model's labellings (Graves, 2012; Hannun and others,
 * 2014). A hypothesis sums over all alignments and all tokens that spell its words, so with an
 * infinite beam each path of the lattice costs what its words do.
 *
 * <p>Two histories are merged once a frame that leaves no doubt has given them the same future.
 * That makes a lattice of the tree, and keeps the beam for what is still open.
 */
final class CtcSearch {
  private static final int NO_TOKEN = -1;
  private static final int MOST_HYPOTHESES = 1000;

  /** A token that ends a word is tried this far beyond the beam. */
  private static final double SLACK = 0.05;

  /**
   * A frame leaves no doubt if its other tokens have less than this of the best one's probability.
   */
  private static final double DOUBT = 0.01;

  private static final int FRAMES_BETWEEN_MERGES = 2;

  // A long recording is written out piece by piece: where one history is left, or else by force.
  private static final int PIECE_NODES = 1 << 15;
  private static final int MOST_NODES = 1 << 18;

  private final Frames frames;
  private final Alphabet alphabet;
  private final WordPrices prices;
  private final double beam;
  private final double leastMass;
  private final LatticePieces lattice;

  private final Long2ObjectOpenHashMap<Prefix> hypotheses = new Long2ObjectOpenHashMap<>(256);
  private final Long2ObjectOpenHashMap<History> children = new Long2ObjectOpenHashMap<>(64);
  private final Long2ObjectOpenHashMap<History> futures = new Long2ObjectOpenHashMap<>();
  private final List<History> histories = new ArrayList<>();
  private List<Prefix> active = new ArrayList<>();
  private final List<Prefix> next = new ArrayList<>();
  private WordPrefix empty;

  /** The cost that a mass of 1 stands for. */
  private double offset;

  private int frame;
  private int lastMerge;
  private double bestNext;

  /** The share of the best mass that a new hypothesis needs. It rises while there are too many. */
  private double entryMass;

  private CtcSearch(
      Frames frames, Alphabet alphabet, Guide guide, double beam, LatticePieces lattice) {
    this.frames = frames;
    this.alphabet = alphabet;
    this.beam = beam;
    this.lattice = lattice;
    prices = new WordPrices(guide, frames.id);
    leastMass = Math.max(Double.MIN_NORMAL, Math.exp(-beam));
    entryMass = leastMass;
    empty = prices.emptyPrefix();
    histories.add(new History(0, null, empty, 0, prices.startState(), 0));
    Prefix start = hypothesis(histories.get(0), empty, NO_TOKEN);
    start.afterBlank = 1;
    active.add(start);
  }

  /**
   * The word sequences within {@code beam} nats of the best, in a vocabulary of their own.
   *
   * @param marksPauses whether a word starts where its first token does, and not where the last
   *     word ends
   */
  static Lattice run(
      Frames frames,
      Alphabet alphabet,
      Guide guide,
      double beam,
      double frameSeconds,
      boolean marksPauses) {
    return new CtcSearch(
            frames, alphabet, guide, beam, new LatticePieces(beam, frameSeconds, marksPauses))
        .search();
  }

  private Lattice search() {
    int[] firstCells = frames.firstCells.elements();
    int[] columns = frames.columns.elements();
    int lastOnly = alphabet.blank;
    for (frame = 0; frame < frames.count() && !active.isEmpty(); frame++) {
      int first = firstCells[frame];
      int end = firstCells[frame + 1];
      int only = end == first + 1 ? columns[first] : NO_TOKEN;
      offset += frames.bestCosts.getFloat(frame);
      // A second frame that is all blank, or all one token, changes no probability.
      if (only == NO_TOKEN || only != lastOnly) {
        step(first, end);
      } else if (only != alphabet.blank) {
        active.forEach(each -> each.endFrame = frame + 1);
      }
      lastOnly = only;
    }
    return finish();
  }

  private void step(int first, int end) {
    int[] columns = frames.columns.elements();
    float[] shares = frames.shares.elements();
    double doubt = -1;
    bestNext = 0;
    for (int cell = first; cell < end; cell++) {
      doubt += shares[cell];
      for (int i = 0; i < active.size(); i++) {
        extend(active.get(i), columns[cell], shares[cell]);
      }
    }
    prune();
    boolean isDue = doubt < DOUBT && frame >= lastMerge + FRAMES_BETWEEN_MERGES;
    if (active.size() > 1 && (isDue || active.size() > MOST_HYPOTHESES / 2)) {
      lastMerge = frame;
      mergeHistories();
    }
    if (hypotheses.size() + prices.prefixCount() > PIECE_NODES) {
      endPiece(hypotheses.size() + prices.prefixCount() > MOST_NODES);
    }
  }

  private void extend(Prefix from, int token, double share) {
    if (token == alphabet.blank) {
      add(from, from.mass() * share, 0);
      return;
    } else if (token == from.token) {
      add(from, 0, from.afterToken * share);
      from.endFrame =
          from.afterToken * share > DOUBT * from.mass() && share > 0.5 ? frame + 1 : from.endFrame;
    }
    double mass = (token == from.token ? from.afterBlank : from.mass()) * share;
    boolean endsWord =
        from.prefix.length > 0
            && (alphabet.startsWord[token]
                || (from.token != NO_TOKEN && alphabet.endsWord[from.token]));
    // A word may turn out cheaper than its look-ahead, and a letter seldom does.
    if (mass == 0 || mass < (endsWord ? SLACK : 1) * entryMass * bestNext) {
      return;
    }
    History history = endsWord ? closed(from, mass) : from.history;
    WordPrefix prefix = prices.spell(endsWord ? empty : from.prefix, alphabet.texts[token]);
    double dearer = history.guideCost + prefix.lookAhead - from.guideCost;
    mass *= dearer == 0 ? 1 : Math.exp(-dearer);
    if (mass > 0 && mass >= entryMass * bestNext) {
      Prefix to = hypothesis(history, prefix, token);
      if (mass > to.mass() + to.nextAfterToken) {
        to.startFrame = endsWord || from.prefix.length == 0 ? frame : from.startFrame;
        to.endFrame = frame + 1;
      }
      add(to, 0, mass);
    }
  }

  private void add(Prefix to, double afterBlank, double afterToken) {
    if (to.step != frame) {
      to.step = frame;
      next.add(to);
    }
    to.nextAfterBlank += afterBlank;
    to.nextAfterToken += afterToken;
    double mass = to.nextAfterBlank + to.nextAfterToken;
    bestNext = mass > bestNext ? mass : bestNext;
  }

  /** The history after a hypothesis's word. {@code mass} tells how likely it is to end now. */
  private History closed(Prefix from, double mass) {
    long key = ((long) from.history.index << Integer.SIZE) | from.prefix.index;
    History child = children.get(key);
    if (child == null || child.isMerged) {
      double cost = prices.advance(from.history.modelState, from.prefix);
      child =
          new History(
              histories.size(),
              from.history,
              from.prefix,
              prices.graphCost(),
              prices.nextState(),
              from.history.guideCost + cost);
      histories.add(child);
      children.put(key, child);
    }
    if (mass > child.likelihood) {
      child.likelihood = mass;
      child.acousticCost = acousticCost(from);
      child.startFrame = from.startFrame;
      child.endFrame = from.endFrame;
    }
    return child;
  }

  private double acousticCost(Prefix hypothesis) {
    return offset - Math.log(hypothesis.mass()) - hypothesis.guideCost;
  }

  private Prefix hypothesis(History history, WordPrefix prefix, int token) {
    long key = ((long) history.index << 42) | ((long) prefix.index << 21) | (token + 1);
    Prefix found = hypotheses.get(key);
    if (found == null) {
      found = new Prefix(history, prefix, token);
      hypotheses.put(key, found);
    }
    return found;
  }

  /** Makes the next frame's hypotheses the active ones, as far as they lie within the beam. */
  private void prune() {
    for (int i = 0; i < active.size(); i++) {
      active.get(i).afterBlank = 0;
      active.get(i).afterToken = 0;
    }
    active.clear();
    double least = leastMass * bestNext;
    if (next.size() > MOST_HYPOTHESES) {
      double[] masses =
          next.stream()
              .mapToDouble(each -> each.nextAfterBlank + each.nextAfterToken)
              .sorted()
              .toArray();
      least = Math.max(least, masses[masses.length - MOST_HYPOTHESES]);
    }
    entryMass = Math.max(least / bestNext, entryMass / 2);
    for (int i = 0; i < next.size(); i++) {
      Prefix each = next.get(i);
      double mass = each.nextAfterBlank + each.nextAfterToken;
      if (mass >= least && mass > 0 && (active.size() < MOST_HYPOTHESES || mass > least)) {
        each.afterBlank = each.nextAfterBlank / bestNext;
        each.afterToken = each.nextAfterToken / bestNext;
        active.add(each);
      }
      each.nextAfterBlank = 0;
      each.nextAfterToken = 0;
    }
    next.clear();
    offset -= Math.log(bestNext);
  }

  /** Histories have one future if their models are in one state and their best hypotheses alike. */
  private void mergeHistories() {
    int count = 0;
    for (int i = 0; i < active.size(); i++) {
      Prefix each = active.get(i);
      History history = each.history;
      count += history.bestStep == frame ? 0 : 1;
      if (history.bestStep != frame || each.mass() > requireNonNull(history.best).mass()) {
        history.bestStep = frame;
        history.best = each;
      }
    }
    boolean merged = false;
    for (int i = 0; i < active.size() && count > 1; i++) {
      Prefix each = active.get(i);
      if (each.equals(each.history.best)) {
        long key =
            HashCommon.mix(each.history.modelState)
                + (((long) each.prefix.index << 21) | (each.token + 1));
        History twin = futures.putIfAbsent(key, each.history);
        Prefix other = twin == null ? null : twin.best;
        if (other != null
            && other.history.modelState == each.history.modelState
            && other.prefix.equals(each.prefix)) {
          Prefix winner = other.mass() >= each.mass() ? other : each;
          Prefix loser = other.mass() >= each.mass() ? each : other;
          merged |=
              isSettled(winner)
                  && isSettled(loser)
                  && winner.history.absorb(
                      loser.history,
                      acousticCost(loser) - acousticCost(winner),
                      Math.log(winner.mass() / loser.mass()));
          futures.put(key, winner.history);
        }
      }
    }
    futures.clear();
    if (merged) {
      active.removeIf(each -> each.history.isMerged);
    }
  }

  /** False while much of a hypothesis's history is still being spelled in other alignments. */
  private boolean isSettled(Prefix best) {
    History last = best.history;
    History before = last.parent;
    for (int i = 0; i < active.size() && before != null; i++) {
      Prefix each = active.get(i);
      History feeds =
          each.history.equals(before) ? last : each.history.equals(before.parent) ? before : null;
      if (feeds != null && each.mass() > DOUBT * best.mass() && each.prefix.leadsTo(feeds.word)) {
        return false;
      }
    }
    return true;
  }

  /** Writes the lattice up to the best hypothesis's history, and starts afresh from there. */
  private void endPiece(boolean byForce) {
    Prefix best = Collections.max(active, Comparator.comparingDouble(Prefix::mass));
    if (!byForce && active.stream().anyMatch(each -> !each.history.equals(best.history))) {
      return;
    }
    best.history.excess = 0;
    lattice.add(histories);
    History start = new History(0, null, empty, 0, best.history.modelState, best.history.guideCost);
    start.acousticCost = best.history.acousticCost;
    start.endFrame = best.history.endFrame;
    start.state = best.history.state;
    histories.clear();
    histories.add(start);
    hypotheses.clear();
    children.clear();
    empty = prices.emptyPrefix();
    List<Prefix> kept = new ArrayList<>();
    for (Prefix old : active) {
      if (old.history.equals(best.history)) {
        Prefix copy = hypothesis(start, prices.spell(empty, old.prefix.text()), old.token);
        copy.afterBlank = old.afterBlank;
        copy.afterToken = old.afterToken;
        copy.startFrame = old.startFrame;
        copy.endFrame = old.endFrame;
        kept.add(copy);
      }
    }
    active = kept;
  }

  private Lattice finish() {
    Map<History, Double> endCosts = new LinkedHashMap<>();
    for (Prefix each : active) {
      History history = each.prefix.length == 0 ? each.history : closed(each, each.mass());
      endCosts.merge(history, acousticCost(each), LogSum::ofCosts);
    }
    double least = Double.POSITIVE_INFINITY;
    for (Map.Entry<History, Double> end : endCosts.entrySet()) {
      History history = end.getKey();
      history.excess =
          end.getValue()
              + history.guideCost
              + (Double.isFinite(history.guideCost) ? prices.finalCost(history.modelState) : 0);
      least = Math.min(least, history.excess);
    }
    for (History history : endCosts.keySet()) {
      // If the models allow no end, the second pass will say so.
      history.excess = Double.isFinite(least) ? history.excess - least : 0;
    }
    endCosts.keySet().removeIf(history -> !(history.excess <= beam));
    lattice.add(histories);
    return lattice.finish(endCosts);
  }
}
