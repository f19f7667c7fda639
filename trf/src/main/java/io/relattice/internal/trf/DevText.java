package io.relattice.internal.trf;

import io.relattice.internal.field.Field;
import io.relattice.internal.field.Normalizers;
import io.relattice.internal.log.Log;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.words.Sentences;
import java.util.Arrays;

/** Held-out sentences, and the length probabilities that they are scored with. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record DevText(int[][] sentences, Lengths lengths) {
  boolean isEmpty() {
    return sentences.length == 0;
  }

  double perplexity(Field field, Normalizers normalizers) {
    double cost =
        Arrays.stream(sentences)
            .mapToDouble(
                sentence ->
                    normalizers.logNormalizer(sentence.length)
                        - lengths.logProbability(sentence.length))
            .sum();
    double potential = Arrays.stream(field.features().potentials(sentences, field.weights())).sum();
    return Math.exp((cost - potential) / Sentences.tokenCount(sentences));
  }

  /** Tells, and plots, a perplexity on the dev text after a step of training. */
  static void report(Log log, String unit, int step, String kind, double perplexity) {
    log.plot("Dev perplexity by " + unit, kind, step, perplexity);
    log.detail(
        unit
            + " "
            + step
            + ": dev perplexity "
            + Decimals.fixed(perplexity, 2)
            + " ("
            + kind
            + ")");
  }
}
