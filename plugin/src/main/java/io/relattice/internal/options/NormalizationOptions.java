package io.relattice.internal.options;

import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.internal.transform.MapWords;
import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.Spaces;
import io.relattice.io.Input;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Which spellings are the same word: where errors are counted, and for models. */
public final class NormalizationOptions {
  private static final Setting<Boolean> FOLD =
      Setting.flag("fold", "Ignore letter case and Unicode normalization.").inShortHelp();
  private static final Setting<Boolean> STRIP_PUNCTUATION =
      Setting.flag("strip-punctuation", "Ignore punctuation.").inShortHelp();
  private static final Setting<String> IGNORE_WORDS =
      Setting.text("ignore-words", "WORD", "Words that count on neither side, such as uh,um.")
          .commaSeparated();
  private static final Setting<Input> SPELLINGS =
      Setting.input(
          "spellings",
          "FILE",
          "On each line a word, and then the words that stand for it, if any.");
  public static final Setting<Boolean> CER =
      Setting.flag("cer", "Count characters, without the spaces between words.");

  public static final Section SECTION =
      Section.of("Normalization", FOLD, STRIP_PUNCTUATION, IGNORE_WORDS, SPELLINGS);

  private NormalizationOptions() {}

  public static Normalization of(Run run) {
    return run.once(Normalization.class, () -> read(run));
  }

  private static Normalization read(Run run) {
    Map<String, List<String>> spellings = new HashMap<>();
    for (Input file : run.all(SPELLINGS)) {
      run.read(file, MapWords::readTable)
          .forEach(
              (word, others) -> {
                List<String> line =
                    Spaces.split(word + " " + String.join(" ", others), run.words());
                if (!line.isEmpty()) {
                  spellings.put(line.get(0), line.subList(1, line.size()));
                }
              });
    }
    Set<String> ignored = new HashSet<>();
    for (String words : run.all(IGNORE_WORDS)) {
      ignored.addAll(Spaces.split(words, word -> false));
    }
    return new Normalization(
        run.get(FOLD), run.get(STRIP_PUNCTUATION), run.get(CER), ignored, spellings);
  }
}
