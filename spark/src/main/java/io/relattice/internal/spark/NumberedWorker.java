package io.relattice.internal.spark;

import io.relattice.error.RelatticeException;
import io.relattice.internal.log.Failures;
import io.relattice.internal.references.References;
import io.relattice.internal.references.Transcripts;
import io.relattice.lattice.Vocabulary;
import java.io.Serializable;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A worker that has the driver's ids for the words of the lattices and of the references. */
final class NumberedWorker implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Worker worker;
  private final String[] latticeWords;
  private final String[] referenceWords;
  private transient @Nullable Vocabulary referenceVocabulary;

  NumberedWorker(Worker worker, Vocabulary latticeWords, Vocabulary referenceWords) {
    this.worker = worker;
    this.latticeWords = spell(latticeWords);
    this.referenceWords = spell(referenceWords);
  }

  Worker worker() {
    number();
    return worker;
  }

  /** References in the driver's ids. */
  References references(Map<String, int[]> byUtterance) {
    return worker().inputs().references(new Transcripts("references", number(), byUtterance));
  }

  private synchronized Vocabulary number() {
    if (referenceVocabulary == null) {
      fill(worker.inputs().run().words(), latticeWords);
      referenceVocabulary = fill(new Vocabulary(), referenceWords);
    }
    return referenceVocabulary;
  }

  private static String[] spell(Vocabulary words) {
    return IntStream.range(0, words.size()).mapToObj(words::word).toArray(String[]::new);
  }

  private static Vocabulary fill(Vocabulary words, String[] spellings) {
    for (int wordId = Vocabulary.EPSILON + 1; wordId < spellings.length; wordId++) {
      if (words.add(spellings[wordId]) != wordId) {
        throw new RelatticeException(
            "an executor's --words file differs from the driver's, at "
                + Failures.quote(spellings[wordId]));
      }
    }
    return words;
  }
}
