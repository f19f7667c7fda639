package io.relattice.internal.names;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.relattice.internal.io.ByteInput;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NameIndexTest {
  @Property(seed = "1", tries = 500)
  void findsWhatComparingEachNameFinds(@ForAll long seed) {
    Random random = new Random(seed);
    List<ListedName> names =
        IntStream.range(0, 1 + random.nextInt(40))
            .mapToObj(
                i -> new ListedName(List.of("n" + i), List.of("n" + i), sounds(random, 6), false))
            .toList();
    String heard = sounds(random, 9);
    float widest = 3 * random.nextFloat();
    NameIndex index = new NameIndex(names);
    IntToDoubleFunction beam = depth -> index.beamAt(depth, widest);
    Map<String, Float> expected = new TreeMap<>();
    for (ListedName name : names) {
      for (int length = 0; length <= heard.length(); length++) {
        float distance = cheapest(name.sounds(), heard.substring(0, length), 0, 0, 0, beam);
        if (Float.isFinite(distance)) {
          expected.put(name.tokens() + " " + length, distance);
        }
      }
    }

    Map<String, Float> found = new TreeMap<>();
    index.search(
        heard,
        widest,
        SoundCosts.DEFAULT,
        (name, length, distance) -> found.put(name.tokens() + " " + length, distance));

    assertThat(found).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"stephen,stefen", "knight,nite", "catherine,kathryne", "josé,jose", "philip,fillip"})
  void spellingsOfOneSoundComeClose(String one, String other) {
    assertThat(cheapest(Spellings.of(one), Spellings.of(other), 0, 0, 0, depth -> 2))
        .isLessThanOrEqualTo(0.5f);
  }

  @ParameterizedTest
  @CsvSource({"cat", "arm", "am", "wet", "the", "interest"})
  void everydayWordsDoNotCountAsMisspellings(String word) {
    assertThat(WordRanks.rarity(word)).isLessThan(10).isLessThan(WordRanks.rarity("grafanna"));
  }

  @Test
  void aRecordingCountsItsPhrasesAndKnowsWhatItTookForAName() {
    HeardRecording recording =
        new HeardRecording(
            List.of("At site Eva, the site is site Eva. Then not".split(" ", -1)), Map.of());

    assertThat(
            recording.count(
                Stream.of("Site", "eva")
                    .map(text -> recording.token(text, Pronunciations.NONE))
                    .toList()))
        .isEqualTo(2);
    assertThat(Stream.of("at", "site", "eva", "then").filter(recording::takesForName))
        .containsExactly("eva");
  }

  @Test
  void aLexiconOverrulesTheSpelling() {
    String text =
"""
;;; comment
SIOBHAN  SH IH0 V AA1 N
SIOBHAN(2)  S IY B
shivon 0.5 SH_B IH_I V_I AA_I N_E
""";
    Pronunciations lexicon = Pronunciations.read(ByteInput.of("lexicon", text.getBytes(UTF_8)));

    assertThat(lexicon.soundsOf(List.of("siobhan")))
        .isEqualTo(lexicon.soundsOf(List.of("shivon")))
        .isEqualTo(Spellings.of("shivon"));
  }

  /** Tries every sequence of edits that stays within the beam. */
  private static float cheapest(
      String name, String heard, int said, int at, float cost, IntToDoubleFunction beam) {
    if (cost > beam.applyAsDouble(said)) {
      return Float.POSITIVE_INFINITY;
    }
    float best = said == name.length() && at == heard.length() ? cost : Float.POSITIVE_INFINITY;
    for (int edit = 1; edit <= 3; edit++) {
      int nextSaid = said + (edit & 1);
      int next = at + (edit >> 1);
      if (nextSaid <= name.length() && next <= heard.length()) {
        float own =
            SoundCosts.DEFAULT.of(
                nextSaid > said ? name.charAt(said) : SoundCosts.NONE,
                next > at ? heard.charAt(at) : SoundCosts.NONE);
        best = Math.min(best, cheapest(name, heard, nextSaid, next, cost + own, beam));
      }
    }
    return best;
  }

  private static String sounds(Random random, int most) {
    return random
        .ints(1 + random.nextInt(most), 0, 6)
        .mapToObj(sound -> "aetdkr".substring(sound, sound + 1))
        .collect(Collectors.joining());
  }
}
