package io.relattice.internal.align;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/**
 * The exact alignment of long word sequences, in time words × errors / 20 and memory for 2√words
 * rows of bits.
 *
 * <p>Write a guard before each word. The longest common subsequence then gains 2 for a match and 1
 * for a substitution, which ranks alignments as their errors do; with each word written twice it
 * gains 3 and 1, which ranks them as sclite does (Tiskin's blow-up). A row of that table is a bit
 * for each symbol, 0 where the length grows, and follows from the last by one long addition
 * (Crochemore and others). Only the diagonals that a best alignment can reach are computed
 * (Ukkonen), and the way back computes the rows between two kept ones again.
 */
final class LongAlignment {
  /** Leaves room for the carry, and holds whole words of two or of three symbols. */
  private static final int BITS = 60;

  private static final long ONES = (1L << BITS) - 1;
  private static final int FIRST_MARGIN = 256;

  /** The cells of a row from {@code first} on, and the length that those before them add up to. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Row(int first, long[] cells, int lengthBefore) {}

  private final int[] reference;
  private final int[] hypothesis;
  private final int symbols;
  private final int cellWords;
  private final long guards;
  private final Int2ObjectMap<IntArrayList> columnsByWord = new Int2ObjectOpenHashMap<>();
  private final long[] matches;
  private final int stride;
  private final Row[] kept;
  private int margin;

  private LongAlignment(int[] reference, int[] hypothesis, int symbols) {
    this.reference = reference;
    this.hypothesis = hypothesis;
    this.symbols = symbols;
    cellWords = BITS / symbols;
    guards = ONES / ((1L << symbols) - 1);
    matches = new long[hypothesis.length / cellWords + 1];
    stride = (int) Math.sqrt(reference.length) + 1;
    kept = new Row[reference.length / stride + 1];
    for (int column = 0; column < hypothesis.length; column++) {
      columnsByWord.computeIfAbsent(hypothesis[column], word -> new IntArrayList()).add(column);
    }
  }

  /**
   * The moves of a best alignment.
   *
   * @param preferred the three moves, in the order in which they win ties on the way back
   */
  static int[] moves(int[] reference, int[] hypothesis, boolean asSclite, byte... preferred) {
    LongAlignment table = new LongAlignment(reference, hypothesis, asSclite ? 3 : 2);
    // The cost of any alignment bounds the gaps of the best, and so how far it strays.
    int mostGaps =
        reference.length + hypothesis.length - 2 * table.fill(FIRST_MARGIN) / table.symbols;
    int needed = (mostGaps - Math.abs(hypothesis.length - reference.length)) / 2 + 1;
    if (needed > FIRST_MARGIN) {
      table.fill(needed);
    }
    return table.traceBack(preferred);
  }

  /** Returns the length of the common subsequence. */
  private int fill(int diagonals) {
    margin = diagonals;
    Row row = new Row(0, new long[0], 0);
    kept[0] = row;
    for (int index = 1; index <= reference.length; index++) {
      row = next(row, index, hypothesis.length);
      if (index % stride == 0) {
        kept[index / stride] = row;
      }
    }
    return length(row, hypothesis.length);
  }

  private Row next(Row above, int index, int lastColumn) {
    int longer = hypothesis.length - reference.length;
    int first = Math.max(0, index + Math.min(0, longer) - margin - 2) / cellWords;
    int last = Math.min(lastColumn, index + Math.max(0, longer) + margin) / cellWords;
    int left = Math.min(first - above.first, above.cells.length);
    long[] cells = Arrays.copyOfRange(above.cells, left, left + last - first + 1);
    Arrays.fill(cells, Math.min(cells.length, above.cells.length - left), cells.length, ONES);
    markMatches(reference[index - 1], first, last);
    if (symbols == 2) {
      addTwoSymbols(cells, first);
    } else {
      addThreeSymbols(cells, first);
    }
    Arrays.fill(matches, first, last + 1, 0);
    return new Row(first, cells, length(above, first * cellWords));
  }

