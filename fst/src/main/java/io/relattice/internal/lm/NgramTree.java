package io.relattice.internal.lm;

import io.relattice.error.RelatticeException;
import io.relattice.internal.automaton.FailureAutomaton;
import io.relattice.internal.automaton.NgramTrie;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Progress;
import io.relattice.internal.sort.Scratch;
import io.relattice.internal.sort.ScratchInts;
import io.relattice.internal.words.ModelWords;
import io.relattice.model.IncrementalModel.Scorer;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Recovers the n-grams of a back-off model, at one bit for each state and arc. In a breadth-first
 * walk from the empty history, the first arc into a state is the n-gram that spells its history.
 * Those arcs make a tree of the states.
 */
final class NgramTree {
  private final FailureAutomaton automaton;
  private final long root;
  // Set for the states that were reached, and for the arcs of the tree.
  private final ScratchInts marks;
  private final LongArrayList ngramCounts = new LongArrayList();

  /** Fails if the model was read from an FST that is not shaped like an n-gram model. */
  NgramTree(BackoffModel model, Log log) {
    automaton = model.automaton();
    root = model.emptyHistory();
    try (Scratch scratch = Scratch.withinHeap()) {
      long records = automaton.stateCount() + automaton.arcCount();
      marks = new ScratchInts(scratch, records / Integer.SIZE + 1);
    }
    Scorer check = model.isFromFst() ? model.scorer() : null;
    Progress progress = new Progress(log, "listing n-grams", automaton.arcCount());
    mark(root);
    for (boolean grew = true; grew; ) {
      grew = false;
      long ngrams = 0;
      for (Histories history = histories(order()); history.next(); ) {
        int count = automaton.arcCount(history.state());
        grew |= extend(history.state(), count, check);
        ngrams += count;
        progress.advance(count);
      }
      ngramCounts.add(ngrams);
    }
  }

  /** One more than the length of the longest history. */
  int order() {
    return ngramCounts.size();
  }

  long ngramCount(int order) {
    return ngramCounts.getLong(order - 1);
  }

  /** Whether the arc's n-gram is the history of its target, and not longer than that. */
  boolean isHistory(long arc) {
    return isMarked(arc);
  }

  Histories histories(int length) {
    return new Histories(length);
  }

  /** Adds every n-gram to a table, with its words renumbered. One that is there keeps its costs. */
  void addTo(NgramTable table, IntUnaryOperator wordIds) {
    NgramTrie ngrams = table.ngrams();
    for (int length = 0; length < order(); length++) {
      for (Histories history = histories(length); history.next(); ) {
        int parent = NgramTrie.ROOT;
        for (int position = 0; position < length; position++) {
          parent = ngrams.add(parent, wordIds.applyAsInt(history.wordId(position)));
        }
        long state = history.state();
        for (long arc = state + 1; arc <= state + automaton.arcCount(state); arc++) {
          table.put(
              ngrams.add(parent, wordIds.applyAsInt(automaton.wordId(arc))),
              automaton.cost(arc),
              isHistory(arc) ? automaton.failureCost(automaton.target(arc)) : 0);
        }
      }
    }
  }

  /** Steps through the histories of one length, in the order of their words' ids. */
  final class Histories {
    private final int length;
    // For each word of the history: its arc, and the last arc of the state that it leaves.
    private final long[] arcs;
    private final long[] lastArcs;
    private long state = FailureAutomaton.NONE;

    private Histories(int length) {
      this.length = length;
      arcs = new long[length];
      lastArcs = new long[length];
    }

    boolean next() {
      int position = length - 1;
      if (state == FailureAutomaton.NONE) {
        position = 0;
        if (enter(root, position)) {
          return true;
        }
      }
      while (position >= 0) {
        long arc = ++arcs[position];
        if (arc > lastArcs[position]) {
          position--;
        } else if (isMarked(arc) && enter(automaton.target(arc), ++position)) {
          return true;
        }
      }
      return false;
    }

    long state() {
      return state;
    }

    /** The arc of the history's word at this position. */
    long arc(int position) {
      return arcs[position];
    }

    int wordId(int position) {
      return automaton.wordId(arcs[position]);
    }

    /** Moves to the state after so many words, and says whether that is all of them. */
    private boolean enter(long next, int words) {
      state = next;
      if (words < length) {
        arcs[words] = next;
        lastArcs[words] = next + automaton.arcCount(next);
      }
      return words == length;
    }
  }

  private boolean extend(long state, int count, @Nullable Scorer check) {
    boolean grew = false;
    for (long arc = state + 1; arc <= state + count; arc++) {
      int wordId = automaton.wordId(arc);
      if (wordId != ModelWords.SENTENCE_END) {
        long target = automaton.target(arc);
        boolean isNew = !isMarked(target);
        if (isNew) {
          mark(target);
          mark(arc);
          grew = true;
        }
        if (check != null
            && (isNew ? automaton.failure(target) : target) != afterShorter(state, wordId, check)) {
          throw new RelatticeException(
              "the model's states are not n-gram histories, so it has no n-grams to list; use the"
                  + " ARPA file that it was made from");
        }
      }
    }
    return grew;
  }

  /** Where the word leads from the state's history without its first word. */
  private long afterShorter(long state, int wordId, Scorer scorer) {
    long failure = automaton.failure(state);
    if (failure == FailureAutomaton.NONE) {
      return state;
    }
    scorer.advance(failure, wordId);
    return scorer.nextState();
  }

  private boolean isMarked(long record) {
    return (marks.get(record >>> 5) & (1 << (record & 31))) != 0;
  }

  private void mark(long record) {
    marks.set(record >>> 5, marks.get(record >>> 5) | (1 << (record & 31)));
  }
}
