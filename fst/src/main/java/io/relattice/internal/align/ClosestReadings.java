package io.relattice.internal.align;

import static java.util.Objects.requireNonNull;

import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.Markup;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The paths through a reference with alternatives and through a lattice of hypotheses that have the
 * fewest errors between them, in time arcs × arcs. A cell holds the errors from a pair of states to
 * the end, and in its fraction what breaks ties. Rows are kept in blocks, and computed again when
 * the paths reach them.
 */
public final class ClosestReadings {
  private static final int BLOCK_CELLS = 1 << 20;

  /** The unit of sclite's weights, which break ties that costs do not. */
  private static final double TIE = 0x1p-26;

  private static final double SUBSTITUTED = 1 + 4 * TIE;
  private static final double GAP = 1 + 3 * TIE;
  private static final double OMITTED = 2 * TIE;
  private static final int STAYS = -1;

  /**
   * The words of both paths, in the reference's ids.
   *
   * @param omitted the optional words that they leave out
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Pair(int[] reference, int[] hypothesis, int omitted) {
    public ErrorCounts errors(boolean asSclite) {
      return (asSclite
              ? ErrorCounts.asSclite(reference, hypothesis)
              : ErrorCounts.of(reference, hypothesis))
          .plusWords(omitted);
    }
  }

  private final Lattice reference;
  private final Lattice hypotheses;
  private final int[] sources;
  private final int[] hypothesisWords;
  private final double[] tieBreakers;
  private final int blockStates;
  private final double[] @Nullable [] rows;
  private int bestReferenceArc;
  private int bestHypothesisArc;

  /** The tie breakers are those of each arc, and then of ending at each state. */
  private ClosestReadings(
      Lattice reference,
      Lattice hypotheses,
      IntUnaryOperator referenceIds,
      double[] tieBreakers,
      int blockCells) {
    this.reference = reference;
    this.hypotheses = hypotheses;
    this.tieBreakers = tieBreakers;
    sources = new int[hypotheses.arcCount()];
    for (int state = 0; state < hypotheses.stateCount(); state++) {
      Arrays.fill(sources, hypotheses.firstArc(state), hypotheses.firstArc(state + 1), state);
    }
    hypothesisWords = new int[hypotheses.arcCount()];
    Arrays.setAll(
        hypothesisWords,
        arc ->
            hypotheses.wordId(arc) == Vocabulary.EPSILON
                ? Vocabulary.EPSILON
                : referenceIds.applyAsInt(hypotheses.wordId(arc)));
    rows = new double[reference.stateCount()][];
    blockStates = Math.max((int) Math.sqrt(rows.length), blockCells / hypotheses.stateCount());
  }

  /** Of two transcripts with {@link Markup}. */
  public static Pair of(int[] reference, int[] hypothesis, Vocabulary words) {
    return of(reference, hypothesis, words, BLOCK_CELLS);
  }

  static Pair of(int[] reference, int[] hypothesis, Vocabulary words, int blockCells) {
    if (Markup.isPlain(reference) && Markup.isPlain(hypothesis)) {
      return new Pair(reference, hypothesis, 0);
    }
    Lattice hypotheses = Markup.toLattice(hypothesis, words);
    double[] omissions = new double[hypotheses.arcCount() + hypotheses.stateCount()];
    for (int arc = 0; arc < hypotheses.arcCount(); arc++) {
      omissions[arc] = OMITTED * hypotheses.acousticCost(arc);
    }
    return new ClosestReadings(
            Markup.toLattice(reference, words), hypotheses, wordId -> wordId, omissions, blockCells)
        .solve(true);
  }

  /** The reading that a lattice with a path comes closest to; of several, by the cheapest path. */
  public static Pair of(
      int[] reference,
      Vocabulary words,
      Lattice lattice,
      CostScales scales,
      IntUnaryOperator referenceIds) {
    double[] costs = new double[lattice.arcCount() + lattice.stateCount()];
    double bound = 1;
    for (int i = 0; i < costs.length; i++) {
      costs[i] =
          i < lattice.arcCount()
              ? scales.arcCost(lattice, i)
              : scales.finalCost(lattice, i - lattice.arcCount());
      bound += Double.isFinite(costs[i]) ? Math.abs(costs[i]) : 0;
    }
    for (int i = 0; i < costs.length; i++) {
      costs[i] *= 0.25 / bound;
    }
    return new ClosestReadings(
            Markup.toLattice(reference, words), lattice, referenceIds, costs, BLOCK_CELLS)
        .solve(false);
  }

