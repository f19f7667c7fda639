package io.relattice.internal.lm;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.error.RelatticeException;
import io.relattice.internal.automaton.AutomatonBuilder;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.Limits;
import io.relattice.internal.log.Failures;
import io.relattice.internal.openfst.FlatFst;
import io.relattice.internal.openfst.FstHeader;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads Kaldi's {@code G.fst}, binary or text. Arcs on {@code #0} or epsilon become failure
 * transitions. The sentence marks may be arcs, or the start state and final weights.
 */
public final class FstModelReader {
  private static final int NONE = -1;
  private static final Pattern TEXT_ARC = Pattern.compile("\\s*\\d+[ \\t]+\\d+[ \\t]+\\S");

  private final String name;
  private final FlatFst fst;
  private final Vocabulary words = ModelWords.create();
  private final int[] wordIds;
  private final int[] backoffArcs;
  private final float[] endCosts;
  // For words and the sentence end.
  private final int[] arcCounts;
  private final int[] lastSourceByWord;
  private int start;

  private FstModelReader(String name, FlatFst fst, Vocabulary table) {
    this.name = name;
    this.fst = fst;
    wordIds = new int[fst.arcCount()];
    Arrays.setAll(wordIds, new FstLabels(fst, new LabelWords(name, table), words)::wordId);
    backoffArcs = new int[fst.stateCount()];
    endCosts = new float[fst.stateCount()];
    arcCounts = new int[fst.stateCount()];
    lastSourceByWord = new int[words.size()];
    Arrays.fill(lastSourceByWord, NONE);
    start = fst.start();
  }

  /** Whether these first bytes are those of an FST, which may also be a lattice. */
  public static boolean matches(byte[] head) {
    return FstHeader.matches(head) || TEXT_ARC.matcher(new String(head, UTF_8)).lookingAt();
  }

  /** Reads a model; {@code table} names its labels unless it has symbols of its own. */
  public static BackoffModel read(ByteInput input, Vocabulary table) {
    return of(input.name(), FlatFst.read(input), table);
  }

  /** The same for a machine that was read already. */
  public static BackoffModel of(String name, FlatFst fst, Vocabulary table) {
    return new FstModelReader(name, fst, table).build();
  }

  /** Whether some path comes back to a state, as in a language model and in no lattice. */
  public static boolean hasCycle(FlatFst fst) {
    int[] arcsInto = new int[fst.stateCount()];
    for (int arc = 0; arc < fst.arcCount(); arc++) {
      arcsInto[fst.target(arc)]++;
    }
    IntArrayList sorted =
        IntArrayList.toList(IntStream.range(0, arcsInto.length).filter(s -> arcsInto[s] == 0));
    for (int i = 0; i < sorted.size(); i++) {
      int state = sorted.getInt(i);
      for (int arc = fst.firstArc(state); arc < fst.firstArc(state + 1); arc++) {
        if (--arcsInto[fst.target(arc)] == 0) {
          sorted.add(fst.target(arc));
        }
      }
    }
    return sorted.size() < arcsInto.length;
  }

  private BackoffModel build() {
    if (start == FlatFst.NO_STATE || words.size() == ModelWords.FIRST_WORD) {
      throw new RelatticeException(name + ": has no words; expected a language model");
    }
    for (int state = 0; state < fst.stateCount(); state++) {
      classifyArcs(state);
    }
    int order = Math.max(longestBackoffChain(), remembersAWord() ? 2 : 1);
    int empty = start;
    while (backoffArcs[empty] != NONE) {
      empty = fst.target(backoffArcs[empty]);
    }
    int[] numbers = new int[fst.stateCount()];
    IntArrayList keptArcCounts = new IntArrayList();
    for (int state = 0; state < numbers.length; state++) {
      numbers[state] = onlyBacksOff(state) ? NONE : keptArcCounts.size();
      if (numbers[state] != NONE) {
        keptArcCounts.add(arcCounts[state] + (state == empty ? 1 : 0));
      }
    }
    AutomatonBuilder builder = new AutomatonBuilder(words, keptArcCounts.toIntArray());
    for (int state = 0; state < numbers.length; state++) {
      if (numbers[state] != NONE) {
        copyState(state, numbers, builder);
      }
    }
    builder.addArc(numbers[empty], ModelWords.SENTENCE_START, numbers[start], NgramTable.NEVER);
    return new BackoffModel(
        builder.build(numbers[start]), order, ModelWords.unknownWordId(words), true);
  }

