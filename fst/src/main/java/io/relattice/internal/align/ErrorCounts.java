package io.relattice.internal.align;

import io.relattice.internal.numerics.Decimals;
import java.io.Serializable;
import java.util.Arrays;

/** Errors and their totals, over one utterance or many. */
public record ErrorCounts(
    long substitutions,
    long insertions,
    long deletions,
    long words,
    long sentences,
    long wrongSentences)
    implements Serializable {
  public static final ErrorCounts NONE = new ErrorCounts(0, 0, 0, 0, 0, 0);

  /** Aligns one hypothesis. Of equally good alignments it counts the one that Kaldi does. */
  public static ErrorCounts of(int[] reference, int[] hypothesis) {
    return (long) reference.length * hypothesis.length > Alignment.TABLE_CELLS
        ? byLongAlignment(reference, hypothesis)
        : byTable(reference, hypothesis);
  }

  /** The fewest errors, of the kinds that sclite counts wherever it finds as few. */
  static ErrorCounts asSclite(int[] reference, int[] hypothesis) {
    ErrorCounts fewest = of(reference, hypothesis);
    long[] kinds = new long[3];
    for (Alignment.Step step : Alignment.asSclite(reference, hypothesis)) {
      kinds[step.isInsertion() ? 1 : step.hypothesis() == Alignment.NO_WORD ? 2 : 0] +=
          step.isCorrect() ? 0 : 1;
    }
    ErrorCounts sclites = ofSentence(kinds[0], kinds[1], kinds[2], reference.length);
    return sclites.errors() == fewest.errors() ? sclites : fewest;
  }

  private static ErrorCounts ofSentence(long substituted, long inserted, long deleted, long words) {
    return new ErrorCounts(
        substituted, inserted, deleted, words, 1, substituted + inserted + deleted > 0 ? 1 : 0);
  }

  static ErrorCounts byLongAlignment(int[] reference, int[] hypothesis) {
    long substituted = 0;
    int row = 0;
    int column = 0;
    int[] moves =
        LongAlignment.moves(
            reference, hypothesis, false, Alignment.INSERTED, Alignment.DELETED, Alignment.ALIGNED);
    for (int move : moves) {
      substituted += move == Alignment.ALIGNED && reference[row] != hypothesis[column] ? 1 : 0;
      row += move == Alignment.INSERTED ? 0 : 1;
      column += move == Alignment.DELETED ? 0 : 1;
    }
    return ofSentence(substituted, moves.length - row, moves.length - column, row);
  }

  static ErrorCounts byTable(int[] reference, int[] hypothesis) {
    // Each cell holds a best alignment's errors and, of those, its insertions.
    int[] errors = new int[reference.length + 1];
    int[] insertions = new int[reference.length + 1];
    Arrays.setAll(errors, position -> position);
    for (int word : hypothesis) {
      int diagonalErrors = errors[0]++;
      int diagonalInsertions = insertions[0]++;
      for (int position = 1; position <= reference.length; position++) {
        int aligned = diagonalErrors + (reference[position - 1] == word ? 0 : 1);
        int alignedInsertions = diagonalInsertions;
        diagonalErrors = errors[position];
        diagonalInsertions = insertions[position];
        int inserted = errors[position] + 1;
        int deleted = errors[position - 1] + 1;
        if (aligned < inserted && aligned < deleted) {
          errors[position] = aligned;
          insertions[position] = alignedInsertions;
        } else if (deleted < inserted) {
          errors[position] = deleted;
          insertions[position] = insertions[position - 1];
        } else {
          errors[position] = inserted;
          insertions[position]++;
        }
      }
    }
    int total = errors[reference.length];
    int inserted = insertions[reference.length];
    int deleted = inserted + reference.length - hypothesis.length;
    return ofSentence(total - inserted - deleted, inserted, deleted, reference.length);
  }

  /** With more words that are correct. */
  ErrorCounts plusWords(long count) {
    return plus(new ErrorCounts(0, 0, 0, count, 0, 0));
  }

  public ErrorCounts plus(ErrorCounts other) {
    return new ErrorCounts(
        substitutions + other.substitutions,
        insertions + other.insertions,
        deletions + other.deletions,
        words + other.words,
        sentences + other.sentences,
        wrongSentences + other.wrongSentences);
  }

  public long errors() {
    return substitutions + insertions + deletions;
  }

  /** Errors per hundred reference words. */
  public double errorRate() {
    return percent(errors(), words);
  }

  public double sentenceErrorRate() {
    return percent(wrongSentences, sentences);
  }

  /** Such as "2 substitutions, 1 insertion, 0 deletions". */
  public String describeKinds() {
    return Decimals.counted(substitutions, "substitution")
        + ", "
        + Decimals.counted(insertions, "insertion")
        + ", "
        + Decimals.counted(deletions, "deletion");
  }

  /** A share in percent; of nothing, anything but nothing is 100. */
  public static double percent(long part, long whole) {
    return whole == 0 ? (part == 0 ? 0 : 100) : 100.0 * part / whole;
  }

  /** Such as "25.46% (3,172 / 12,457)". */
  public static String describe(long errors, long words) {
    return Decimals.fixed(percent(errors, words), 2)
        + "% ("
        + Decimals.grouped(errors)
        + " / "
        + Decimals.grouped(words)
        + ")";
  }
}