  private Pair solve(boolean hypothesesOmit) {
    fillKeepingBlockEntries();
    IntArrayList referenceWords = new IntArrayList();
    IntArrayList givenWords = new IntArrayList();
    int omitted = 0;
    int block = 0;
    for (int state = 0, column = 0; ; ) {
      if (state / blockStates != block) {
        Arrays.fill(rows, block * blockStates, state, null);
        block = state / blockStates;
        fill(state, Math.min(rows.length, (block + 1) * blockStates));
      }
      chooseStep(state, column);
      if (bestReferenceArc == STAYS && bestHypothesisArc == STAYS) {
        return new Pair(withoutEpsilons(referenceWords), withoutEpsilons(givenWords), omitted);
      }
      if (bestReferenceArc != STAYS) {
        referenceWords.add(reference.wordId(bestReferenceArc));
        omitted += (int) reference.acousticCost(bestReferenceArc);
        state = reference.target(bestReferenceArc);
      }
      if (bestHypothesisArc != STAYS) {
        givenWords.add(hypothesisWords[bestHypothesisArc]);
        omitted += hypothesesOmit ? (int) hypotheses.acousticCost(bestHypothesisArc) : 0;
        column = hypotheses.target(bestHypothesisArc);
      }
    }
  }

  private void fillKeepingBlockEntries() {
    BitSet entries = new BitSet();
    for (int state = 0; state < rows.length; state++) {
      for (int arc = reference.firstArc(state); arc < reference.firstArc(state + 1); arc++) {
        if (reference.target(arc) / blockStates != state / blockStates) {
          entries.set(reference.target(arc));
        }
      }
    }
    for (int from = (rows.length - 1) / blockStates * blockStates; from >= 0; from -= blockStates) {
      int to = Math.min(rows.length, from + blockStates);
      fill(from, to);
      for (int state = from; state < to && from > 0; state++) {
        rows[state] = entries.get(state) ? rows[state] : null;
      }
    }
  }

  private void fill(int from, int to) {
    for (int state = to - 1; state >= from; state--) {
      double[] row = new double[hypotheses.stateCount()];
      if (reference.isFinal(state)) {
        Arrays.setAll(row, this::ending);
      } else {
        Arrays.fill(row, Double.POSITIVE_INFINITY);
      }
      for (int arc = reference.firstArc(state); arc < reference.firstArc(state + 1); arc++) {
        relax(arc, row);
      }
      for (int given = sources.length - 1; given >= 0; given--) {
        lower(row, sources[given], row[hypotheses.target(given)] + inserted(given));
      }
      rows[state] = row;
    }
  }

  private void relax(int arc, double[] row) {
    double[] below = row(reference.target(arc));
    double deleted = deleted(arc);
    for (int column = 0; column < row.length; column++) {
      lower(row, column, below[column] + deleted);
    }
    int word = reference.wordId(arc);
    for (int given = word == Vocabulary.EPSILON ? sources.length : 0;
        given < sources.length;
        given++) {
      lower(row, sources[given], below[hypotheses.target(given)] + aligned(word, given));
    }
  }

  private static void lower(double[] row, int column, double value) {
    if (value < row[column]) {
      row[column] = value;
    }
  }

  private double ending(int column) {
    return hypotheses.isFinal(column)
        ? tieBreakers[sources.length + column]
        : Double.POSITIVE_INFINITY;
  }

  private double deleted(int arc) {
    return reference.wordId(arc) == Vocabulary.EPSILON
        ? OMITTED * reference.acousticCost(arc)
        : GAP;
  }

  private double inserted(int given) {
    return tieBreakers[given] + (hypothesisWords[given] == Vocabulary.EPSILON ? 0 : GAP);
  }

  /** An epsilon is never the best match: passing it and deleting the word costs less. */
  private double aligned(int word, int given) {
    return tieBreakers[given] + (hypothesisWords[given] == word ? 0 : SUBSTITUTED);
  }

  /** Notes the arcs that the best step from a cell takes. */
  private void chooseStep(int state, int column) {
    bestReferenceArc = STAYS;
    bestHypothesisArc = STAYS;
    double best = reference.isFinal(state) ? ending(column) : Double.POSITIVE_INFINITY;
    int firstGiven = hypotheses.firstArc(column);
    int endOfGiven = hypotheses.firstArc(column + 1);
    for (int arc = reference.firstArc(state); arc < reference.firstArc(state + 1); arc++) {
      double[] below = row(reference.target(arc));
      int word = reference.wordId(arc);
      for (int given = firstGiven; given < endOfGiven && word != Vocabulary.EPSILON; given++) {
        best = better(best, below[hypotheses.target(given)] + aligned(word, given), arc, given);
      }
      best = better(best, below[column] + deleted(arc), arc, STAYS);
    }
    for (int given = firstGiven; given < endOfGiven; given++) {
      best = better(best, row(state)[hypotheses.target(given)] + inserted(given), STAYS, given);
    }
  }

  private double better(double best, double other, int referenceArc, int hypothesisArc) {
    if (other >= best) {
      return best;
    }
    bestReferenceArc = referenceArc;
    bestHypothesisArc = hypothesisArc;
    return other;
  }

  private double[] row(int state) {
    return requireNonNull(rows[state]);
  }

  private static int[] withoutEpsilons(IntArrayList words) {
    return words.intStream().filter(word -> word != Vocabulary.EPSILON).toArray();
  }
}
