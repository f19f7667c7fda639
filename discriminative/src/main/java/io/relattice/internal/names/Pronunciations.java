package io.relattice.internal.names;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.log.Failures;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.words.Folding;
import io.relattice.internal.words.Normalization;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * How words sound: as a lexicon says, else as they are {@linkplain Spellings spelled}. Immutable.
 */
public final class Pronunciations {
  public static final Pronunciations NONE = new Pronunciations(Map.of());

  private final Map<String, String> sounds;

  private Pronunciations(Map<String, String> sounds) {
    this.sounds = sounds;
  }

  /**
   * Reads CMUdict, or Kaldi's {@code lexicon.txt} or {@code lexiconp.txt}. A word's first
   * pronunciation counts.
   */
  public static Pronunciations read(ByteInput input) {
    Map<String, String> sounds = new HashMap<>();
    Map<String, String> ofPhones = new HashMap<>();
    for (LineReader line = new LineReader(input); line.nextNonBlank(); ) {
      if (line.field(0).startsWith(";;")) {
        continue;
      } else if (line.fieldCount() < 2) {
        throw line.error("expected a word and its phones, found " + Failures.quote(line.line()));
      }
      StringBuilder own = new StringBuilder();
      line.fields(1).stream()
          .takeWhile(field -> !field.equals("#"))
          .filter(
              field -> !Character.isDigit(field.charAt(0)) || Double.isNaN(Decimals.parse(field)))
          .forEach(
              phone -> Spellings.append(ofPhones.computeIfAbsent(phone, Spellings::ofPhone), own));
      String word = line.field(0);
      if (!own.isEmpty()) {
        sounds.putIfAbsent(
            Folding.fold(
                word.endsWith(")") && word.indexOf('(') > 0
                    ? word.substring(0, word.indexOf('('))
                    : word),
            own.toString());
      }
    }
    return new Pronunciations(sounds);
  }

  /** The sounds of some {@linkplain Normalization#LOOSE loose} words in a row. */
  String soundsOf(List<String> words) {
    StringBuilder all = new StringBuilder();
    for (String word : words) {
      String listed = sounds.get(word);
      Spellings.append(listed != null ? listed : Spellings.of(word), all);
    }
    return all.toString();
  }
}
