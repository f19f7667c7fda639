package io.relattice.internal.lm;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.error.RelatticeException;
import io.relattice.internal.automaton.FailureAutomaton;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.io.Failures;
import java.util.Arrays;

/** Writes a model in ARPA format, with each order sorted as the unigrams are. */
final class ArpaWriter {
  private final FailureAutomaton automaton;
  private final NgramHistories histories;
  private final ByteOutput output;
  private final byte[][] spellings;
  private byte[] prefix = new byte[0];
  // Histories are listed in the order of the n-grams that spell them, so one cursor finds them all.
  private int nextHistory = 1;

  private ArpaWriter(BackoffModel model, ByteOutput output) {
    this.output = output;
    automaton = model.automaton();
    histories = new NgramHistories(model);
    spellings = new byte[model.words().size()][];
    Arrays.setAll(spellings, wordId -> spelling(model.words().word(wordId)));
  }

  static void write(BackoffModel model, ByteOutput output) {
    new ArpaWriter(model, output).write();
  }

  private static byte[] spelling(String word) {
    if (word.isEmpty() || word.chars().anyMatch(letter -> letter <= ' ')) {
      throw new RelatticeException("ARPA format cannot hold the word " + Failures.quote(word));
    }
    return word.getBytes(UTF_8);
  }

  private void write() {
    output.println("\\data\\");
    for (int order = 1; order <= histories.order(); order++) {
      output.println("ngram " + order + "=" + histories.ngramCount(order));
    }
    for (int order = 1; order <= histories.order(); order++) {
      output.println("\n\\" + order + "-grams:");
      for (int history = histories.firstOfLength(order - 1);
          history < histories.firstOfLength(order);
          history++) {
        writeNgrams(history);
      }
    }
    output.println("\n\\end\\");
  }

  private void writeNgrams(int history) {
    int prefixLength = spell(history);
    long state = histories.state(history);
    for (long arc = state + 1, last = state + histories.arcCount(history); arc <= last; arc++) {
      int wordId = automaton.wordId(arc);
      printLog10(automaton.cost(arc));
      output.print('\t').writeBytes(prefix, 0, prefixLength).writeBytes(spellings[wordId]);
      if (nextHistory < histories.size()
          && histories.parent(nextHistory) == history
          && histories.lastWordId(nextHistory) == wordId) {
        output.print('\t');
        printLog10(histories.backoffCost(nextHistory++));
      }
      output.print('\n');
    }
  }

  /** Puts the history's words, each with a space after it, into the prefix; returns its length. */
  private int spell(int history) {
    if (history == 0) {
      return 0;
    }
    int start = spell(histories.parent(history));
    byte[] word = spellings[histories.lastWordId(history)];
    int end = start + word.length;
    if (end >= prefix.length) {
      prefix = Arrays.copyOf(prefix, 2 * end);
    }
    System.arraycopy(word, 0, prefix, start, word.length);
    prefix[end] = ' ';
    return end + 1;
  }

  private void printLog10(float cost) {
    output.print(
        cost == Float.POSITIVE_INFINITY || cost == NgramTable.NEVER
            ? -99f
            : (float) (cost / NgramTable.COST_PER_LOG10));
  }
}
