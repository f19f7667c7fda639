package io.relattice.internal.options;

import io.relattice.error.RelatticeException;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.internal.words.ModelWords;
import io.relattice.io.Input;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.SentenceModel;
import java.util.Optional;

/** The text that a language model is trained on. */
public final class TextOptions {
  public static final Setting<Input> TEXT =
      Setting.input("text", "TEXT", "Training text: one sentence on each line, or transcripts.")
          .required();
  private static final Setting<Input> DEV_TEXT =
      Setting.input("dev-text", "TEXT", "Held-out text.").inShortHelp();
  public static final Section SECTION =
      Section.of("Data", TEXT, DEV_TEXT, ReferenceOptions.NO_IDS).and(NormalizationOptions.SECTION);

  private TextOptions() {}

  /** The training sentences, whose words are added to {@code words}. */
  public static int[][] read(Run run, Vocabulary words) {
    return ReferenceOptions.text(run, run.get(TEXT)).read(words::add);
  }

  /** The same, for a model that cannot do without words. */
  public static int[][] readWithWords(Run run, Vocabulary words) {
    int[][] sentences = read(run, words);
    if (words.size() == ModelWords.FIRST_WORD) {
      throw new RelatticeException(run.get(TEXT) + ": has only empty sentences; expected words");
    }
    return sentences;
  }

  /**
   * The held-out sentences, with {@link SentenceModel#UNKNOWN_WORD} for what {@code words} lacks.
   */
  public static Optional<int[][]> readDev(Run run, Vocabulary words) {
    if (!run.has(DEV_TEXT)) {
      return Optional.empty();
    }
    return Optional.of(
        ReferenceOptions.text(run, run.get(DEV_TEXT)).read(word -> ModelWords.wordId(words, word)));
  }
}
