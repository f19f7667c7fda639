package io.relattice.internal.names;

import io.relattice.internal.align.Letters;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Measures the {@link MatchFeature}s of one match. */
final class MatchMeter {
  // Rarities, as the logarithms of ranks.
  private static final double COMMON_RARITY = 4.5;
  private static final double LEAST_NEW_RARITY = 6.5;
  private static final double LEAST_REPLACED_RARITY = 7;
  private static final double UNCOMMON = 7.5;
  private static final double RARE = 8;

  /** A shorter list does not make each of its names any likelier. */
  private static final int LEAST_LIST = 50;

  private static final double SHORT_LIST = 100;
  private static final int TELLING_LETTERS = 4;
  private static final double USUAL_CONFIDENCE = 0.8;

  /** A word of another language counts as rare, but as no misspelling. */
  private static final double FOREIGN_RARITY = 9.5;

  /** What a match depends on beside its own words. */
  record Surroundings(int listSize, HeardRecording recording, boolean startsSentence) {}

  private final List<HeardToken> heard;
  private final ListedName name;
  private final Surroundings around;
  private final HeardRecording recording;
  private final double[] features = new double[MatchFeature.COUNT];

  // The words that would go, and those of the name that were heard right.
  private final StringBuilder going = new StringBuilder();
  private final List<String> shared = new ArrayList<>(0);
  private String rarestWord = "";
  private double rarest;
  private int count;

  private MatchMeter(List<HeardToken> heard, ListedName name, Surroundings around) {
    this.heard = heard;
    this.name = name;
    this.around = around;
    recording = around.recording;
  }

  /**
   * Empty if the name has all the heard words, if they have all of its, or if one everyday word
   * would go or come.
   */
  static Optional<NameMatch> match(
      List<HeardToken> heard, ListedName name, String ending, float distance, Surroundings around) {
    MatchMeter meter = new MatchMeter(heard, name, around);
    meter.measureHeard(ending);
    return meter.measureName(distance)
        ? Optional.of(new NameMatch(heard, name, ending, meter.features))
        : Optional.empty();
  }

  private void measureHeard(String ending) {
    set(MatchFeature.ENDING, !ending.isEmpty());
    for (int place = 0; place < heard.size(); place++) {
      HeardToken token = heard.get(place);
      for (int i = 0; i < token.words().size(); i++) {
        String word = token.words().get(i);
        if (place + 1 == heard.size() && i + 1 == token.words().size()) {
          word = word.substring(0, Math.max(0, word.length() - ending.length()));
        }
        double rarity =
            recording.isEnglish()
                ? token.rarities()[i]
                : Math.min(FOREIGN_RARITY, 1.5 * word.length());
        if (name.words().contains(word) && !shared.contains(word)) {
          shared.add(word);
          set(MatchFeature.SHARED, get(MatchFeature.SHARED) + rarity);
        } else {
          addGoing(word, rarity, place);
        }
      }
    }
  }

  private void addGoing(String word, double rarity, int place) {
    HeardToken token = heard.get(place);
    going.append(word);
    rarestWord = rarity > rarest ? word : rarestWord;
    set(MatchFeature.OTHERS, get(MatchFeature.OTHERS) + Math.min(rarest, rarity));
    rarest = Math.max(rarest, rarity);
    if ((place == 0 || place + 1 == heard.size()) && heard.size() > 1 && rarity < COMMON_RARITY) {
      set(MatchFeature.COMMON_EDGE, 1);
    }
    if ((place > 0 || !around.startsSentence) && token.hasBothCases()) {
      set(MatchFeature.CAPITAL, 1);
    }
    double doubt = Double.isNaN(token.confidence()) ? 0 : USUAL_CONFIDENCE - token.confidence();
    set(MatchFeature.DOUBT, ++count == 1 ? doubt : Math.max(doubt, get(MatchFeature.DOUBT)));
  }

  private boolean measureName(float distance) {
    StringBuilder coming = new StringBuilder();
    int comingCount = 0;
    String newWord = "";
    double newRarity = -1;
    for (String word : name.words()) {
      if (!shared.contains(word)) {
        double rarity = WordRanks.rarity(word);
        newWord = rarity > newRarity ? word : newWord;
        newRarity = Math.max(newRarity, rarity);
        coming.append(word);
        comingCount++;
      }
    }
    String old = going.toString().replace("'", "");
    String spelled = coming.toString().replace("'", "").replace("&", "and");
    boolean isJoined = old.equals(spelled) && count > comingCount;
    boolean isEveryday =
        (newRarity < LEAST_NEW_RARITY && !isJoined)
            || (count == 1 && rarest < LEAST_REPLACED_RARITY);
    if (count == 0
        || comingCount == 0
        || (isEveryday && shared.isEmpty() && recording.isEnglish())) {
      return false;
    }
    set(MatchFeature.BIAS, 1);
    set(MatchFeature.SAME_LETTERS, isJoined);
    set(MatchFeature.AMPERSAND, isJoined && coming.indexOf("&") >= 0);
    set(MatchFeature.APOSTROPHE, coming.indexOf("'") >= 0 && going.indexOf("'") < 0);
    set(MatchFeature.COMMON_EDGE, isJoined ? 0 : get(MatchFeature.COMMON_EDGE));
    measureSounds(distance);
    measureLetters(old, spelled);
    measureRarities(newRarity);
    measureRecording(newWord, newRarity);
    return true;
  }

