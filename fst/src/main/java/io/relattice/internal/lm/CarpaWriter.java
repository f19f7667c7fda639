package io.relattice.internal.lm;

import io.relattice.error.RelatticeException;
import io.relattice.internal.automaton.FailureAutomaton;
import io.relattice.internal.capability.ExportOptions;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Progress;
import io.relattice.internal.log.Tally;
import io.relattice.internal.openfst.FailureFst;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/**
 * Writes Kaldi's {@code G.carpa}, whose layout {@link CarpaReader} gives. Every unigram and every
 * longer history gets a node, and shorter ones come first.
 */
final class CarpaWriter {
  private static final int NODE_CELLS = 3;
  private static final int FARTHEST_CHILD = (1 << 30) - 1;

  private final FailureAutomaton automaton;
  private final NgramTree tree;
  private final int[] labels;
  private final int farthestChild;
  private final ByteOutput output;
  private final LongArrayList overflow = new LongArrayList();
  // A node's children: the label above the arc's place in its state.
  private final LongArrayList children = new LongArrayList();
  private final LongArrayList childAddresses = new LongArrayList();
  private long address;
  private long nextAddress;

  CarpaWriter(BackoffModel model, ExportOptions options, int farthestChild, ByteOutput output) {
    this.farthestChild = farthestChild;
    this.output = output;
    automaton = model.automaton();
    labels = labels(model, options.table(), options.log());
    tree = new NgramTree(model, options.log());
  }

  static void write(BackoffModel model, ExportOptions options, ByteOutput output) {
    new CarpaWriter(model, options, FARTHEST_CHILD, output).write(model, options.log());
  }

  private static int[] labels(BackoffModel model, Vocabulary table, Log log) {
    int[] labels = FailureFst.labelsIn(table, model.words(), model.unknownWordId());
    if (labels[ModelWords.SENTENCE_START] == Vocabulary.ABSENT
        || labels[ModelWords.SENTENCE_END] == Vocabulary.ABSENT) {
      throw new RelatticeException(
          "Kaldi's G.carpa holds word ids; give --words a words.txt that lists <s> and </s>");
    }
    Tally lacked = new Tally();
    for (int wordId = ModelWords.FIRST_WORD; wordId < labels.length; wordId++) {
      if (labels[wordId] == Vocabulary.ABSENT && wordId == model.unknownWordId()) {
        // It still scores the table's words that the model lacks.
        labels[wordId] = IntStream.range(0, table.size()).map(table::labelOf).max().orElse(0) + 1;
      } else if (labels[wordId] == Vocabulary.ABSENT) {
        lacked.add(model.words().word(wordId));
      }
    }
    lacked.warn(log, "word", "of the model without an id in the symbol table, left out of G.carpa");
    return labels;
  }

  void write(BackoffModel model, Log log) {
    long root = model.emptyHistory();
    long[] unigramAddresses = new long[Arrays.stream(labels).max().orElse(0) + 1];
    long lastUnigram = root + automaton.arcCount(root);
    for (long arc = root + 1; arc <= lastUnigram; arc++) {
      if (isLabelled(arc)) {
        unigramAddresses[labels[automaton.wordId(arc)]] = nextAddress + 1;
        nextAddress += cells(arc);
      }
    }
    long[] cellCount = {nextAddress};
    forEachLongerHistory(arc -> cellCount[0] += cells(arc));

    output.print("\0B<ConstArpaLm> <LmInfo> ");
    writeNumber(labels[ModelWords.SENTENCE_START]);
    writeNumber(labels[ModelWords.SENTENCE_END]);
    writeNumber(model.unknownWordId() < 0 ? -1 : labels[model.unknownWordId()]);
    writeNumber(Math.max(model.order(), tree.order()));
    output.print("</LmInfo> <LmStates> ").writeByte(Long.BYTES).writeLong(cellCount[0]);
    Progress progress = new Progress(log, "writing n-grams", cellCount[0]);
    for (long arc = root + 1; arc <= lastUnigram; arc++) {
      if (isLabelled(arc)) {
        progress.advance(writeNode(arc));
      }
    }
    forEachLongerHistory(arc -> progress.advance(writeNode(arc)));
    output.print("</LmStates> <LmUnigram> ");
    writeAddresses(unigramAddresses);
    output.print("</LmUnigram> <LmOverflow> ");
    writeAddresses(overflow.toLongArray());
    output.print("</LmOverflow> </ConstArpaLm> ");
  }

  /** Gives the last arc of each history of two words or more, all of which have labels. */
  private void forEachLongerHistory(LongConsumer action) {
    for (int length = 2; length < tree.order(); length++) {
      for (NgramTree.Histories history = tree.histories(length); history.next(); ) {
        boolean labelled = true;
        for (int position = 0; position < length; position++) {
          labelled &= isLabelled(history.arc(position));
        }
        if (labelled) {
          action.accept(history.arc(length - 1));
        }
      }
    }
  }

  private boolean isLabelled(long arc) {
    return labels[automaton.wordId(arc)] != Vocabulary.ABSENT;
  }

  private int cells(long ngram) {
    int cells = NODE_CELLS;
    if (tree.isHistory(ngram)) {
      long state = automaton.target(ngram);
      for (long arc = state + automaton.arcCount(state); arc > state; arc--) {
        cells += isLabelled(arc) ? 2 : 0;
      }
    }
    return cells;
  }

  /** Writes an n-gram's node, gives its children's nodes their addresses, and returns its cells. */
  private int writeNode(long ngram) {
    boolean isHistory = tree.isHistory(ngram);
    long state = automaton.target(ngram);
    children.clear();
    childAddresses.size(isHistory ? automaton.arcCount(state) : 0);
    for (int place = 0; place < childAddresses.size(); place++) {
      long arc = state + 1 + place;
      if (isLabelled(arc)) {
        children.add((long) labels[automaton.wordId(arc)] << Integer.SIZE | place);
        childAddresses.set(place, nextAddress);
        nextAddress += tree.isHistory(arc) ? cells(arc) : 0;
      }
    }
    Arrays.sort(children.elements(), 0, children.size());
    output
        .writeFloat(-automaton.cost(ngram))
        .writeFloat(isHistory ? -automaton.failureCost(state) : 0)
        .writeInt(children.size());
    for (int i = 0; i < children.size(); i++) {
      int place = (int) children.getLong(i);
      long arc = state + 1 + place;
      output
          .writeInt(labels[automaton.wordId(arc)])
          .writeInt(
              tree.isHistory(arc)
                  ? pointerTo(childAddresses.getLong(place))
                  : Float.floatToIntBits(-automaton.cost(arc)) & ~1);
    }
    int cells = NODE_CELLS + 2 * children.size();
    address += cells;
    return cells;
  }

  private int pointerTo(long child) {
    if (child - address <= farthestChild) {
      return 2 * (int) (child - address) + 1;
    }
    overflow.add(child + 1);
    return -(2 * (overflow.size() - 1) + 1);
  }

  private void writeNumber(int value) {
    output.writeByte(Integer.BYTES).writeInt(value);
  }

  private void writeAddresses(long[] addresses) {
    writeNumber(addresses.length);
    Arrays.stream(addresses).forEach(output::writeLong);
  }
}
