package io.relattice.internal.kaldi;

import io.relattice.error.RelatticeException;
import io.relattice.internal.format.ArcWords;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.log.Failures;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.openfst.StateNumbers;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.LatticeBuilder;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;

/**
 * Reads a text lattice, up to the blank line that ends it. The first line's state is the start.
 *
 * <pre>
 * source target word [graph,acoustic,id_id_id]       an arc of a CompactLattice
 * source target transition-id word [graph,acoustic]  an arc of a Lattice
 * state [weight]                                     a final state
 * </pre>
 *
 * Words are all labels or all spelled out. A weight that is one number is a graph cost.
 */
final class KaldiTextReader {
  private final ReadOptions options;
  private final ArcWords words;
  private final LatticeBuilder builder;
  private final StateNumbers states = new StateNumbers();
  private final BitSet entered = new BitSet();
  private final BitSet described = new BitSet();
  private final IntArrayList alignment = new IntArrayList();
  private LabelStyle style = LabelStyle.UNDECIDED;
  private boolean stateLevel;
  private float graphCost;
  private float acousticCost;

  KaldiTextReader(ReadOptions options, ArcWords words) {
    this.options = options;
    this.words = words;
    builder = new LatticeBuilder(options.words());
  }

  Lattice read(ByteInput input, LineReader line) {
    if (style == LabelStyle.UNDECIDED) {
      style = LabelStyle.of(input, options.words());
    }
    builder.clear();
    states.clear();
    entered.clear();
    described.clear();
    stateLevel = false;
    boolean more;
    boolean terminated = true;
    while ((more = line.next()) && line.fieldCount() > 0) {
      readLine(line);
      terminated = line.isTerminated();
    }
    if (!more) {
      checkUnmarkedEnd(input, line, terminated);
    }
    try {
      return stateLevel ? CollapseChains.apply(builder.build()) : builder.build();
    } catch (RelatticeException e) {
      throw line.error(String.valueOf(e.getMessage()));
    }
  }

  /** Editors drop the last blank line, so its absence alone is no proof of a cut. */
  private void checkUnmarkedEnd(ByteInput input, LineReader line, boolean terminated) {
    entered.andNot(described);
    if (!entered.isEmpty()) {
      throw line.error(
          "the file is truncated: it ends before state "
              + entered.nextSetBit(0)
              + " of the lattice");
    } else if (!terminated) {
      RecordingReader.warnOfMissingLineBreak(input, options.log());
    }
  }

  private void readLine(LineReader line) {
    int fields = line.fieldCount();
    int source = state(line, 0);
    if (described.isEmpty()) {
      builder.setStart(source);
    }
    described.set(source);
    alignment.clear();
    if (fields <= 2) {
      readWeight(line, 1);
      builder.setFinal(source, graphCost, acousticCost);
    } else if (fields <= 5) {
      readArc(line, source);
    } else {
      throw line.error("expected an arc or a final state, found " + Failures.quote(line.line()));
    }
    builder.appendAlignment(alignment.elements(), 0, alignment.size());
  }

  private void readArc(LineReader line, int source) {
    int wordField = LabelStyle.wordField(line);
    int target = state(line, 1);
    entered.set(target);
    if (wordField == 3) {
      stateLevel = true;
      int transitionId = line.naturalOrMinusOne(2);
      if (transitionId > 0 && options.alignments()) {
        alignment.add(transitionId);
      }
    }
    readWeight(line, wordField + 1);
    builder.addArc(source, target, wordId(line, wordField), graphCost, acousticCost);
  }

  private int state(LineReader line, int field) {
    int state =
        line.natural(
            field,
            field == 0
                ? "a state number, or a blank line before the next utterance"
                : "a state number");
    return states.of(state);
  }

  private int wordId(LineReader line, int field) {
    if (style == LabelStyle.WORDS) {
      return words.ofWord(line, field);
    }
    int label = line.natural(field, "a word id, as on the lines before");
    int wordId = words.ofLabel(label);
    if (wordId == Vocabulary.ABSENT) {
      throw line.error(ArcWords.unknownLabel(label));
    }
    return wordId;
  }

  private void readWeight(LineReader line, int field) {
    graphCost = 0;
    acousticCost = 0;
    if (field >= line.fieldCount()) {
      return;
    }
    byte[] text = line.bytes();
    int end = line.end(field);
    int firstComma = find(',', text, line.start(field), end);
    graphCost = cost(line, field, line.start(field), firstComma);
    if (firstComma == end) {
      return;
    }
    int secondComma = find(',', text, firstComma + 1, end);
    acousticCost = cost(line, field, firstComma + 1, secondComma);
    for (int at = secondComma + 1; at < end; ) {
      int separator = find('_', text, at, end);
      int transitionId = Decimals.parseNatural(text, at, separator);
      if (transitionId < 0) {
        throw line.expected("transition ids joined by _", field);
      } else if (options.alignments()) {
        alignment.add(transitionId);
      }
      at = separator + 1;
    }
  }

  private static float cost(LineReader line, int field, int from, int to) {
    float cost = (float) Decimals.parse(line.bytes(), from, to);
    if (Float.isNaN(cost) || cost == Float.NEGATIVE_INFINITY) {
      throw line.expected("costs that are numbers, not NaN, as in 1.5,20.25", field);
    }
    return cost;
  }

  private static int find(char wanted, byte[] text, int from, int to) {
    while (from < to && text[from] != wanted) {
      from++;
    }
    return from;
  }
}
