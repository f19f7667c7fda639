package io.relattice.internal.combine;

import io.relattice.internal.align.Letters;
import io.relattice.internal.segments.SpokenNumbers;
import java.util.BitSet;
import java.util.List;

/**
 * Finds the columns that are voted on together, because one recognizer's word stands for several of
 * another's: "healthcare" for "health care", or "2020" for "twenty twenty".
 */
final class PieceFinder {
  private static final int MOST_COLUMNS = 7;

  /** Two spellings are of one thing if at most one letter in so many differs. */
  private static final int LETTERS_PER_DIFFERENCE = 3;

  private final List<Column> columns;
  private final int voterCount;
  private final BitSet joined = new BitSet();

  private PieceFinder(List<Column> columns, int voterCount) {
    this.columns = columns;
    this.voterCount = voterCount;
  }

  /** The columns that belong with the one before them. */
  static BitSet in(List<Column> columns, int voterCount) {
    PieceFinder finder = new PieceFinder(columns, voterCount);
    for (int at = 0; at < columns.size(); at++) {
      for (int voter = 0; voter < voterCount; voter++) {
        finder.lookAround(at, voter);
      }
    }
    return finder.joined;
  }

  private void lookAround(int at, int voter) {
    String word = columns.get(at).keyOf(voter);
    int first = at;
    int last = at;
    while (!word.isEmpty()
        && first > 0
        && at - first < MOST_COLUMNS
        && columns.get(first - 1).keyOf(voter).isEmpty()) {
      first--;
    }
    while (!word.isEmpty()
        && last + 1 < columns.size()
        && last - at < MOST_COLUMNS
        && columns.get(last + 1).keyOf(voter).isEmpty()) {
      last++;
    }
    for (int other = 0; other < voterCount && last > first; other++) {
      if (other != voter && !columns.get(at).keyOf(other).equals(word)) {
        joinClosest(word, other, first, at, last);
        if (isNumber(word)) {
          joinNumber(other, first, at, last);
        }
      }
    }
  }

  private void joinClosest(String word, int other, int first, int at, int last) {
    int least = word.length() / LETTERS_PER_DIFFERENCE + 1;
    int bestFrom = at;
    int bestTo = at;
    for (int from = at; from >= first; from--) {
      StringBuilder letters = new StringBuilder();
      for (int to = from; to <= last && letters.length() < word.length() + least; to++) {
        letters.append(columns.get(to).keyOf(other));
        int distance = to < at ? least : Letters.distance(word, letters.toString());
        if (distance < least) {
          least = distance;
          bestFrom = from;
          bestTo = to;
        }
      }
    }
    joined.set(bestFrom + 1, bestTo + 1);
  }

  private void joinNumber(int other, int first, int at, int last) {
    int from = at;
    int to = at;
    for (int next = at - 1; next >= first && continuesNumber(next, other); next--) {
      from = columns.get(next).keyOf(other).isEmpty() ? from : next;
    }
    for (int next = at + 1; next <= last && continuesNumber(next, other); next++) {
      to = columns.get(next).keyOf(other).isEmpty() ? to : next;
    }
    joined.set(from + 1, to + 1);
  }

  private boolean continuesNumber(int at, int voter) {
    String word = columns.get(at).keyOf(voter);
    return word.isEmpty() || isNumber(word) || SpokenNumbers.mayBeInNumber(word);
  }

  private static boolean isNumber(String word) {
    return word.chars().anyMatch(Character::isDigit);
  }
}
