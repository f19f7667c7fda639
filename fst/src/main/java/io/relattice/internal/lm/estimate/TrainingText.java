package io.relattice.internal.lm.estimate;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.log.Failures;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Tally;
import io.relattice.internal.words.ModelWords;
import io.relattice.internal.words.Sentences;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.regex.Pattern;

/**
 * Decides a model's words and counts a text in them. The words always include an unknown one, which
 * stands for those that are too rare or outside a fixed vocabulary.
 */
public final class TrainingText {
  private static final Pattern DISAMBIGUATION = Pattern.compile("#\\d+");

  private final int order;
  private final int wordCutoff;
  private final Vocabulary words = ModelWords.create();
  private boolean fixed;

  /** Words that occur at most {@code wordCutoff} times are counted as the unknown word. */
  public TrainingText(int order, int wordCutoff) {
    this.order = order;
    this.wordCutoff = wordCutoff;
  }

  /** Reads a word from each line. In a symbol table, the ids and Kaldi's {@code #0} are ignored. */
  public void fixVocabulary(ByteInput input) {
    LineReader line = LineReader.keepingControls(input);
    while (line.nextNonBlank()) {
      if (line.fieldCount() > 2 || (line.fieldCount() == 2 && line.naturalOrMinusOne(1) < 0)) {
        throw line.error(
            "expected one word, or a word and its id, found " + Failures.quote(line.line()));
      } else if (line.fieldCount() == 1 || !DISAMBIGUATION.matcher(line.field(0)).matches()) {
        ModelWords.add(words, line.field(0));
      }
    }
    if (words.size() == ModelWords.FIRST_WORD) {
      throw new RelatticeException(input.name() + ": has no words; expected one on each line");
    }
    fixed = true;
  }

  /** The model's words, which are complete once the text is counted. */
  public Vocabulary words() {
    return words;
  }

  public NgramCounts count(Sentences text, Log log) {
    NgramCounts counts = new NgramCounts(order);
    try {
      // Where every word stays, a second vocabulary would only take memory.
      Vocabulary spelled = fixed || wordCutoff > 0 ? ModelWords.create() : words;
      LongArrayList occurrences = read(text, spelled, counts);
      counts.renumber(chooseWords(spelled, occurrences, log));
      return counts;
    } catch (RuntimeException | Error e) {
      counts.close();
      throw e;
    }
  }

  /** Returns how often each word occurs. */
  private static LongArrayList read(Sentences text, Vocabulary spelled, NgramCounts counts) {
    LongArrayList occurrences = new LongArrayList();
    text.forEach(
        spelled::add,
        sentence -> {
          while (occurrences.size() < spelled.size()) {
            occurrences.add(0);
          }
          for (int wordId : sentence) {
            occurrences.elements()[wordId]++;
          }
          counts.add(sentence);
        });
    if (counts.tokens() == 0) {
      throw text.noText();
    }
    return occurrences;
  }

  private int[] chooseWords(Vocabulary spelled, LongArrayList occurrences, Log log) {
    int[] modelIds = new int[occurrences.size()];
    for (int wordId = ModelWords.FIRST_WORD; wordId < modelIds.length; wordId++) {
      String word = spelled.word(wordId);
      modelIds[wordId] =
          occurrences.getLong(wordId) <= wordCutoff
              ? Vocabulary.ABSENT
              : fixed ? words.idOf(word) : words.add(word);
    }
    int unknownWordId = ModelWords.unknownWordId(words);
    if (unknownWordId == Vocabulary.ABSENT) {
      unknownWordId = words.add("<unk>");
    }
    Tally replaced = new Tally();
    for (int wordId = ModelWords.FIRST_WORD; wordId < modelIds.length; wordId++) {
      if (modelIds[wordId] == Vocabulary.ABSENT) {
        modelIds[wordId] = unknownWordId;
        replaced.add(spelled.word(wordId));
      }
    }
    replaced.warn(log, "distinct word", "counted as " + words.word(unknownWordId));
    return modelIds;
  }
}