  private void measureSounds(float distance) {
    set(MatchFeature.DISTANCE, distance);
    set(MatchFeature.RELATIVE_DISTANCE, 5.0 * distance / name.sounds().length());
    set(MatchFeature.DISTANCE_OF_SEVERAL, (count - 1) * distance);
    set(MatchFeature.LENGTH, Math.log(name.sounds().length()));
  }

  private void measureLetters(String old, String spelled) {
    int shorter = Math.min(old.length(), spelled.length());
    int longer = Math.max(old.length(), spelled.length());
    int start = 0;
    while (start < shorter && old.charAt(start) == spelled.charAt(start)) {
      start++;
    }
    int end = 0;
    while (end < shorter
        && old.charAt(old.length() - 1 - end) == spelled.charAt(spelled.length() - 1 - end)) {
      end++;
    }
    set(MatchFeature.SPELLING, (double) Letters.distance(old, spelled) / Math.max(1, longer));
    set(MatchFeature.SAME_START, Math.min(TELLING_LETTERS, start));
    set(MatchFeature.SAME_END, Math.min(TELLING_LETTERS, end));
    set(MatchFeature.PREFIX, start == shorter);
    set(MatchFeature.PREFIX_WITH_CAPITAL, get(MatchFeature.PREFIX) * get(MatchFeature.CAPITAL));
    set(
        MatchFeature.PLURAL,
        start == shorter && longer == shorter + 1 && old.endsWith("s") != spelled.endsWith("s"));
  }

  private void measureRarities(double newRarity) {
    double size = Math.log(Math.max(LEAST_LIST, around.listSize));
    set(MatchFeature.LIST_SIZE, size);
    set(MatchFeature.RAREST, rarest);
    set(MatchFeature.OTHER_COUNT, count - 1);
    set(MatchFeature.RAREST_OF_SEVERAL, count > 1 ? rarest : 0);
    set(MatchFeature.UNKNOWN, rarest >= WordRanks.UNKNOWN);
    set(MatchFeature.LENGTH_IF_UNKNOWN, get(MatchFeature.UNKNOWN) * get(MatchFeature.LENGTH));
    set(MatchFeature.NEW_WORD, newRarity);
    set(MatchFeature.NEW_WORD_IN_LONG_LIST, newRarity * (size - Math.log(SHORT_LIST)));
    set(
        MatchFeature.COMMON_IN_PHRASE,
        name.words().size() > 1 ? Math.max(0, UNCOMMON - rarest) : 0);
    set(MatchFeature.ANY_SHARED, !shared.isEmpty());
    set(MatchFeature.SURNAME, name.isSurname());
  }

  private void measureRecording(String newWord, double newRarity) {
    set(
        MatchFeature.REPEATED,
        rarest > RARE ? Math.log(Math.max(1, recording.count(rarestWord))) : 0);
    set(MatchFeature.SEEN, newRarity > RARE && recording.count(newWord) > 0);
    set(
        MatchFeature.SEEN_IN_LONG,
        get(MatchFeature.SEEN) * Math.log(Math.max(1, recording.wordCount())));
    set(MatchFeature.SPELLING_IF_SEEN, get(MatchFeature.SPELLING) * get(MatchFeature.SEEN_IN_LONG));
    set(MatchFeature.CAPITAL_ELSEWHERE, recording.takesForName(rarestWord) ? newRarity : 0);
    if (heard.size() > 1) {
      double repeats = Math.log(Math.max(1, recording.count(heard)));
      int letters = 0;
      for (HeardToken token : heard) {
        letters += token.words().get(0).length() == 1 ? 1 : 0;
      }
      set(MatchFeature.REPEATED_PHRASE, repeats * get(MatchFeature.LENGTH));
      set(MatchFeature.REPEATED_LETTERS, repeats * letters);
    }
  }

  private double get(MatchFeature feature) {
    return features[feature.index()];
  }

  private void set(MatchFeature feature, boolean holds) {
    set(feature, holds ? 1 : 0);
  }

  private void set(MatchFeature feature, double value) {
    features[feature.index()] = value;
  }
}