  private void markMatches(int word, int first, int last) {
    IntArrayList columns = columnsByWord.get(word);
    if (columns == null) {
      return;
    }
    int found = Arrays.binarySearch(columns.elements(), 0, columns.size(), first * cellWords);
    int end = (last + 1) * cellWords;
    for (int i = found < 0 ? ~found : found; i < columns.size() && columns.getInt(i) < end; i++) {
      int bit = columns.getInt(i) * symbols;
      matches[bit / BITS] |= ((1L << symbols) - 2) << (bit % BITS);
    }
  }

  private void addTwoSymbols(long[] cells, int first) {
    long guardSum = 0;
    long wordSum = 0;
    for (int i = 0; i < cells.length; i++) {
      long cell = cells[i];
      guardSum = sum(cell, guards, guardSum);
      cell = merge(cell, guards, guardSum);
      wordSum = sum(cell, matches[first + i], wordSum);
      cells[i] = merge(cell, matches[first + i], wordSum);
    }
  }

  private void addThreeSymbols(long[] cells, int first) {
    long guardSum = 0;
    long wordSum = 0;
    long repeatSum = 0;
    for (int i = 0; i < cells.length; i++) {
      long cell = cells[i];
      long match = matches[first + i];
      guardSum = sum(cell, guards, guardSum);
      cell = merge(cell, guards, guardSum);
      wordSum = sum(cell, match, wordSum);
      cell = merge(cell, match, wordSum);
      repeatSum = sum(cell, match, repeatSum);
      cells[i] = merge(cell, match, repeatSum);
    }
  }

  private static long sum(long cell, long match, long lastSum) {
    return cell + (cell & match) + (lastSum >>> BITS);
  }

  private static long merge(long cell, long match, long sum) {
    return (sum & ONES) | (cell & ~match);
  }

  /** The length of the common subsequence up to a column; negative to the left of the band. */
  private int length(Row row, int column) {
    int whole = column / cellWords - row.first;
    if (whole < 0) {
      return Integer.MIN_VALUE;
    }
    int length = row.lengthBefore;
    for (int i = 0; i < Math.min(whole, row.cells.length); i++) {
      length += BITS - Long.bitCount(row.cells[i]);
    }
    long part = (1L << (column % cellWords * symbols)) - 1;
    return whole < row.cells.length ? length + Long.bitCount(~row.cells[whole] & part) : length;
  }

  private int[] traceBack(byte[] preferred) {
    IntArrayList moves = new IntArrayList();
    Row[] block = new Row[stride + 1];
    int column = hypothesis.length;
    for (int index = reference.length; index > 0; ) {
      int top = (index - 1) / stride * stride;
      block[0] = kept[top / stride];
      for (int again = top + 1; again <= index; again++) {
        block[again - top] = next(block[again - top - 1], again, column);
      }
      while (index > top) {
        byte move = moveInto(block[index - top - 1], block[index - top], index, column, preferred);
        moves.add(move);
        index -= move == Alignment.INSERTED ? 0 : 1;
        column -= move == Alignment.DELETED ? 0 : 1;
      }
    }
    for (; column > 0; column--) {
      moves.add(Alignment.INSERTED);
    }
    return IntArrays.reverse(moves.toIntArray());
  }

  private byte moveInto(Row above, Row row, int index, int column, byte[] preferred) {
    if (column == 0) {
      return Alignment.DELETED;
    }
    int length = length(row, column);
    int gain = reference[index - 1] == hypothesis[column - 1] ? symbols : 1;
    for (int i = 0; i < 2; i++) {
      int reached =
          switch (preferred[i]) {
            case Alignment.ALIGNED -> length(above, column - 1) + gain;
            case Alignment.DELETED -> length(above, column);
            default -> length(row, column - 1);
          };
      if (reached == length) {
        return preferred[i];
      }
    }
    return preferred[2];
  }
}
