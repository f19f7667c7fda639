package io.relattice.internal.k2;

import io.relattice.error.RelatticeException;
import io.relattice.internal.format.ArcWords;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.ScoreKind;
import io.relattice.internal.format.UtteranceIds;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.log.Failures;
import io.relattice.internal.openfst.StateNumbers;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.words.Labels;
import io.relattice.lattice.LatticeBuilder;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads what {@code k2.to_str} writes, and what printing an Fsa or FsaVec does.
 *
 * <pre>
 * source target label [further labels] [ ragged labels ] score
 * final state
 * </pre>
 *
 * The words are the first ragged labels, else the first further label, else the label.
 */
final class K2Reader implements RecordingReader {
  private static final Pattern PREFIX = Pattern.compile("k2\\.Fsa:|FsaVec\\[\\d+]:");

  private final ByteInput input;
  private final LineReader line;
  private final ArcWords words;
  private final LatticeBuilder builder;
  private final StateNumbers states = new StateNumbers();
  private final IntArrayList wordIds = new IntArrayList();
  private int field;
  private int count;
  private int chainStates;

  K2Reader(ByteInput input, ReadOptions options) {
    this.input = input;
    line = new LineReader(input);
    words = new ArcWords(options);
    builder = new LatticeBuilder(options.words());
  }

  @Override
  public @Nullable Recording next() {
    if (!hasField() || (line.field(field).equals("k2.FsaVec:") && !skipField()) || isAfterFsas()) {
      return null;
    }
    boolean prefixed = PREFIX.matcher(line.field(field)).matches();
    boolean keyed = !prefixed && line.fieldCount() == 1;
    String id = UtteranceIds.ofLoneLattice(input, keyed ? line.field(0) : "", ++count);
    input.setContext("utterance " + id);
    field += prefixed || keyed ? 1 : 0;
    states.clear();
    chainStates = 0;
    boolean empty = true;
    while (hasField() && line.fieldCount() - field > 2 && !startsOther()) {
      readArc();
      empty = false;
    }
    if (!empty || (hasField() && !startsOther() && !keyed)) {
      readFinalState(empty);
    }
    try {
      return Recording.of(id, builder.build());
    } catch (RelatticeException e) {
      throw line.error(String.valueOf(e.getMessage()));
    }
  }

  @Override
  public String description() {
    return ScoreKind.LOG_PROBABILITY.describe("k2 FSAs");
  }

  @Override
  public void close() {
    input.close();
  }

  /** Goes on to the next line if this one is used up; false at the end. */
  private boolean hasField() {
    if (field >= line.fieldCount() && line.nextNonBlank()) {
      field = 0;
    }
    return field < line.fieldCount();
  }

  private boolean skipField() {
    field++;
    return hasField();
  }

  /** Printing goes on with the attributes. */
  private boolean isAfterFsas() {
    return line.field(field).equals("properties_str");
  }

  private boolean startsOther() {
    return line.naturalOrMinusOne(field) < 0
        && (isAfterFsas() || PREFIX.matcher(line.field(field)).matches());
  }

  private void readFinalState(boolean empty) {
    if (!hasField() || line.fieldCount() - field != 1) {
      throw line.error(
          "the file is truncated or corrupt: expected the final state alone on a line");
    } else if (!empty) {
      builder.setFinal(state(field), 0, 0);
    }
    field++;
  }

  private void readArc() {
    int last = line.fieldCount() - 1;
    boolean scored = last > field + 2 && line.bytes()[line.end(last) - 1] != ']';
    double cost = scored ? ScoreKind.LOG_PROBABILITY.cost(line.number(last, "a score")) : 0;
    if (!ScoreKind.isCost(cost)) {
      throw line.expected("a score", last);
    }
    readWords(scored ? last : last + 1);
    int source = state(field);
    for (int i = 0; i + 1 < wordIds.size(); i++) {
      int between = 2 * chainStates++ + 1;
      builder.addArc(source, between, wordIds.getInt(i), 0, 0);
      source = between;
    }
    builder.addArc(
        source,
        state(field + 1),
        wordIds.isEmpty() ? Vocabulary.EPSILON : wordIds.getInt(wordIds.size() - 1),
        (float) cost,
        0);
    field = line.fieldCount();
  }

  /** Even numbers, which leaves the odd ones for the states between the words of one arc. */
  private int state(int index) {
    return 2 * states.of(line.natural(index, "a state number"));
  }

  private void readWords(int end) {
    wordIds.clear();
    int open = field + 3;
    while (open < end && line.bytes()[line.start(open)] != '[') {
      open++;
    }
    if (open == end) {
      addWord(line.field(Math.min(field + 3, end - 1)));
      return;
    }
    for (int at = open; at < end; at++) {
      String label = line.field(at);
      String bare = label.replace("[", "").replace("]", "").replace(",", "");
      if (!bare.isEmpty()) {
        addWord(bare);
      }
      if (label.endsWith("]")) {
        return;
      }
    }
    throw line.error("expected ] after the labels, found " + Failures.quote(line.line()));
  }

  private void addWord(String text) {
    int label = text.equals("-1") ? Vocabulary.EPSILON : Labels.parse(text);
    int wordId = words.ofLabel(label);
    if (wordId == Vocabulary.ABSENT) {
      throw line.error(
          label < 0
              ? "expected a label, found " + Failures.quote(text)
              : ArcWords.unknownLabel(label));
    } else if (wordId != Vocabulary.EPSILON) {
      wordIds.add(wordId);
    }
  }
}
