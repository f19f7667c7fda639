package io.relattice.internal.lm;

import io.relattice.error.RelatticeException;
import io.relattice.internal.automaton.AutomatonWriter;
import io.relattice.internal.automaton.FailureAutomaton;
import io.relattice.internal.automaton.NgramTrie;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Progress;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.sort.Scratch;
import io.relattice.internal.sort.ScratchInts;
import io.relattice.internal.words.ModelWords;
import java.util.Locale;
import java.util.function.IntUnaryOperator;

/**
 * Removes the n-grams of a back-off model that matter least (Stolcke, 1998), and sets the back-off
 * weights so that each history sums to 1 again.
 *
 * <p>An n-gram's worth is the share by which the model's perplexity on its own distribution would
 * rise without that n-gram alone. Unigrams stay, and so do the prefix and the suffix of an n-gram
 * that stays: every format can then hold the result as it is. The work is one lookup for each
 * n-gram, and four bytes off the heap for each state and arc.
 */
public final class EntropyPruner {
  // What a history has left to back off with is at least this, even if rounding says otherwise.
  private static final double LEAST_MASS = 1e-10;
  // A history that sums to 1 within this keeps its weight, which is more exact than a difference.
  private static final double ROUNDING = 2e-6;
  private static final int HALF_BITS = 16;
  private static final int REMOVED = -1;

  private final FailureAutomaton automaton;
  private final NgramTree tree;
  private final long root;
  private final Log log;
  // For an arc, the bits of its worth, which are ordered as the floats are, or later REMOVED.
  // For a state, the number of the state that takes its place.
  private final ScratchInts notes;
  // The state at hand: its arcs, the same words' arcs in its failure state, and the probability
  // that each of the two states gives to all other words.
  private final double[] probabilities;
  private final long[] suffixArcs;
  private final double[] suffixProbabilities;
  private double spare;
  private double suffixSpare;
  private long keptStates;
  private long keptArcs;
  private int keptOrder;

  private EntropyPruner(BackoffModel model, Scratch scratch, Log log) {
    this.log = log;
    automaton = model.automaton();
    tree = new NgramTree(model, log);
    root = model.emptyHistory();
    notes = new ScratchInts(scratch, automaton.stateCount() + automaton.arcCount());
    probabilities = new double[model.words().size()];
    suffixArcs = new long[probabilities.length];
    suffixProbabilities = new double[probabilities.length];
  }

  /**
   * Prunes until both limits hold.
   *
   * @param threshold the least worth that an n-gram needs, such as 1e-7; 0 for no limit
   * @param mostNgrams how many may stay, unigrams included; {@link Long#MAX_VALUE} for no limit
   */
  public static BackoffModel prune(BackoffModel model, double threshold, long mostNgrams, Log log) {
    BackoffModel whole = model.isFromFst() ? withAllSuffixes(model, log) : model;
    try (Scratch scratch = Scratch.withinHeap()) {
      EntropyPruner pruner = new EntropyPruner(whole, scratch, log);
      pruner.weigh();
      pruner.choose(threshold, mostNgrams);
      return new BackoffModel(pruner.write(scratch), pruner.keptOrder, model.unknownWordId())
          .withUnknownCost(model.unknownCost());
    }
  }

  private static BackoffModel withAllSuffixes(BackoffModel model, Log log) {
    NgramTable table = new NgramTable(model.words(), new NgramTrie());
    new NgramTree(model, log).addTo(table, IntUnaryOperator.identity());
    return table.compile(model.order(), model.unknownWordId());
  }

  /** From the longest n-grams down, so that each can raise its prefix and suffix to its worth. */
  private void weigh() {
    Progress progress = new Progress(log, "weighing n-grams", automaton.arcCount());
    for (int length = tree.order() - 1; length > 0; length--) {
      for (NgramTree.Histories history = tree.histories(length); history.next(); ) {
        long state = history.state();
        int count = load(state);
        double weight = probabilityOf(history, length);
        int most = 0;
        for (int i = 0; i < count; i++) {
          float worth = (float) Math.expm1(weight * divergenceWithout(i));
          int bits = raise(state + 1 + i, worth > 0 ? Float.floatToRawIntBits(worth) : 0);
          raise(suffixArcs[i], bits);
          most = Math.max(most, bits);
        }
        raise(history.arc(length - 1), most);
        progress.advance(count);
      }
    }
  }

  private int raise(long arc, int bits) {
    int raised = Math.max(bits, notes.get(arc));
    notes.set(arc, raised);
    return raised;
  }

  private double probabilityOf(NgramTree.Histories history, int length) {
    double cost = 0;
    for (int position = 0; position < length; position++) {
      long arc = history.arc(position);
      // The sentence start is never predicted, but it is as frequent as the end.
      if (automaton.wordId(arc) == ModelWords.SENTENCE_START) {
        arc = automaton.findArc(root, ModelWords.SENTENCE_END);
      }
      cost += automaton.cost(arc);
    }
    return Math.exp(-cost);
  }

  /** Makes a state the one at hand, and returns the number of its arcs. */
  private int load(long state) {
    int count = automaton.arcCount(state);
    long failure = automaton.failure(state);
    spare = 1;
    suffixSpare = 1;
    for (int i = 0; i < count; i++) {
      suffixArcs[i] = automaton.findArc(failure, automaton.wordId(state + 1 + i));
      probabilities[i] = Math.exp(-automaton.cost(state + 1 + i));
      suffixProbabilities[i] = Math.exp(-automaton.cost(suffixArcs[i]));
      spare -= probabilities[i];
      suffixSpare -= suffixProbabilities[i];
    }
    suffixSpare = Math.max(LEAST_MASS, suffixSpare);
    double stated = Math.exp(-automaton.failureCost(state)) * suffixSpare;
    spare = Math.abs(stated - spare) < ROUNDING ? stated : Math.max(LEAST_MASS, spare);
    return count;
  }

