package io.relattice.internal.lm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.lattice.Vocabulary;
import io.relattice.testing.Mutations;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CarpaReaderTest {
  private static final Vocabulary TABLE =
      Vocabulary.of(Map.of(1, "a", 2, "<OOV>", 3, "unused", 4, "<s>", 5, "</s>"));

  private static int bits(float logProbability) {
    return Float.floatToIntBits(logProbability);
  }

  /** Has the bigrams "START a", reached through the overflow table, and "a a"; and one trigram. */
  private static byte[] trigram(boolean oldLayout) {
    int[] cells = {
      bits(-1),
      bits(-0.5f),
      2,
      1,
      2 * 7 + 1,
      5,
      bits(-0.75f),
      bits(-0.25f),
      bits(-8),
      0,
      bits(-4),
      0,
      0,
      0,
      bits(-2),
      1,
      1,
      -1,
      bits(-0.125f),
      bits(-16),
      1,
      1,
      bits(-0.0625f),
      bits(-3),
      0,
      0
    };
    ByteOutput file = new ByteOutput().print("\0B");
    Consumer<String> tokens = text -> file.print(oldLayout ? "" : text);
    IntConsumer number = value -> file.writeByte(Integer.BYTES).writeInt(value);
    IntConsumer address = value -> (oldLayout ? file.writeByte(Long.BYTES) : file).writeLong(value);
    tokens.accept("<ConstArpaLm> <LmInfo> ");
    IntStream.of(4, 5, 2, 3).forEach(number);
    tokens.accept("</LmInfo> <LmStates> ");
    (oldLayout ? number : (IntConsumer) value -> file.writeByte(Long.BYTES).writeLong(value))
        .accept(cells.length);
    Arrays.stream(cells).forEach(oldLayout ? number : file::writeInt);
    tokens.accept("</LmStates> <LmUnigram> ");
    number.accept(6);
    IntStream.of(0, 1, 11, 0, 14, 24).forEach(address);
    tokens.accept("</LmUnigram> <LmOverflow> ");
    number.accept(1);
    address.accept(19);
    tokens.accept("</LmOverflow> </ConstArpaLm> ");
    return file.toByteArray();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void readsBothLayouts(boolean oldLayout) {
    BackoffModel model = CarpaReader.read(ByteInput.of("G.carpa", trigram(oldLayout)), TABLE);
    assertThat(NaiveBackoff.costIn(model, List.of("a", "a"))).isEqualTo(0.125 + 0.0625 + 8 + 0.75);
    assertThat(NaiveBackoff.costIn(model, List.of("unused"))).isEqualTo(2 + 4 + 3);
    assertThat(model.description()).containsEntry("unknown_word", "<OOV>");
  }

  @Test
  void noticesAnotherSystemsTable() {
    Vocabulary other = Vocabulary.of(Map.of(1, "a", 2, "b", 4, "c", 5, "<s>", 6, "</s>"));
    assertThatThrownBy(() -> CarpaReader.read(ByteInput.of("G.carpa", trigram(false)), other))
        .hasMessageContainingAll("G.carpa", "<s>", "words.txt from another system");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void handlesMutants(boolean oldLayout) {
    Mutations.assertHandled(
        trigram(oldLayout), 1500, bytes -> CarpaReader.read(ByteInput.of("mutant", bytes), TABLE));
  }
}
