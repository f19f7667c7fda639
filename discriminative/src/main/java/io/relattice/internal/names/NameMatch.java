package io.relattice.internal.names;

import io.relattice.internal.align.ErrorCounts;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A name that may have been said where some tokens were heard.
 *
 * @param ending that of the last token, if the name is to keep it
 * @param features by the index of each {@link MatchFeature}
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record NameMatch(List<HeardToken> heard, ListedName name, String ending, double[] features) {
  // Rarities, as the logarithms of ranks.
  private static final double COMMON_RARITY = 4.5;
  private static final double LEAST_NEW_RARITY = 6.5;
  private static final double LEAST_REPLACED_RARITY = 7;
  private static final double RARE = 8;

  /** A shorter list does not make each of its names any likelier. */
  private static final int LEAST_LIST = 50;

  private static final int TELLING_LETTERS = 4;
  private static final double USUAL_CONFIDENCE = 0.8;

  /** A word of another language counts as rare, but as no misspelling. */
  private static final double FOREIGN_RARITY = 9.5;

  /** What a match depends on beside its own words. */
  record Surroundings(int listSize, HeardRecording recording, boolean startsSentence) {}

  /**
   * Empty if the name has all the heard words, if they have all of its, or if one everyday word
   * would go or come.
   */
  static Optional<NameMatch> of(
      List<HeardToken> heard, ListedName name, String ending, float distance, Surroundings around) {
    double[] features = new double[MatchFeature.values().length];
    StringBuilder going = new StringBuilder();
    Set<String> shared = new HashSet<>();
    String rarestWord = "";

    double rarest = 0;
    double sum = 0;
    int count = 0;
    for (int place = 0; place < heard.size(); place++) {
      HeardToken token = heard.get(place);
      boolean isLast = place + 1 == heard.size();
      for (int i = 0; i < token.words().size(); i++) {
        String word = token.words().get(i);
        word =
            isLast && i + 1 == token.words().size()
                ? word.substring(0, Math.max(0, word.length() - ending.length()))
                : word;
        double rarity =
            around.recording.isEnglish()
                ? token.rarities()[i]
                : Math.min(FOREIGN_RARITY, 1.5 * word.length());
        if (name.words().contains(word) && shared.add(word)) {
          features[MatchFeature.SHARED.index()] += rarity;
          continue;
        }
        going.append(word);
        rarestWord = rarity > rarest ? word : rarestWord;
        boolean isEdge = (place == 0 || isLast) && heard.size() > 1 && rarity < COMMON_RARITY;
        features[MatchFeature.COMMON_EDGE.index()] =
            isEdge ? 1 : features[MatchFeature.COMMON_EDGE.index()];

        rarest = Math.max(rarest, rarity);
        sum += rarity;
        count++;
        boolean hasCapital =
            (place > 0 || !around.startsSentence)
                && token.text().codePoints().anyMatch(Character::isUpperCase)
                && token.text().codePoints().anyMatch(Character::isLowerCase);
        features[MatchFeature.CAPITAL.index()] =
            hasCapital ? 1 : features[MatchFeature.CAPITAL.index()];
        double doubt = Double.isNaN(token.confidence()) ? 0 : USUAL_CONFIDENCE - token.confidence();
        features[MatchFeature.DOUBT.index()] =
            count == 1 ? doubt : Math.max(doubt, features[MatchFeature.DOUBT.index()]);
      }
    }
    List<String> coming = name.words().stream().filter(word -> !shared.contains(word)).toList();
    String newWord = coming.stream().max(Comparator.comparingDouble(WordRanks::rarity)).orElse("");
    if (count == 0 || coming.isEmpty()) {
      return Optional.empty();
    }
    boolean isEveryday =
        WordRanks.rarity(newWord) < LEAST_NEW_RARITY
            || (count == 1 && rarest < LEAST_REPLACED_RARITY);
    if (isEveryday && shared.isEmpty() && around.recording.isEnglish()) {
      return Optional.empty();
    }
    String old = going.toString().replace("'", "");
    String spelled = String.join("", coming).replace("'", "").replace("&", "and");
    int longer = Math.max(old.length(), spelled.length());
    int same = sameStart(old, spelled);
    features[MatchFeature.BIAS.index()] = 1;
    features[MatchFeature.LIST_SIZE.index()] = Math.log(Math.max(LEAST_LIST, around.listSize));
    features[MatchFeature.DISTANCE.index()] = distance;
    features[MatchFeature.RELATIVE_DISTANCE.index()] = 5.0 * distance / name.sounds().length();
    features[MatchFeature.SPELLING.index()] =
        (double) ErrorCounts.of(old.chars().toArray(), spelled.chars().toArray()).errors()
            / Math.max(1, longer);
    features[MatchFeature.LENGTH.index()] = Math.log(name.sounds().length());
    features[MatchFeature.RAREST.index()] = rarest;
    features[MatchFeature.OTHERS.index()] = sum - rarest;
    features[MatchFeature.OTHER_COUNT.index()] = count - 1;
    features[MatchFeature.UNKNOWN.index()] = rarest >= WordRanks.UNKNOWN ? 1 : 0;
    features[MatchFeature.NEW_WORD.index()] = WordRanks.rarity(newWord);
    features[MatchFeature.SAME_LETTERS.index()] =
        old.equals(spelled) && count > coming.size() ? 1 : 0;

    features[MatchFeature.REPEATED.index()] =
        rarest > RARE ? Math.log(Math.max(1, around.recording.count(rarestWord))) : 0;
    features[MatchFeature.SEEN.index()] =
        WordRanks.rarity(newWord) > RARE && around.recording.count(newWord) > 0 ? 1 : 0;
    features[MatchFeature.SEEN_IN_LONG.index()] =
        features[MatchFeature.SEEN.index()] * Math.log(Math.max(1, around.recording.wordCount()));
    features[MatchFeature.RAREST_OF_SEVERAL.index()] = count > 1 ? rarest : 0;
    features[MatchFeature.DISTANCE_OF_SEVERAL.index()] = (count - 1) * distance;
    features[MatchFeature.ANY_SHARED.index()] = shared.isEmpty() ? 0 : 1;
    features[MatchFeature.SAME_START.index()] = Math.min(TELLING_LETTERS, same);
    features[MatchFeature.SAME_END.index()] =
        Math.min(
            TELLING_LETTERS,
            sameStart(new StringBuilder(old).reverse(), new StringBuilder(spelled).reverse()));
    features[MatchFeature.COMMON_EDGE.index()] *= 1 - features[MatchFeature.SAME_LETTERS.index()];
    features[MatchFeature.SURNAME.index()] = name.isSurname() ? 1 : 0;
    features[MatchFeature.ENDING.index()] = ending.isEmpty() ? 0 : 1;
    features[MatchFeature.PREFIX.index()] =
        same == Math.min(old.length(), spelled.length()) ? 1 : 0;
    return Optional.of(new NameMatch(heard, name, ending, features));
  }

  private static int sameStart(CharSequence one, CharSequence other) {
    int same = 0;
    while (same < Math.min(one.length(), other.length())
        && one.charAt(same) == other.charAt(same)) {
      same++;
    }
    return same;
  }

  List<String> source() {
    return heard.stream().map(HeardToken::text).toList();
  }
}
