package io.relattice.internal.openfst;

import io.relattice.error.RelatticeException;
import io.relattice.internal.automaton.FailureAutomaton;
import io.relattice.internal.capability.ExportOptions;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Failures;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Progress;
import io.relattice.internal.log.Tally;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Writes a {@link FailureAutomaton} as an OpenFst machine in the manner of Kaldi's {@code G.fst}. A
 * failure transition is an arc {@code #0:<eps>}, the sentence end is a final weight, arcs are
 * sorted by input label, and the symbol table is embedded only if the given one lacks a label:
 * Kaldi copies a model's symbols into every lattice that it composes with it.
 */
public final class FailureFst {
  public static final String FAILURE_SYMBOL = "#0";

  private final FailureAutomaton automaton;
  private final TreeMap<Integer, String> symbols = new TreeMap<>();
  private final int[] labels;
  private final int failureLabel;
  private final long[] states;
  private final FlatFst.Builder fst = new FlatFst.Builder();
  private final Tally unlabelled = new Tally();

  private FailureFst(FailureAutomaton automaton, int unknownWordId, Vocabulary table) {
    this.automaton = automaton;
    Vocabulary words = automaton.words();
    if (words.idOf(FAILURE_SYMBOL) != Vocabulary.ABSENT) {
      throw new RelatticeException(
          "the model has the word "
              + FAILURE_SYMBOL
              + ", which is the failure label in OpenFst form");
    }
    symbols.put(0, FstSymbols.EPSILON);
    for (int wordId = 1; wordId < table.size(); wordId++) {
      if (table.labelOf(wordId) != Vocabulary.ABSENT) {
        symbols.put(table.labelOf(wordId), table.word(wordId));
      }
    }
    labels = labelsIn(table, words, unknownWordId);
    for (int wordId = ModelWords.FIRST_WORD; wordId < labels.length; wordId++) {
      if (labels[wordId] == Vocabulary.ABSENT) {
        labels[wordId] = newLabel(words.word(wordId));
      }
    }
    int listed = labelIn(table, FAILURE_SYMBOL);
    failureLabel = listed == Vocabulary.ABSENT ? newLabel(FAILURE_SYMBOL) : listed;
    states =
        LongStream.iterate(0, state -> state != FailureAutomaton.NONE, automaton::stateAfter)
            .toArray();
  }

  /**
   * Writes a vector FST with standard arcs.
   *
   * @param missingCost if finite, a state that cannot fail gets a loop of this cost for each word
   *     of the model or the table that it lacks, and this final weight if it has none
   * @param table gives words their labels; those it lacks get new ones
   */
  public static void write(
      FailureAutomaton automaton, double missingCost, Vocabulary table, ByteOutput output) {
    write(
        automaton, missingCost, Vocabulary.ABSENT, new ExportOptions(table, 1, Log.SILENT), output);
  }

  /** The same for a model that may have an unknown word; see {@link #labelsIn}. */
  public static void write(
      FailureAutomaton automaton,
      double missingCost,
      int unknownWordId,
      ExportOptions options,
      ByteOutput output) {
    FailureFst writer = new FailureFst(automaton, unknownWordId, options.table());
    Progress progress = new Progress(options.log(), "writing states", writer.states.length);
    for (int index = 0; index < writer.states.length; index++) {
      writer.addState(index, (float) missingCost);
      progress.advance(1);
    }
    if (options.table().hasSymbolTable()) {
      writer.unlabelled.warn(
          options.log(),
          "symbol",
          "of the model without an id in the symbol table, so the FST gets new ids and a table of"
              + " its own");
    }
    if (!writer.unlabelled.isEmpty()) {
      FstSymbols symbols = new FstSymbols("words", writer.symbols);
      writer.fst.setSymbols(symbols, symbols);
    }
    FstBinaryWriter.write(writer.fst.setStart(writer.indexOf(automaton.start())).build(), output);
  }

  /**
   * The table's label for each of a model's words, or {@link Vocabulary#ABSENT}. The model's
   * unknown word takes the label of the table's, if they differ only in letter case.
   */
  public static int[] labelsIn(Vocabulary table, Vocabulary words, int unknownWordId) {
    int[] labels = new int[words.size()];
    Arrays.setAll(labels, wordId -> labelIn(table, words.word(wordId)));
    if (unknownWordId > 0 && labels[unknownWordId] == Vocabulary.ABSENT) {
      labels[unknownWordId] =
          IntStream.range(0, table.size())
              .mapToObj(table::word)
              .filter(
                  word -> word.equalsIgnoreCase("<unk>") && words.idOf(word) == Vocabulary.ABSENT)
              .mapToInt(word -> labelIn(table, word))
              .findFirst()
              .orElse(Vocabulary.ABSENT);
    }
    return labels;
  }

  private static int labelIn(Vocabulary table, String word) {
    int wordId = table.idOf(word);
    return wordId > Vocabulary.EPSILON ? table.labelOf(wordId) : Vocabulary.ABSENT;
  }

  private int newLabel(String word) {
    unlabelled.add(word);
    int label = symbols.lastKey() + 1;
    if (label < 0) {
      throw new RelatticeException("the symbol table leaves no label for " + Failures.quote(word));
    }
    symbols.put(label, word);
    return label;
  }

  private int indexOf(long state) {
    return Arrays.binarySearch(states, state);
  }

  private record Arc(int label, int target, float cost) {}

  private void addState(int index, float missingCost) {
    long state = states[index];
    List<Arc> arcs = new ArrayList<>();
    long failure = automaton.failure(state);
    if (failure != FailureAutomaton.NONE) {
      arcs.add(new Arc(failureLabel, indexOf(failure), automaton.failureCost(state)));
    } else if (Float.isFinite(missingCost)) {
      fst.setFinal(index, missingCost);
      symbols.forEach(
          (label, word) -> {
            int wordId = automaton.words().idOf(word);
            boolean lacked =
                wordId == Vocabulary.ABSENT
                    || (wordId >= ModelWords.FIRST_WORD
                        && automaton.findArc(state, wordId) == FailureAutomaton.NONE);
            if (lacked && label != failureLabel) {
              arcs.add(new Arc(label, index, missingCost));
            }
          });
    }
    for (long arc = state + 1; arc <= state + automaton.arcCount(state); arc++) {
      int wordId = automaton.wordId(arc);
      if (wordId == ModelWords.SENTENCE_END) {
        fst.setFinal(index, automaton.cost(arc));
      } else if (wordId != ModelWords.SENTENCE_START) {
        arcs.add(new Arc(labels[wordId], indexOf(automaton.target(arc)), automaton.cost(arc)));
      }
    }
    arcs.sort(Comparator.comparingInt(Arc::label));
    for (Arc arc : arcs) {
      fst.addArc(index, arc.target, arc.label, arc.label == failureLabel ? 0 : arc.label, arc.cost);
    }
  }
}
