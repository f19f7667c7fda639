package io.relattice.internal.rules;

import io.relattice.internal.rules.Matches.Match;
import io.relattice.internal.search.ExactWords;
import io.relattice.internal.search.LatticePath;
import io.relattice.internal.utterance.CostScales;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.LatticeBuilder;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * A lattice composed with rules. It has each path of the original, and each way to rewrite
 * stretches of that path that do not overlap, contexts included. Not thread-safe.
 */
public final class Rewritten {
  /**
   * How a word sequence came about.
   *
   * @param sourceWordIds the words of the original lattice's path
   * @param places for each of those words its place in the sequence, or -1 if a rule replaced it
   * @param starts for each of those words the place at which what stands for it starts, or -1
   *     inside a rewrite
   * @param rules those that were applied to it, from left to right
   * @param cost what the rewrites added, unweighted
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Derivation(
      int[] sourceWordIds, int[] places, int[] starts, int[] rules, double cost) {}

  private final Rewrites rewrites;
  private final Lattice source;
  private final CostScales scales;
  private final List<Match> matches;
  private final ArcFeatures features = new ArcFeatures();
  // For each arc and then each final weight of the source, and for each match.
  private final int[] entryRows;
  private final int[] matchRows;

  Rewritten(Rewrites rewrites, Lattice source, CostScales scales) {
    this.rewrites = rewrites;
    this.source = source;
    this.scales = scales;
    entryRows = new int[source.arcCount() + source.stateCount()];
    if (source.isEmpty()) {
      matches = List.of();
      matchRows = new int[0];
      return;
    }
    PathOdds odds = new PathOdds(source, scales, rewrites.scale());
    matches = Matches.of(source, odds, rewrites.rules(), rewrites.beam());
    FeatureMeter meter = new FeatureMeter(source, odds, rewrites.rules(), this::wordIdOf, features);
    for (int state = 0; state < source.stateCount(); state++) {
      for (int arc = source.firstArc(state); arc < source.firstArc(state + 1); arc++) {
        entryRows[arc] = meter.ofArc(state, arc);
      }
      if (source.isFinal(state)) {
        entryRows[source.arcCount() + state] = meter.ofEnd(state);
      }
    }
    matchRows = new int[matches.size()];
    Arrays.setAll(matchRows, match -> meter.ofMatch(matches.get(match)));
  }

  /** The lattice, with the rewrites' costs times a weight in its graph costs. */
  public Lattice lattice(double weight) {
    return build(weight, false);
  }

  /**
   * The same, but that an arc's alignment lists its rows of {@link #features}. Operations keep
   * alignments, so the features outlast them.
   */
  public Lattice tagged(double weight) {
    return build(weight, true);
  }

  /** Indexed as {@link Rewrites#weights} is. */
  public ArcFeatures features() {
    return features;
  }

  /** Finds the cheapest derivation of any word sequence that {@link #lattice} has. */
  public Function<int[], Derivation> derivations(double weight) {
    Lattice tagged = tagged(weight);
    return wordIds -> trace(ExactWords.bestPath(tagged, wordIds, scales).orElseThrow());
  }

