package io.relattice.internal.lm;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.error.RelatticeException;
import io.relattice.internal.automaton.FailureAutomaton;
import io.relattice.internal.capability.ExportOptions;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Failures;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Progress;
import io.relattice.internal.parallel.OrderedPipeline;
import it.unimi.dsi.fastutil.bytes.ByteArrays;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes a model in ARPA format, with each order sorted as the unigrams are. */
final class ArpaWriter {
  private static final int NGRAMS_PER_TASK = 1 << 12;

  private final FailureAutomaton automaton;
  private final NgramTree tree;
  // All words in UTF-8, each with a space after it.
  private final byte[] spellings;
  private final int[] spellingStarts;

  /** The states of some histories of one length, and their words one after the other. */
  private record Task(LongArrayList states, IntArrayList wordIds) {}

  private ArpaWriter(BackoffModel model, Log log) {
    automaton = model.automaton();
    tree = new NgramTree(model, log);
    spellingStarts = new int[model.words().size() + 1];
    ByteOutput text = new ByteOutput();
    for (int wordId = 0; wordId < model.words().size(); wordId++) {
      text.writeBytes(spelling(model.words().word(wordId))).print(' ');
      spellingStarts[wordId + 1] = (int) text.offset();
    }
    spellings = text.toByteArray();
  }

  static void write(BackoffModel model, ExportOptions options, ByteOutput output) {
    new ArpaWriter(model, options.log()).write(options, output);
  }

  private static byte[] spelling(String word) {
    byte[] utf8 = word.getBytes(UTF_8);
    boolean writable = utf8.length > 0;
    for (byte letter : utf8) {
      writable &= " \t\r\n\0".indexOf(letter) < 0;
    }
    if (!writable) {
      throw new RelatticeException("ARPA format cannot hold the word " + Failures.quote(word));
    }
    return utf8;
  }

  private void write(ExportOptions options, ByteOutput output) {
    Progress progress = new Progress(options.log(), "writing n-grams", automaton.arcCount());
    output.println("\\data\\");
    for (int order = 1; order <= tree.order(); order++) {
      output.println("ngram " + order + "=" + tree.ngramCount(order));
    }
    for (int order = 1; order <= tree.order(); order++) {
      output.println("\n\\" + order + "-grams:");
      int length = order - 1;
      NgramTree.Histories histories = tree.histories(length);
      OrderedPipeline.run(
          () -> nextTask(histories, length, progress),
          options.threads(),
          () -> new Lines(length),
          output::writeBytes);
    }
    output.println("\n\\end\\");
  }

  private @Nullable Task nextTask(NgramTree.Histories histories, int length, Progress progress) {
    Task task =
        new Task(new LongArrayList(NGRAMS_PER_TASK), new IntArrayList(NGRAMS_PER_TASK * length));
    int ngrams = 0;
    while (ngrams < NGRAMS_PER_TASK && histories.next()) {
      task.states.add(histories.state());
      for (int position = 0; position < length; position++) {
        task.wordIds.add(histories.wordId(position));
      }
      ngrams += automaton.arcCount(histories.state());
    }
    progress.advance(ngrams);
    return task.states.isEmpty() ? null : task;
  }

  /** Prints the n-grams of histories of one length. */
  private final class Lines implements Function<Task, byte[]> {
    private final int length;
    private final ByteOutput text = new ByteOutput();
    // A tab, then the history's words with a space after each.
    private byte[] prefix = {'\t'};

    Lines(int length) {
      this.length = length;
    }

    @Override
    public byte[] apply(Task task) {
      text.reset();
      for (int history = 0; history < task.states.size(); history++) {
        printNgrams(task.states.getLong(history), spell(task.wordIds, history * length));
      }
      return text.toByteArray();
    }

    private void printNgrams(long state, int prefixLength) {
      for (long arc = state + 1, last = state + automaton.arcCount(state); arc <= last; arc++) {
        int wordId = automaton.wordId(arc);
        int start = spellingStarts[wordId];
        printLog10(automaton.cost(arc));
        text.writeBytes(prefix, 0, prefixLength)
            .writeBytes(spellings, start, spellingStarts[wordId + 1] - start - 1);
        if (tree.isHistory(arc)) {
          text.print('\t');
          printLog10(automaton.failureCost(automaton.target(arc)));
        }
        text.print('\n');
      }
    }

    /** Fills the prefix, and returns its length. */
    private int spell(IntArrayList wordIds, int first) {
      int end = 1;
      for (int i = first; i < first + length; i++) {
        int start = spellingStarts[wordIds.getInt(i)];
        int bytes = spellingStarts[wordIds.getInt(i) + 1] - start;
        prefix = ByteArrays.grow(prefix, end + bytes);
        System.arraycopy(spellings, start, prefix, end, bytes);
        end += bytes;
      }
      return end;
    }

    private void printLog10(float cost) {
      text.print(
          cost == Float.POSITIVE_INFINITY || cost == NgramTable.NEVER
              ? -99f
              : (float) (cost / NgramTable.COST_PER_LOG10));
    }
  }
}
