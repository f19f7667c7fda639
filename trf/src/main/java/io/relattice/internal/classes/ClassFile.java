package io.relattice.internal.classes;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.log.Failures;
import io.relattice.internal.log.Log;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.SentenceModel;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Word classes as text: a word and the name of its class on each line, as mkcls writes them. */
public final class ClassFile {
  private static final int UNLISTED = Integer.MAX_VALUE;

  private ClassFile() {}

  /** Writes class after class, with a tab between a word and the number of its class. */
  public static void write(WordClasses classes, Vocabulary words, ByteOutput output) {
    IntStream.range(ModelWords.FIRST_WORD, words.size())
        .boxed()
        .sorted(Comparator.comparingInt(classes::classOf))
        .forEach(
            wordId ->
                output
                    .print(words.word(wordId))
                    .print('\t')
                    .print(classes.classOf(wordId))
                    .print('\n'));
  }

  /**
   * Reads the classes of {@code words}; the file's other words are ignored. Words that the file
   * lacks form one more class, with a warning.
   */
  public static WordClasses read(ByteInput input, Vocabulary words, Log log) {
    int[] labels = new int[words.size()];
    Arrays.fill(labels, UNLISTED);
    Map<String, Integer> labelsByName = new HashMap<>();
    LineReader line = new LineReader(input);
    while (line.nextNonBlank()) {
      if (line.fieldCount() != 2) {
        throw line.error("expected a word and its class, found " + Failures.quote(line.line()));
      }
      int wordId = ModelWords.wordId(words, line.field(0));
      if (wordId != SentenceModel.UNKNOWN_WORD) {
        int label = labelsByName.computeIfAbsent(line.field(1), name -> labelsByName.size());
        if (labels[wordId] != UNLISTED && labels[wordId] != label) {
          throw line.error(
              Failures.quote(line.field(0))
                  + " is already in another class; give each word one class");
        }
        labels[wordId] = label;
      }
    }
    if (labelsByName.isEmpty()) {
      throw new RelatticeException(
          input.name()
              + ": lists no word of the text; expected a word and then its class on each line");
    }
    warnOfUnlisted(labels, words, input.name(), log);
    return WordClasses.of(labels);
  }

  private static void warnOfUnlisted(int[] labels, Vocabulary words, String file, Log log) {
    int[] unlisted =
        IntStream.range(ModelWords.FIRST_WORD, labels.length)
            .filter(wordId -> labels[wordId] == UNLISTED)
            .toArray();
    if (unlisted.length > 0) {
      log.warn(
          file
              + ": lacks "
              + unlisted.length
              + " of the model's words, such as "
              + Failures.quote(words.word(unlisted[0]))
              + "; they form one more class");
    }
  }
}