  private void classifyArcs(int state) {
    backoffArcs[state] = NONE;
    endCosts[state] = fst.finalCost(state);
    for (int arc = fst.firstArc(state); arc < fst.firstArc(state + 1); arc++) {
      int target = fst.target(arc);
      boolean deadEnd = fst.firstArc(target) == fst.firstArc(target + 1);
      if (wordIds[arc] >= ModelWords.FIRST_WORD) {
        if (lastSourceByWord[wordIds[arc]] == state) {
          throw notDeterministic(state, "arcs for " + Failures.quote(words.word(wordIds[arc])));
        }
        lastSourceByWord[wordIds[arc]] = state;
        arcCounts[state]++;
      } else if (wordIds[arc] == ModelWords.SENTENCE_START) {
        start = state == fst.start() ? target : start;
      } else if (wordIds[arc] == ModelWords.SENTENCE_END || deadEnd) {
        endCosts[state] =
            Math.min(
                endCosts[state],
                fst.cost(arc) + (fst.isFinal(target) || deadEnd ? fst.finalCost(target) : 0));
      } else if (backoffArcs[state] != NONE) {
        throw notDeterministic(state, "back-off or epsilon arcs");
      } else {
        backoffArcs[state] = arc;
      }
    }
    arcCounts[state] += endCosts[state] == Float.POSITIVE_INFINITY ? 0 : 1;
  }

  /** The most states on one chain of back-off arcs, which is the order of an n-gram model. */
  private int longestBackoffChain() {
    int longest = 1;
    for (int first = 0; first < backoffArcs.length; first++) {
      int length = 1;
      for (int state = first, steps = 0;
          backoffArcs[state] != NONE;
          state = fst.target(backoffArcs[state])) {
        if (++steps > Limits.NGRAM_ORDER) {
          throw new RelatticeException(
              name
                  + ": the back-off arcs from state "
                  + first
                  + " form a cycle, or a chain of more than "
                  + Limits.NGRAM_ORDER
                  + "; expected a language model");
        }
        length += onlyBacksOff(state) ? 0 : 1;
      }
      longest = Math.max(longest, length);
    }
    return longest;
  }

  /** Whether words lead to different states, as in a bigram model that has no back-off arcs. */
  private boolean remembersAWord() {
    return IntStream.range(0, wordIds.length)
            .filter(arc -> wordIds[arc] >= ModelWords.FIRST_WORD && !onlyBacksOff(fst.target(arc)))
            .map(fst::target)
            .distinct()
            .limit(2)
            .count()
        == 2;
  }

  /** Such a state is skipped, so that histories which the model cannot tell apart are merged. */
  private boolean onlyBacksOff(int state) {
    return arcCounts[state] == 0 && backoffArcs[state] != NONE && state != start;
  }

  private void copyState(int state, int[] numbers, AutomatonBuilder builder) {
    for (int arc = fst.firstArc(state); arc < fst.firstArc(state + 1); arc++) {
      int wordId = wordIds[arc];
      int target = fst.target(arc);
      float cost = fst.cost(arc);
      for (; numbers[target] == NONE; target = fst.target(backoffArcs[target])) {
        cost += fst.cost(backoffArcs[target]);
      }
      if (arc == backoffArcs[state]) {
        builder.setFailure(numbers[state], numbers[target], cost);
      } else if (wordId >= ModelWords.FIRST_WORD) {
        builder.addArc(numbers[state], wordId, numbers[target], cost);
      }
    }
    if (endCosts[state] != Float.POSITIVE_INFINITY) {
      builder.addArc(numbers[state], ModelWords.SENTENCE_END, numbers[state], endCosts[state]);
    }
  }

  private RelatticeException notDeterministic(int state, String what) {
    return new RelatticeException(
        name
            + ": is no back-off model: state "
            + state
            + " has two "
            + what
            + ". Pass a grammar through fstrmepsilon and fstdeterminize first");
  }
}
