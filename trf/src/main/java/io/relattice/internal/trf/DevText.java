package io.relattice.internal.trf;

import io.relattice.internal.field.Field;
import io.relattice.internal.field.Normalizers;
import io.relattice.internal.text.Corpus;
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
    return Math.exp((cost - potential) / Corpus.tokenCount(sentences));
  }
}
