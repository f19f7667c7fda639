package io.relattice.internal.segments;

import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Finds the loops of a recognizer, which then repeats a phrase many times over. The first copy
 * stays. People say a word twice, or a phrase, so that is no loop.
 */
final class LoopFinder {
  /** What it takes to be a loop: so many copies, with so many items in all but the first. */
  private record Least(int copies, int surplus) {}

  private static final Least OF_WORDS = new Least(3, 6);
  private static final Least OF_LETTERS = new Least(4, 12);
  private static final int LONGEST_PERIOD = 50;

  private LoopFinder() {}

  /** The words that go. {@code ends} are the places at which the recognizer ended a segment. */
  static BitSet inWords(int[] words, BitSet ends) {
    return repeats(words, ends, OF_WORDS);
  }

  /** Text without spaces loops inside a token. A number may well repeat its digits. */
  static String endedWithin(String token) {
    if (token.length() <= OF_LETTERS.surplus || token.chars().noneMatch(Character::isLetter)) {
      return token;
    }
    int[] letters = token.codePoints().toArray();
    BitSet repeats =
        repeats(
            IntStream.range(0, letters.length)
                .map(i -> Character.isDigit(letters[i]) ? -i - 1 : letters[i])
                .toArray(),
            new BitSet(),
            OF_LETTERS);
    int[] kept =
        IntStream.range(0, letters.length)
            .filter(i -> !repeats.get(i))
            .map(i -> letters[i])
            .toArray();
    return new String(kept, 0, kept.length);
  }

  /**
   * A copy that breaks off goes only at the end, or at one of {@code ends}: else it may be the
   * start of what follows.
   */
  private static BitSet repeats(int[] items, BitSet ends, Least least) {
    BitSet repeats = new BitSet();
    for (int start = 0; start < items.length; start++) {
      int from = 0;
      int to = 0;
      for (int period = 1;
          period <= LONGEST_PERIOD && start + least.copies * period <= items.length;
          period++) {
        int end = start + period;
        while (end < items.length && items[end] == items[end - period]) {
          end++;
        }
        int copies = (end - start) / period;
        end = end == items.length || ends.get(end) ? end : start + copies * period;
        if (copies >= least.copies && (copies - 1) * period >= least.surplus && end > to) {
          from = start + period;
          to = end;
        }
      }
      repeats.set(from, to);
      start = Math.max(start, to - 1);
    }
    return repeats;
  }
}
