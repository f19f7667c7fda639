package io.relattice.internal.lm;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.error.RelatticeException;
import io.relattice.internal.automaton.FailureAutomaton;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.io.Failures;
import io.relattice.internal.parallel.OrderedPipeline;
import io.relattice.internal.parallel.Source;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Writes a model in ARPA format, with each order sorted as the unigrams are. */
final class ArpaWriter {
  private static final int HISTORIES_PER_TASK = 1 << 10;

  private final FailureAutomaton automaton;
  private final NgramHistories histories;
  private final byte[][] spellings;

  private ArpaWriter(BackoffModel model) {
    automaton = model.automaton();
    histories = new NgramHistories(model);
    spellings = new byte[model.words().size()][];
    Arrays.setAll(spellings, wordId -> spelling(model.words().word(wordId)));
  }

  static void write(BackoffModel model, int threads, ByteOutput output) {
    new ArpaWriter(model).write(threads, output);
  }

  private static byte[] spelling(String word) {
    if (word.isEmpty() || word.chars().anyMatch(letter -> letter <= ' ')) {
      throw new RelatticeException("ARPA format cannot hold the word " + Failures.quote(word));
    }
    return word.getBytes(UTF_8);
  }

  private void write(int threads, ByteOutput output) {
    output.println("\\data\\");
    for (int order = 1; order <= histories.order(); order++) {
      output.println("ngram " + order + "=" + histories.ngramCount(order));
    }
    for (int order = 1; order <= histories.order(); order++) {
      output.println("\n\\" + order + "-grams:");
      int end = histories.firstOfLength(order);
      List<Integer> firsts =
          IntStream.iterate(
                  histories.firstOfLength(order - 1),
                  first -> first < end,
                  first -> first + HISTORIES_PER_TASK)
              .boxed()
              .toList();
      OrderedPipeline.run(Source.of(firsts), threads, () -> new Lines(end), output::writeBytes);
    }
    output.println("\n\\end\\");
  }

  /** Prints the n-grams of a run of histories, given the first. */
  private final class Lines implements Function<Integer, byte[]> {
    private final int end;
    private final ByteOutput text = new ByteOutput();
    private byte[] prefix = {};
    // Histories are listed in the order of the n-grams that spell them, so a cursor finds them all.
    private int child;

    Lines(int end) {
      this.end = end;
    }

    @Override
    public byte[] apply(Integer first) {
      text.reset();
      child = histories.firstChild(first);
      for (int history = first; history < Math.min(end, first + HISTORIES_PER_TASK); history++) {
        printNgrams(history);
      }
      return text.toByteArray();
    }

    private void printNgrams(int history) {
      int prefixLength = spell(history);
      long state = histories.state(history);
      for (long arc = state + 1, last = state + histories.arcCount(history); arc <= last; arc++) {
        int wordId = automaton.wordId(arc);
        printLog10(automaton.cost(arc));
        text.print('\t').writeBytes(prefix, 0, prefixLength).writeBytes(spellings[wordId]);
        if (child < histories.size()
            && histories.parent(child) == history
            && histories.lastWordId(child) == wordId) {
          text.print('\t');
          printLog10(histories.backoffCost(child++));
        }
        text.print('\n');
      }
    }

    /**
     * Puts the history's words, each with a space after it, into the prefix; returns its length.
     */
    private int spell(int history) {
      if (history == 0) {
        return 0;
      }
      int start = spell(histories.parent(history));
      byte[] word = spellings[histories.lastWordId(history)];
      int space = start + word.length;
      if (space >= prefix.length) {
        prefix = Arrays.copyOf(prefix, 2 * space);
      }
      System.arraycopy(word, 0, prefix, start, word.length);
      prefix[space] = ' ';
      return space + 1;
    }

    private void printLog10(float cost) {
      text.print(
          cost == Float.POSITIVE_INFINITY || cost == NgramTable.NEVER
              ? -99f
              : (float) (cost / NgramTable.COST_PER_LOG10));
    }
  }
}
