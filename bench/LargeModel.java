import io.relattice.internal.automaton.AutomatonBuilder;
import io.relattice.internal.automaton.FailureAutomaton;
import io.relattice.internal.files.OutputFile;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.lm.BackoffModel;
import io.relattice.internal.modelfile.ModelFileWriter;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.Vocabulary;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Writes {@code large.rlm}, a back-off bigram model of over 2 GiB whose costs follow a formula. With
 * it come {@code large.txt}, random sentences, and {@code large.costs}, their costs by the formula.
 *
 * <pre>
 * java -Xmx4g -cp plugin/target/relattice.jar bench/LargeModel.java OUT
 * </pre>
 */
final class LargeModel {
  private static final int WORDS = 22_000;
  private static final int SENTENCES = 10_000;
  private static final int SENTENCE_WORDS = 20;
  private static final float END_COST = 3;
  // The state of word w is w + 1.
  private static final int UNIGRAM_STATE = 0;

  public static void main(String[] arguments) {
    if (arguments.length != 1) {
      System.err.println("usage: LargeModel OUT");
      System.exit(2);
    }
    Path out = Path.of(arguments[0]);
    OutputFile.write(
        out.resolve("large.txt"),
        text -> OutputFile.write(out.resolve("large.costs"), costs -> writeSentences(text, costs)));
    OutputFile.write(out.resolve("large.rlm"), LargeModel::writeModel);
  }

  private static boolean hasBigram(int history, int word) {
    return (history + word) % 2 == 0;
  }

  // All costs are multiples of 1/64, so floats hold them and their sums exactly.
  private static float bigramCost(int history, int word) {
    return 8 + (31 * history + 17 * word) % 251 / 64f;
  }

  private static float unigramCost(int word) {
    return 9 + word % 127 / 64f;
  }

  private static float backoffCost(int history) {
    return history % 61 / 64f;
  }

  private static void writeSentences(ByteOutput text, ByteOutput costs) {
    SplittableRandom random = new SplittableRandom(1);
    for (int sentence = 0; sentence < SENTENCES; sentence++) {
      int[] words = random.ints(SENTENCE_WORDS, 0, WORDS).toArray();
      double cost = unigramCost(words[0]) + backoffCost(words[words.length - 1]) + END_COST;
      for (int i = 1; i < words.length; i++) {
        cost +=
            hasBigram(words[i - 1], words[i])
                ? bigramCost(words[i - 1], words[i])
                : backoffCost(words[i - 1]) + unigramCost(words[i]);
      }
      text.println(String.join(" ", Arrays.stream(words).mapToObj(word -> "w" + word).toList()));
      costs.println(Double.toString(cost));
    }
  }

  private static void writeModel(ByteOutput output) {
    FailureAutomaton automaton = build();
    ModelFileWriter.write(
        output,
        BackoffModel.KIND,
        file -> {
          // Order 2, no unknown word, not from an FST.
          file.section(BackoffModel.KIND, section -> section.writeInt(2).writeInt(-1).writeByte(0));
          automaton.write(file, "");
        });
  }

  private static FailureAutomaton build() {
    Vocabulary words = ModelWords.create();
    for (int word = 0; word < WORDS; word++) {
      words.add("w" + word);
    }
    int[] arcCounts = new int[WORDS + 1];
    Arrays.fill(arcCounts, WORDS / 2);
    arcCounts[UNIGRAM_STATE] = WORDS + 1;
    AutomatonBuilder builder = new AutomatonBuilder(words, arcCounts);
    builder.addArc(UNIGRAM_STATE, ModelWords.SENTENCE_END, UNIGRAM_STATE, END_COST);
    for (int history = 0; history < WORDS; history++) {
      builder.addArc(
          UNIGRAM_STATE, ModelWords.FIRST_WORD + history, history + 1, unigramCost(history));
      builder.setFailure(history + 1, UNIGRAM_STATE, backoffCost(history));
      for (int word = 0; word < WORDS; word++) {
        if (hasBigram(history, word)) {
          builder.addArc(
              history + 1, ModelWords.FIRST_WORD + word, word + 1, bigramCost(history, word));
        }
      }
    }
    return builder.build(UNIGRAM_STATE);
  }
}
