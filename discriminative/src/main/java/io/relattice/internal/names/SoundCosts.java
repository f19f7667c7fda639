package io.relattice.internal.names;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What it costs to hear one sound for another, to miss one or to add one. An unlike sound costs 1.
 * Immutable.
 */
final class SoundCosts {
  /** The missing side of a sound that was missed or added. */
  static final char NONE = '-';

  private static final int TABLE = 128;
  private static final List<String> TWINS =
      List.of("pb", "td", "kg", "fv", "CJ", "SC", "kC", "gJ", "iy", "uw", "nN");
  private static final List<String> KIN =
      List.of(
          "mn", "sS", "SJ", "sC", "sT", "fT", "tT", "dT", "lr", "vw", "vb", "fp", "tC", "dJ", "yJ",
          "tk", "pt", "bd", "dg", "lw", "nl");

  static final SoundCosts DEFAULT = new SoundCosts(Map.of());

  private final Map<String, Float> learned;
  private final float[] table = new float[TABLE * TABLE];

  /** {@code learned} has costs by the sound that was said and the one that was heard. */
  SoundCosts(Map<String, Float> learned) {
    this.learned = learned;
    for (int i = 0; i < table.length; i++) {
      table[i] = usual((char) (i / TABLE), (char) (i % TABLE));
    }
    Stream.of(KIN, TWINS)
        .forEach(
            pairs ->
                pairs.forEach(
                    pair -> {
                      float cost = TWINS.contains(pair) ? 0.4f : 0.65f;
                      table[pair.charAt(0) * TABLE + pair.charAt(1)] = cost;
                      table[pair.charAt(1) * TABLE + pair.charAt(0)] = cost;
                    }));
    learned.forEach(
        (pair, cost) -> {
          if (pair.charAt(0) < TABLE && pair.charAt(1) < TABLE) {
            table[pair.charAt(0) * TABLE + pair.charAt(1)] = cost;
          }
        });
  }

  Map<String, Float> learned() {
    return learned;
  }

  /** The cost of hearing each of some sounds for one, and then that of missing it. */
  float[] ofEach(char said, String heard) {
    float[] costs = new float[heard.length() + 1];
    for (int i = 0; i < heard.length(); i++) {
      costs[i] = of(said, heard.charAt(i));
    }
    costs[heard.length()] = of(said, NONE);
    return costs;
  }

  float of(char said, char heard) {
    return said < TABLE && heard < TABLE
        ? table[said * TABLE + heard]
        : learned.isEmpty()
            ? usual(said, heard)
            : learned.getOrDefault(said + "" + heard, usual(said, heard));
  }

  private static float usual(char said, char heard) {
    if (said == heard) {
      return 0;
    } else if (said == NONE || heard == NONE) {
      char sound = said == NONE ? heard : said;
      return Spellings.isVowel(sound) || "hyw".indexOf(sound) >= 0
          ? 0.5f
          : "rtdslngN".indexOf(sound) >= 0 ? 0.75f : 1;
    }
    return Spellings.isVowel(said) && Spellings.isVowel(heard) ? 0.3f : 1;
  }
}
