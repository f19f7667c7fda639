package io.relattice.internal.lm.estimate;

import io.relattice.internal.log.Log;
import io.relattice.internal.log.Progress;
import io.relattice.internal.sort.RecordSorter;
import io.relattice.internal.sort.SortedRecords;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * Packs each position of a text into a record: the next {@code order} words, which are the key, and
 * the word before them. Beyond the sentence's marks, words are 0. In sorted records, the
 * occurrences of any n-gram up to that order lie side by side.
 */
final class Windows {
  private final int order;
  private final int wordBits;
  private final int[] columns;
  private final int[] shifts;

  Windows(int order, int wordBits) {
    this.order = order;
    this.wordBits = wordBits;
    int wordsPerLong = Long.SIZE / wordBits;
    columns = new int[order + 1];
    shifts = new int[order + 1];
    Arrays.setAll(columns, position -> position / wordsPerLong);
    Arrays.setAll(shifts, position -> Long.SIZE - wordBits * (position % wordsPerLong + 1));
  }

  long[] newRecord() {
    return new long[columns[order] + 1];
  }

  SortedRecords sort(NgramCounts text, Log log) {
    long[] record = newRecord();
    int keyBits = Long.SIZE * (columns[order - 1] + 1) - shifts[order - 1];
    RecordSorter sorter =
        new RecordSorter(text.scratch(), record.length, keyBits, text.positions());
    Progress progress = new Progress(log, "sorting n-grams", text.positions());
    for (IntArrayList sentence = new IntArrayList(); text.next(sentence); ) {
      for (int first = 0; first < sentence.size(); first++) {
        pack(sentence.elements(), first, sentence.size(), record);
        sorter.add(record);
      }
      progress.advance(sentence.size());
    }
    return sorter.sorted();
  }

  int wordId(long[] record, int position) {
    return (int) (record[columns[position]] >>> shifts[position]) & ((1 << wordBits) - 1);
  }

  int wordIdBefore(long[] record) {
    return wordId(record, order);
  }

  private void pack(int[] sentence, int first, int end, long[] record) {
    for (int column = 0; column < record.length; column++) {
      record[column] = 0;
    }
    for (int position = Math.min(order, end - first) - 1; position >= 0; position--) {
      record[columns[position]] |= (long) sentence[first + position] << shifts[position];
    }
    record[columns[order]] |= (long) (first == 0 ? 0 : sentence[first - 1]) << shifts[order];
  }
}
