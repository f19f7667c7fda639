package io.relattice.internal.report;

import io.relattice.internal.align.ErrorCounts;
import io.relattice.internal.align.WordChanges;
import io.relattice.internal.significance.Comparison;
import io.relattice.internal.words.Normalization;
import java.util.LinkedHashMap;
import java.util.Map;

/** How {@code wer} and {@code oracle} show error counts. */
public final class ErrorFacts {
  private ErrorFacts() {}

  public static String rateName(Normalization normalization) {
    return normalization.characters() ? "CER" : "WER";
  }

  public static Map<String, Object> of(ErrorCounts counts) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("wer", rounded(counts.errorRate()));
    facts.put("errors", counts.errors());
    facts.put("words", counts.words());
    facts.put("substitutions", counts.substitutions());
    facts.put("insertions", counts.insertions());
    facts.put("deletions", counts.deletions());
    facts.put("sentences", counts.sentences());
    facts.put("sentence_errors", counts.wrongSentences());
    facts.put("ser", rounded(counts.sentenceErrorRate()));
    return facts;
  }

  public static String lines(String label, ErrorCounts counts) {
    return label
        + " "
        + ErrorCounts.describe(counts.errors(), counts.words())
        + ": "
        + counts.describeKinds()
        + "; SER "
        + ErrorCounts.describe(counts.wrongSentences(), counts.sentences())
        + "\n";
  }

  /** Adds the change of the error rate from the first system to the second, and its interval. */
  public static void addChange(Comparison both, Map<String, Object> facts) {
    facts.put("change", rounded(both.change()));
    facts.put("change_low", rounded(both.interval().low()));
    facts.put("change_high", rounded(both.interval().high()));
    WordChanges words = both.wordChanges();
    facts.put("mended", words.mended());
    facts.put("broken", words.broken());
  }

  /** To four decimals. */
  public static double rounded(double value) {
    return Double.isFinite(value) && Math.abs(value) < 1e12 ? Math.round(value * 1e4) / 1e4 : value;
  }
}
