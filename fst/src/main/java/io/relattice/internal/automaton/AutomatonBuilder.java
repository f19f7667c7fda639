package io.relattice.internal.automaton;

import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Lays out a {@link FailureAutomaton} from states and arcs that are given in any order. */
public final class AutomatonBuilder {
  private final Vocabulary words;
  private final int[] failures;
  private final float[] failureCosts;
  private final IntArrayList sources;
  private final IntArrayList wordIds;
  private final IntArrayList targets;
  private final FloatArrayList costs;

  /** A builder for states 0 to {@code stateCount - 1}, which are stored in that order. */
  public AutomatonBuilder(Vocabulary words, int stateCount, int expectedArcs) {
    this.words = words;
    failures = new int[stateCount];
    Arrays.setAll(failures, state -> state);
    failureCosts = new float[stateCount];
    sources = new IntArrayList(expectedArcs);
    wordIds = new IntArrayList(expectedArcs);
    targets = new IntArrayList(expectedArcs);
    costs = new FloatArrayList(expectedArcs);
  }

  /** Gives a state its failure transition. Failure transitions must not form a cycle. */
  public void setFailure(int state, int failure, float cost) {
    failures[state] = failure;
    failureCosts[state] = cost;
  }

  /** Adds an arc. A state may have only one for each word. */
  public void addArc(int source, int wordId, int target, float cost) {
    sources.add(source);
    wordIds.add(wordId);
    targets.add(target);
    costs.add(cost);
  }

  public FailureAutomaton build(int start) {
    int states = failures.length;
    int[] firstArcs = new int[states + 2];
    long[] sorted = sortArcs(firstArcs);
    int labelBits = bitsFor(words.size());
    int recordBytes =
        Float.BYTES
            + (labelBits + bitsFor((long) states + sorted.length) + Byte.SIZE - 1) / Byte.SIZE;
    FailureAutomaton.Shape shape =
        new FailureAutomaton.Shape(
            states, sorted.length, recordOf(start, firstArcs), labelBits, recordBytes);
    ByteBuffer[] segments = new ByteBuffer[shape.segmentCount()];
    for (int segment = 0; segment < segments.length; segment++) {
      segments[segment] =
          ByteBuffer.allocateDirect(shape.segmentBytes(segment) + FailureAutomaton.PADDING_BYTES)
              .order(ByteOrder.LITTLE_ENDIAN);
    }
    for (int state = 0; state < states; state++) {
      writeState(state, firstArcs, sorted, segments, shape);
    }
    return new FailureAutomaton(words, shape, segment -> segments[segment]);
  }

  /** Groups the arcs by state, each as its word id above its index, and fills {@code firstArcs}. */
  private long[] sortArcs(int[] firstArcs) {
    int[] sourceOf = sources.elements();
    int[] wordOf = wordIds.elements();
    long[] sorted = new long[sources.size()];
    for (int arc = 0; arc < sorted.length; arc++) {
      firstArcs[sourceOf[arc] + 2]++;
    }
    for (int state = 2; state < firstArcs.length; state++) {
      firstArcs[state] += firstArcs[state - 1];
    }
    for (int arc = 0; arc < sorted.length; arc++) {
      sorted[firstArcs[sourceOf[arc] + 1]++] = ((long) wordOf[arc] << 32) | arc;
    }
    return sorted;
  }

  private void writeState(
      int state,
      int[] firstArcs,
      long[] sorted,
      ByteBuffer[] segments,
      FailureAutomaton.Shape shape) {
    int first = firstArcs[state];
    int end = firstArcs[state + 1];
    if (end - first > 1) {
      Arrays.sort(sorted, first, end);
    }
    long record = recordOf(state, firstArcs);
    put(
        segments,
        shape,
        record++,
        failureCosts[state],
        end - first,
        recordOf(failures[state], firstArcs));
    for (int i = first; i < end; i++) {
      int wordId = (int) (sorted[i] >>> 32);
      if (i > first && wordId == (int) (sorted[i - 1] >>> 32)) {
        throw new IllegalArgumentException("state " + state + " has two arcs for word " + wordId);
      }
      int arc = (int) sorted[i];
      put(
          segments,
          shape,
          record++,
          costs.getFloat(arc),
          wordId,
          recordOf(targets.getInt(arc), firstArcs));
    }
  }

  private static long recordOf(int state, int[] firstArcs) {
    return (long) state + firstArcs[state];
  }

  /** Writes eight bytes of fields; what runs past the record is overwritten by the next one. */
  private static void put(
      ByteBuffer[] segments,
      FailureAutomaton.Shape shape,
      long record,
      float cost,
      int label,
      long state) {
    int offset = (int) (record & ((1 << FailureAutomaton.SEGMENT_BITS) - 1)) * shape.recordBytes();
    segments[(int) (record >>> FailureAutomaton.SEGMENT_BITS)]
        .putFloat(offset, cost)
        .putLong(offset + Float.BYTES, (state << shape.labelBits()) | label);
  }

  private static int bitsFor(long value) {
    return Long.SIZE - Long.numberOfLeadingZeros(value);
  }
}
