package io.relattice.internal.habits;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.words.Normalization;
import io.relattice.testing.Mutations;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class HabitsTest {
  @Test
  void learnsMarksAndNamesThatSeveralSpeakersAgreeOn() {
    HabitCounter counter = new HabitCounter();
    for (int i = 0; i < 6; i++) {
      counter.add(
          words("We met zorblat comma um open bracket may too full stop"),
          words("We met ZorBlat, (" + (i < 3 ? "May" : "may") + " too."),
          "s" + i);
      counter.add(
          words("Then ann came comma and um left"), words("Then Ann came, and left."), "one");
      counter.add(words("So comma we go open bracket now"), words("So, we go (now"), "s" + i);
    }

    WritingHabits habits = counter.habits(Normalization.LOOSE);

    assertThat(habits.cases()).isEqualTo(Map.of("zorblat", "ZorBlat"));
    assertThat(habits.marks())
        .isEqualTo(
            Map.of(words("comma"), ",", words("full stop"), ".", words("open bracket"), "("));
    assertThat(stored(habits::write, WritingHabits::read)).isEqualTo(habits);
  }

  @Test
  void aSentenceKeepsItsCapital() {
    WritingHabits habits = new WritingHabits(Map.of("The", "the", "iphone", "iPhone"), Map.of());

    assertThat(habits.inCase(words("The (iphone), The end. The iphone")))
        .isEqualTo(words("The (iPhone), the end. The iPhone"));
  }

  @Test
  void aProfileKnowsSpeechWithOtherCommonWords() {
    Random random = new Random(1);
    SpeechProfile learned =
        SpeechProfile.of(
                Stream.generate(() -> speech(random, 100, 0)).limit(200).toList(), 0.1, false)
            .orElseThrow();
    SpeechProfile profile = stored(learned::write, SpeechProfile::read);

    assertThat(IntStream.of(300, 3000, 30_000))
        .allMatch(size -> profile.isLike(sample(speech(random, size, 0))));
    assertThat(IntStream.of(1000, 3000, 30_000))
        .noneMatch(size -> profile.isLike(sample(speech(random, size, 40))));
    assertThat(profile.isLike(sample(speech(random, 50, 40)))).as("too short to tell").isTrue();
  }

  @Test
  void damagedFilesGetAnError() {
    Mutations.assertHandled(
        "limit 2\nacoustic-scale 0.1\nword 0.1 0.2 the\n".getBytes(UTF_8),
        300,
        bytes -> SpeechProfile.read(ByteInput.of("speech", bytes)));
    Mutations.assertHandled(
        "mark , comma\ncase a A\n".getBytes(UTF_8),
        300,
        bytes -> WritingHabits.read(ByteInput.of("writing", bytes)));
  }

  /** Words by Zipf's law, whose ranks start at {@code first}. */
  private static List<String> speech(Random random, int size, int first) {
    return random
        .doubles(size)
        .mapToObj(draw -> "w" + (first + (int) Math.pow(2000, draw)))
        .toList();
  }

  private static SpeechProfile.Sample sample(List<String> words) {
    SpeechProfile.Sample sample = new SpeechProfile.Sample();
    sample.add(words);
    return sample;
  }

  private static <T> T stored(Consumer<ByteOutput> writer, Function<ByteInput, T> reader) {
    ByteOutput output = new ByteOutput();
    writer.accept(output);
    return reader.apply(ByteInput.of("stored", output.toByteArray()));
  }

  private static List<String> words(String text) {
    return List.of(text.split(" ", -1));
  }
}
