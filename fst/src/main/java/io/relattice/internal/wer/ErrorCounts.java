package io.relattice.internal.wer;

import io.relattice.internal.io.Decimals;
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
    return new ErrorCounts(
        total - inserted - deleted, inserted, deleted, reference.length, 1, total > 0 ? 1 : 0);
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
