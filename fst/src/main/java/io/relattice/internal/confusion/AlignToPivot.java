package io.relattice.internal.confusion;

import io.relattice.internal.search.Posteriors;
import io.relattice.internal.utterance.CostScales;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/**
 * Aligns all paths of a lattice with one word sequence, by the recursion of Xu, Povey, Mangu and
 * Zhu (2011): an edit distance table for each state, averaged over the arcs that enter it, whose
 * last cell bounds the expected number of errors. Tracing it back spreads each arc's posterior over
 * slots.
 *
 * <p>Cell c is about the pivot's first c slots, so even cells end with a word and odd ones with a
 * gap. A cell holds its errors less the pivot words that it covers. Skipping a slot is then free,
 * and a row never rises: all words that leave a state share one row, which a match only caps.
 *
 * <p>If it is banded, a state keeps only the {@link #BAND} cells around its own place in the
 * sentence, so that time and memory are linear in the lattice.
 */
final class AlignToPivot {
  static final int BAND = 128;

  // Makes a word take a free slot rather than stand between two, where it would not be counted.
  private static final double BETWEEN_SLOTS = 1 + 1e-5;
  // Ties are common, and rounding must not decide them: a word takes the earliest of equal slots.
  private static final double TIE = 1e-9;
  private static final double NEGLIGIBLE = 1e-12;
  private static final double NEVER = Double.POSITIVE_INFINITY;

  private final Lattice lattice;
  private final double[] times;
  private final double[] shares;
  private final int end;
  private final int[] firstCells;
  private int[] pivot = {};
  // False at the hash of a word that the pivot lacks, as it does most. Those all align alike.
  private final boolean[] mayMatch = new boolean[1 << 10];
  // By cell: where such a word comes from, and one more than the state for which that was found.
  private int[] strangersCells = {};
  private int[] strangersSources = {};
  private int width;
  private double[] rows = {};
  // By cell: the row of the state at hand, and that after a word which the pivot lacks.
  private double[] before = {};
  private double[] mismatched = {};
  // The few cells of a state that paths pass, and the probability of each, last state first.
  private final int[] firstVisits;
  private int[] visitCells = {};
  private double[] visitShares = {};
  private double[] visits = {};
  private int lowestVisit;
  private int highestVisit;

  /** The lattice must not be empty. {@code times} are those of its states. */
  AlignToPivot(Lattice lattice, CostScales scales, double[] times) {
    this.lattice = lattice;
    this.times = times;
    shares = Posteriors.givenTarget(lattice, scales);
    end = lattice.stateCount();
    firstCells = new int[end + 1];
    firstVisits = new int[end + 2];
  }

  /**
   * @param wordsBefore for a banded alignment, about how many pivot words lie before each state;
   *     else empty
   */
  ConfusionNetwork align(int[] pivotWordIds, int[] wordsBefore) {
    ConfusionNetwork network = new ConfusionNetwork(pivotWordIds);
    pivot = network.pivot();
    int cells = pivot.length + 1;
    width = wordsBefore.length == 0 ? cells : Math.min(BAND, cells);
    placeBands(wordsBefore);
    long size = (end + 1L) * width;
    if (size > rows.length) {
      // The next pivot may be a word longer.
      rows = new double[(int) Math.min(Integer.MAX_VALUE, size + (width < cells ? 0 : 2L * end))];
    } else {
      Arrays.fill(rows, 0, (int) size, 0);
    }
    before = new double[cells];
    mismatched = new double[cells];
    visits = new double[cells];
    strangersCells = new int[cells];
    strangersSources = new int[cells];
    Arrays.fill(mayMatch, false);
    for (int wordId : pivotWordIds) {
      mayMatch[wordId & (mayMatch.length - 1)] = true;
    }
    for (int state = 0; state < end; state++) {
      forward(state);
    }
    lowestVisit = cells - 1;
    highestVisit = cells - 1;
    visits[cells - 1] = 1;
    storeVisits(end);
    for (int state = end - 1; state >= 0; state--) {
      backward(state, network);
    }
    return network;
  }

