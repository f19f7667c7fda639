package io.relattice.internal.names;

import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.Spaces;
import java.util.ArrayList;
import java.util.List;

/**
 * A name or a phrase of a list.
 *
 * @param tokens as they are listed
 * @param words its {@linkplain Normalization#LOOSE loose} words
 * @param isSurname whether it is only the last word of a person's listed name
 */
record ListedName(List<String> tokens, List<String> words, String sounds, boolean isSurname) {
  /** Parts a name from how it sounds, as in {@code Siobhan = shivawn}. */
  private static final String SOUNDS_LIKE = "=";

  /**
   * The name of a line, once for each way in which it sounds, and a person's surname. None if it
   * has no word.
   */
  static List<ListedName> of(String line, Pronunciations lexicon) {
    List<String> fields = Spaces.split(line, word -> false);
    int mark = fields.indexOf(SOUNDS_LIKE);
    List<String> tokens = mark < 0 ? fields : fields.subList(0, mark);
    List<String> words = wordsOf(tokens);
    List<ListedName> names = new ArrayList<>(2);
    if (words.isEmpty()) {
      return names;
    }
    names.add(new ListedName(tokens, words, lexicon.soundsOf(words), false));
    if (mark >= 0 && mark + 1 < fields.size()) {
      names.add(
          new ListedName(
              tokens,
              words,
              lexicon.soundsOf(wordsOf(fields.subList(mark + 1, fields.size()))),
              false));
    }
    if (tokens.size() > 1
        && tokens.size() <= 3
        && isPerson(words)
        && WordRanks.rarity(words.get(words.size() - 1)) > 8) {
      List<String> last = tokens.subList(tokens.size() - 1, tokens.size());
      names.add(new ListedName(last, wordsOf(last), lexicon.soundsOf(wordsOf(last)), true));
    }
    names.removeIf(name -> name.sounds.isEmpty());
    return names;
  }

  static List<String> wordsOf(List<String> tokens) {
    List<String> words = new ArrayList<>(tokens.size());
    tokens.forEach(token -> words.addAll(Normalization.LOOSE.words(token)));
    return words;
  }

  /** Its first word is a known first name, or none of its words is a common one. */
  private static boolean isPerson(List<String> words) {
    return WordRanks.isFirstName(words.get(0))
        || words.stream().allMatch(word -> WordRanks.rarity(word) > 9);
  }
}