  /** The relative entropy between the state at hand and the same without its i-th arc. */
  private double divergenceWithout(int i) {
    double probability = probabilities[i];
    double backoff = (spare + probability) / (suffixSpare + suffixProbabilities[i]);
    return divergence(probability, backoff * suffixProbabilities[i])
        + divergence(spare, backoff * suffixSpare);
  }

  private static double divergence(double before, double after) {
    return before == 0 ? 0 : before * Math.log(before / after);
  }

  private void choose(double threshold, long mostNgrams) {
    long room = mostNgrams - tree.ngramCount(1);
    if (room < 0) {
      log.warn(
          "pruning keeps all "
              + Decimals.counted(tree.ngramCount(1), "unigram")
              + ", though that is more than "
              + Decimals.counted(mostNgrams, "n-gram")
              + "; a smaller model needs fewer words");
    }
    int least = Float.floatToRawIntBits((float) Math.abs(threshold));
    Cut cut = new Cut(least, Long.MAX_VALUE);
    if (mostNgrams < automaton.arcCount()) {
      Cut bySize = cutAfter(Math.max(0, room));
      cut = bySize.bits >= least ? bySize : cut;
    }
    remove(cut);
    log.note(
        String.format(
            Locale.ROOT,
            "pruning kept %s of %s, at a threshold of %.3g",
            Decimals.grouped(keptArcs),
            Decimals.counted(automaton.arcCount(), "n-gram"),
            Float.intBitsToFloat(cut.bits)));
  }

  /** Keeps the n-grams that are worth more than {@code bits}, and so many that are worth that. */
  private record Cut(int bits, long ties) {}

  /** Finds the cut that leaves so many n-grams beyond the unigrams, half of its bits at a time. */
  private Cut cutAfter(long room) {
    int bits = 0;
    for (int shift = HALF_BITS; shift >= 0; shift -= HALF_BITS) {
      long[] counts = new long[1 << HALF_BITS];
      for (long state = 0; state != FailureAutomaton.NONE; state = automaton.stateAfter(state)) {
        for (long arc = state + automaton.arcCount(state); arc > state && state != root; arc--) {
          int worth = notes.get(arc);
          if (shift > 0 || worth >>> HALF_BITS == bits >>> HALF_BITS) {
            counts[(worth >>> shift) & (counts.length - 1)]++;
          }
        }
      }
      int half = counts.length - 1;
      while (half > 0 && counts[half] <= room) {
        room -= counts[half--];
      }
      bits |= half << shift;
    }
    return new Cut(bits, room);
  }

  /** From the shortest n-grams up, so that a tie never goes against a prefix or a suffix. */
  private void remove(Cut cut) {
    Progress progress = new Progress(log, "pruning n-grams", automaton.stateCount());
    long ties = cut.ties;
    for (int length = 0; length < tree.order(); length++) {
      for (NgramTree.Histories history = tree.histories(length); history.next(); ) {
        long state = history.state();
        int kept = 0;
        for (long arc = state + 1, last = state + automaton.arcCount(state); arc <= last; arc++) {
          int worth = notes.get(arc);
          if (length == 0 || worth > cut.bits || (worth == cut.bits && ties-- > 0)) {
            kept++;
          } else {
            notes.set(arc, REMOVED);
          }
        }
        if (kept == 0) {
          notes.set(state, notes.get(automaton.failure(state)));
        } else if (keptStates + keptArcs > Integer.MAX_VALUE) {
          throw new RelatticeException("more than a billion n-grams would stay; prune harder");
        } else {
          notes.set(state, (int) (keptStates++ + keptArcs));
          keptArcs += kept;
          keptOrder = length + 1;
        }
        progress.advance(1);
      }
    }
  }

  private FailureAutomaton write(Scratch scratch) {
    AutomatonWriter writer = new AutomatonWriter(automaton.words(), keptStates, keptArcs, scratch);
    Progress progress = new Progress(log, "setting back-off weights", keptStates);
    writer.addState(automaton.arcCount(root), 0, 0);
    writeArcs(root, writer);
    for (int length = 1; length < keptOrder; length++) {
      for (NgramTree.Histories history = tree.histories(length); history.next(); ) {
        long state = history.state();
        int failure = notes.get(automaton.failure(state));
        if (notes.get(state) != failure) {
          writeState(state, failure, writer);
          writeArcs(state, writer);
          progress.advance(1);
        }
      }
    }
    return writer.build(notes.get(automaton.start()));
  }

  private void writeState(long state, int failure, AutomatonWriter writer) {
    int count = load(state);
    int kept = count;
    for (int i = 0; i < count; i++) {
      if (notes.get(state + 1 + i) == REMOVED) {
        kept--;
        spare += probabilities[i];
        suffixSpare += suffixProbabilities[i];
      }
    }
    writer.addState(kept, failure, NgramTable.cost(spare / suffixSpare));
  }

  private void writeArcs(long state, AutomatonWriter writer) {
    for (long arc = state + 1, last = state + automaton.arcCount(state); arc <= last; arc++) {
      if (notes.get(arc) != REMOVED) {
        writer.addArc(automaton.wordId(arc), notes.get(automaton.target(arc)), automaton.cost(arc));
      }
    }
  }
}