  /** No arc leads to an earlier band. */
  private void placeBands(int[] wordsBefore) {
    int last = pivot.length + 1 - width;
    Arrays.fill(firstCells, 0);
    for (int state = 0; state < wordsBefore.length; state++) {
      int centred = Math.min(last, 2 * wordsBefore[state] - BAND / 2);
      firstCells[state] = Math.max(firstCells[state], centred);
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        int target = lattice.target(arc);
        firstCells[target] = Math.max(firstCells[target], firstCells[state]);
      }
    }
    firstCells[end] = last;
  }

  private void forward(int state) {
    int first = firstCells[state];
    int lastBand = lattice.isFinal(state) ? firstCells[end] : first;
    for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
      lastBand = Math.max(lastBand, firstCells[lattice.target(arc)]);
    }
    System.arraycopy(rows, state * width, before, first, width);
    Arrays.fill(before, first + width, lastBand + width, before[first + width - 1]);
    mismatch(first, lastBand + width);
    for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
      average(first, lattice.target(arc), lattice.wordId(arc), shares[arc]);
    }
    average(first, end, Vocabulary.EPSILON, shares[lattice.arcCount() + state]);
  }

  private void mismatch(int from, int to) {
    double earlier = NEVER;
    for (int cell = from; cell < to; cell += 2) {
      double atWord = Math.min(earlier, before[cell] + BETWEEN_SLOTS);
      earlier = before[cell + 1];
      mismatched[cell] = atWord;
      mismatched[cell + 1] = Math.min(atWord, Math.min(before[cell] + 1, earlier + BETWEEN_SLOTS));
    }
  }

  /** Adds the row after an arc to its target's. */
  private void average(int sourceFirst, int target, int wordId, double share) {
    if (share <= NEGLIGIBLE) {
      return;
    }
    int cell = firstCells[target];
    int to = cell + width;
    int offset = target * width - cell;
    double[] row = wordId == Vocabulary.EPSILON ? before : mismatched;
    double cap = NEVER;
    for (int match = mayMatch(wordId) ? sourceFirst + 2 : to; match < to; match += 2) {
      if (pivot[match - 1] == wordId) {
        add(share, row, cap, cell, match, offset);
        cell = Math.max(cell, match);
        cap = before[match - 1] - 1;
      }
    }
    add(share, row, cap, cell, to, offset);
  }

  private void add(double share, double[] row, double cap, int from, int to, int offset) {
    double[] sums = rows;
    int cell = from;
    for (; cell < to && cap < row[cell]; cell++) {
      sums[offset + cell] += share * cap;
    }
    for (; cell < to; cell++) {
      sums[offset + cell] += share * row[cell];
    }
  }

  private void backward(int state, ConfusionNetwork network) {
    for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
      traceBack(state, lattice.target(arc), lattice.wordId(arc), shares[arc], network);
    }
    traceBack(state, end, Vocabulary.EPSILON, shares[lattice.arcCount() + state], network);
    storeVisits(state);
  }

  private void traceBack(
      int source, int target, int wordId, double share, ConfusionNetwork network) {
    if (share <= NEGLIGIBLE) {
      return;
    }
    for (int i = firstVisits[end - target]; i < firstVisits[end - target + 1]; i++) {
      double posterior = share * visitShares[i];
      int cell;
      if (wordId == Vocabulary.EPSILON) {
        cell = cellBeforeEpsilon(source, visitCells[i]);
      } else {
        cell =
            mayMatch(wordId)
                ? cellBeforeWord(source, visitCells[i], wordId)
                : cellBeforeStranger(source, visitCells[i], wordId);
        if (cell < 0) {
          cell = ~cell;
          network.add(cell, wordId, posterior, times[source], times[target]);
        }
      }
      visits[cell] += posterior;
      lowestVisit = Math.min(lowestVisit, cell);
      highestVisit = Math.max(highestVisit, cell);
    }
  }

  private boolean mayMatch(int wordId) {
    return mayMatch[wordId & (mayMatch.length - 1)];
  }

  private int cellBeforeStranger(int source, int last, int wordId) {
    if (strangersSources[last] != source + 1) {
      strangersSources[last] = source + 1;
      strangersCells[last] = cellBeforeWord(source, last, wordId);
    }
    return strangersCells[last];
  }

  private int cellBeforeEpsilon(int source, int cell) {
    for (double here = cell(source, cell); cell(source, cell - 1) < here + TIE; ) {
      cell--;
    }
    return cell;
  }

  /**
   * The source's cell from which the word best leads to {@code last}, past any skipped slots; its
   * complement if the word takes the slot after it.
   */
  private int cellBeforeWord(int source, int last, int wordId) {
    int first = firstCells[source];
    int offset = source * width - first;
    int top = first + width - 1;
    int best = last;
    double toBeat = NEVER;
    double here = rows[offset + Math.min(last, top)];
    for (int cell = last; here - 1 < toBeat; cell--) {
      if (here + BETWEEN_SLOTS < toBeat) {
        toBeat = here + BETWEEN_SLOTS + TIE;
        best = cell;
      }
      if (cell == first) {
        break;
      }
      here = rows[offset + Math.min(cell - 1, top)];
      double inSlot = here + (pivot[cell - 1] == wordId ? -1 : cell & 1);
      // Between slots wins a tie at the same cell.
      if (inSlot < (best == cell ? toBeat - 2 * TIE : toBeat)) {
        toBeat = inSlot + TIE;
        best = ~(cell - 1);
      }
    }
    return best;
  }

  private double cell(int state, int cell) {
    int i = cell - firstCells[state];
    return i < 0 ? NEVER : rows[state * width + Math.min(i, width - 1)];
  }

  private void storeVisits(int state) {
    int count = firstVisits[end - state];
    if (count + highestVisit - lowestVisit >= visitCells.length) {
      visitCells = IntArrays.grow(visitCells, count + visits.length + 2 * end);
      visitShares = DoubleArrays.ensureCapacity(visitShares, visitCells.length);
    }
    for (int cell = highestVisit; cell >= lowestVisit; cell--) {
      if (visits[cell] > NEGLIGIBLE * NEGLIGIBLE) {
        visitCells[count] = cell;
        visitShares[count++] = visits[cell];
      }
      visits[cell] = 0;
    }
    firstVisits[end - state + 1] = count;
    lowestVisit = visits.length;
    highestVisit = -1;
  }
}
