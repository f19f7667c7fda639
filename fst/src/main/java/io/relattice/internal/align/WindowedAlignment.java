package io.relattice.internal.align;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Aligns two transcripts of one recording in time linear in their length. It aligns a window of
 * both, keeps that up to a place in its first half where they agree well, and moves on from there.
 * A window without such a place is doubled, so a stretch that one side lacks costs only its own
 * size.
 */
public final class WindowedAlignment {
  private static final int WINDOW_WORDS = 4000;

  // Two texts that do not belong together share runs of words too, but not so many close together.
  private static final int STEPS_LOOKED_AT = 40;
  private static final int LEAST_CORRECT = 24;

  private WindowedAlignment() {}

  /** No word may be {@link Alignment#NO_WORD}. */
  public static List<Alignment.Step> of(int[] reference, int[] hypothesis) {
    return of(reference, hypothesis, WINDOW_WORDS);
  }

  static List<Alignment.Step> of(int[] reference, int[] hypothesis, int windowWords) {
    List<Alignment.Step> all = new ArrayList<>();
    int row = 0;
    int column = 0;
    for (long window = windowWords; ; ) {
      int lastRow = (int) Math.min(reference.length, row + window);
      int lastColumn = (int) Math.min(hypothesis.length, column + window);
      // sclite's weights favour matches, and so take a missing stretch for one gap.
      List<Alignment.Step> steps =
          Alignment.asSclite(
              Arrays.copyOfRange(reference, row, lastRow),
              Arrays.copyOfRange(hypothesis, column, lastColumn));
      if (lastRow == reference.length && lastColumn == hypothesis.length) {
        all.addAll(steps);
        return all;
      }
      int kept = lastAgreement(steps, window / 2);
      for (Alignment.Step step : steps.subList(0, kept)) {
        all.add(step);
        row += step.isInsertion() ? 0 : 1;
        column += step.isDeletion() ? 0 : 1;
      }
      window = kept == 0 ? 2 * window : windowWords;
    }
  }

  /**
   * The number of steps up to the last good place within so many words of both sides; 0 if none.
   */
  private static int lastAgreement(List<Alignment.Step> steps, long words) {
    int last = 0;
    int correct = 0;
    for (int i = 0, rows = 0, columns = 0;
        i < steps.size() && Math.max(rows, columns) < words;
        i++) {
      Alignment.Step step = steps.get(i);
      rows += step.isInsertion() ? 0 : 1;
      columns += step.isDeletion() ? 0 : 1;
      correct += step.isCorrect() ? 1 : 0;
      correct -= i >= STEPS_LOOKED_AT && steps.get(i - STEPS_LOOKED_AT).isCorrect() ? 1 : 0;
      last = correct >= LEAST_CORRECT && step.isCorrect() ? i + 1 : last;
    }
    return last;
  }
}