  private Derivation trace(LatticePath path) {
    Lattice tagged = path.lattice();
    IntArrayList sourceWordIds = new IntArrayList();
    IntArrayList places = new IntArrayList();
    IntArrayList starts = new IntArrayList();
    IntArrayList applied = new IntArrayList();
    double cost =
        Arrays.stream(tagged.finalAlignment(path.finalState())).mapToDouble(this::cost).sum();
    int targetWordsLeft = 0;
    int place = 0;
    for (int arc : path.arcIndexes()) {
      for (int row : tagged.alignment(arc)) {
        cost += cost(row);
        int index = features.feature(features.firstCell(row + 1) - 1) - PathFeature.COUNT;
        if (index >= 0) {
          Rule rule = rewrites.rules().rules().get(index);
          applied.add(index);
          for (String word : rewrites.rules().words().words(Rule.withoutMarks(rule.source()))) {
            sourceWordIds.add(source.vocabulary().idOf(word));
          }
          int first = places.size();
          for (int inTarget : rule.placesInTarget()) {
            starts.add(inTarget >= 0 ? place + inTarget : places.size() == first ? place : -1);
            places.add(inTarget < 0 ? inTarget : place + inTarget);
          }
          targetWordsLeft = Rule.withoutMarks(rule.target()).length;
        }
      }
      if (tagged.wordId(arc) != Vocabulary.EPSILON && --targetWordsLeft < 0) {
        sourceWordIds.add(tagged.wordId(arc));
        places.add(place);
        starts.add(place);
      }
      place += tagged.wordId(arc) == Vocabulary.EPSILON ? 0 : 1;
    }
    return new Derivation(
        sourceWordIds.toIntArray(),
        places.toIntArray(),
        starts.toIntArray(),
        applied.toIntArray(),
        cost);
  }

  private int wordIdOf(int token) {
    return source.vocabulary().add(rewrites.rules().words().word(token));
  }

  private double cost(int row) {
    return features.dot(row, rewrites.weights()) / rewrites.alpha0();
  }

  private Lattice build(double weight, boolean tagged) {
    if (source.isEmpty()) {
      return source;
    }
    LatticeBuilder builder = new LatticeBuilder(source.vocabulary());
    SidePath[] paths = new SidePath[matches.size()];
    Arrays.setAll(
        paths,
        i -> new SidePath(source, builder, matches.get(i), rewrites.rules(), this::wordIdOf));
    // A side path's states follow the one that it leaves, so the source's keep their order, which
    // breaks ties. If a rule matches the sentence start, state 0 lies before that.
    int[] states = new int[source.stateCount() + 1];
    boolean marked = matches.stream().anyMatch(match -> match.from() == Matches.START);
    for (int i = 0; i < paths.length; i++) {
      states[matches.get(i).from() + 1] += paths[i].stateCount();
    }
    states[0] += marked ? 1 : 0;
    for (int state = 1; state < states.length; state++) {
      states[state] += states[state - 1] + 1;
    }
    if (marked) {
      builder.setTime(0, source.time(0)).addArc(0, states[0], Vocabulary.EPSILON, 0, 0);
    }
    int[] tag = new int[1];
    for (int state = 0; state < source.stateCount(); state++) {
      builder.setTime(states[state], source.time(state));
      int end = source.firstArc(state + 1);
      for (int arc = source.firstArc(state); arc < end + (source.isFinal(state) ? 1 : 0); arc++) {
        int entry = arc < end ? arc : source.arcCount() + state;
        tag[0] = entryRows[entry];
        double added = weight * cost(tag[0]);
        if (arc < end) {
          builder.addArc(
              states[state],
              states[source.target(arc)],
              source.wordId(arc),
              (float) (source.graphCost(arc) + added),
              source.acousticCost(arc));
        } else {
          builder.setFinal(
              states[state],
              (float) (source.finalGraphCost(state) + added),
              source.finalAcousticCost(state));
        }
        if (tagged) {
          builder.appendAlignment(tag, 0, tag[0] == 0 ? 0 : 1);
        } else if (arc < end) {
          builder.appendAlignmentOf(source, arc);
        } else {
          builder.appendFinalAlignmentOf(source, state);
        }
      }
    }
    int[] taken = new int[states.length];
    for (int i = 0; i < paths.length; i++) {
      Match match = matches.get(i);
      int from = match.from() == Matches.START ? 0 : states[match.from()];
      tag[0] = matchRows[i];
      paths[i].add(
          from,
          from + 1 + taken[match.from() + 1],
          states[Math.max(0, match.to())],
          weight * cost(tag[0]),
          tagged ? tag : null);
      taken[match.from() + 1] += paths[i].stateCount();
    }
    return builder.build();
  }
}
