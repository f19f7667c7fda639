package io.relattice.internal.align;

import io.relattice.internal.numerics.Decimals;
import java.util.BitSet;

/**
 * What a change of a transcript did to its words.
 *
 * @param mended words of the reference that were wrong and are right, and needless words that went
 * @param broken words of the reference that were right and are wrong
 * @param saved errors; also counts needless words that came
 */
public record WordChanges(long mended, long broken, long saved) {
  public static final WordChanges NONE = new WordChanges(0, 0, 0);

  /**
   * A transcript before any change, aligned with its reference. Negative ids are words that the
   * reference lacks.
   */
  public static final class Before {
    private final int[] reference;
    private final BitSet right = new BitSet();
    private final int insertions;

    public Before(int[] reference, int[] hypothesis) {
      this.reference = reference;
      int position = 0;
      int inserted = 0;
      for (Alignment.Step step : Alignment.of(reference, withoutGaps(hypothesis))) {
        if (step.isInsertion()) {
          inserted++;
        } else {
          right.set(position++, step.isCorrect());
        }
      }
      insertions = inserted;
    }

    public int errors() {
      return reference.length - rightWords() + insertions;
    }

    public int rightWords() {
      return right.cardinality();
    }

    public WordChanges to(int[] hypothesis) {
      Before after = new Before(reference, hypothesis);
      int saved = errors() - after.errors();
      int rightAfter = after.rightWords();
      after.right.and(right);
      int kept = after.rightWords();
      return new WordChanges(
          rightAfter - kept + Math.max(0, insertions - after.insertions),
          rightWords() - kept,
          saved);
    }

    private static int[] withoutGaps(int[] hypothesis) {
      int[] words = hypothesis.clone();
      for (int i = 0; i < words.length; i++) {
        words[i] = words[i] == Alignment.NO_WORD ? Integer.MAX_VALUE : words[i];
      }
      return words;
    }
  }

  public WordChanges plus(WordChanges other) {
    return new WordChanges(mended + other.mended, broken + other.broken, saved + other.saved);
  }

  /** Such as "mends 5 errors and breaks 1 word that was right". */
  public String describe() {
    return "mends "
        + Decimals.counted(mended, "error")
        + " and breaks "
        + Decimals.counted(broken, "word")
        + (broken == 1 ? " that was right" : " that were right");
  }
}
