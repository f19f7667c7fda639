package io.relattice.internal.words;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.SentenceModel;

/** The vocabulary of one of our own models: epsilon, the two sentence marks, then the words. */
public final class ModelWords {
  public static final int SENTENCE_START = 1;
  public static final int SENTENCE_END = 2;
  public static final int FIRST_WORD = 3;

  private ModelWords() {}

  /** A vocabulary that holds just the reserved ids. */
  public static Vocabulary create() {
    return withMarks(new Vocabulary());
  }

  private static Vocabulary withMarks(Vocabulary words) {
    words.add("<s>");
    words.add("</s>");
    return words;
  }

  /** Adds a word of a model file, where the sentence marks may be in capitals. */
  public static int add(Vocabulary words, String word) {
    return switch (word) {
      case "<S>" -> SENTENCE_START;
      case "</S>" -> SENTENCE_END;
      default -> words.add(word);
    };
  }

  /** What {@link SentenceModel#wordId} should return: reserved names are no words. */
  public static int wordId(Vocabulary words, String word) {
    int wordId = words.idOf(word);
    return wordId >= FIRST_WORD ? wordId : SentenceModel.UNKNOWN_WORD;
  }

  /** The id of {@code <unk>} in any letter case, or {@link Vocabulary#ABSENT}. */
  public static int unknownWordId(Vocabulary words) {
    int wordId = words.idOf("<unk>");
    for (int other = FIRST_WORD; wordId == Vocabulary.ABSENT && other < words.size(); other++) {
      if (words.word(other).equalsIgnoreCase("<unk>")) {
        wordId = other;
      }
    }
    return wordId;
  }

  /** Writes the number of words after the reserved ones, then each as a string. */
  public static void write(Vocabulary words, ByteOutput output) {
    int size = words.size();
    output.writeInt(size - FIRST_WORD);
    for (int wordId = FIRST_WORD; wordId < size; wordId++) {
      output.writeString(words.word(wordId));
    }
  }

  public static Vocabulary read(ByteInput input) {
    int count = input.readCount("words", Integer.MAX_VALUE - FIRST_WORD);
    // A false count must not exhaust the heap.
    Vocabulary words = withMarks(Vocabulary.withRoomFor(Math.min(count, 1 << 20) + FIRST_WORD));
    for (int i = 0; i < count; i++) {
      if (words.add(input.readString()) != FIRST_WORD + i) {
        throw input.error("the file is corrupt: it lists a word twice");
      }
    }
    return words;
  }
}
