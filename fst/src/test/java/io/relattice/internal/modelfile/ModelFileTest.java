package io.relattice.internal.modelfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.ByteOutput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelFileTest {
  @TempDir Path directory;

  @Test
  void sectionsComeBackAcrossChecksumBlocks() throws IOException {
    int[] numbers = new Random(1).ints(700_000).toArray();
    ModelFile file = open(bytes(numbers));

    assertThat(file.kind()).isEqualTo("test");
    assertThat(file.read("numbers").readInts(numbers.length)).isEqualTo(numbers);
    assertThat(file.read("name").readString()).isEqualTo("größe");
  }

  @Test
  void everyFlippedBitAndEveryCutIsRefused() {
    byte[] valid = bytes(new int[] {1, 2, 3});
    for (int at = 0; at < valid.length; at++) {
      byte[] flipped = valid.clone();
      flipped[at] ^= (byte) (1 << (at % 8));
      byte[] cut = Arrays.copyOf(valid, at);
      assertThatThrownBy(() -> open(flipped))
          .as("flip at %d", at)
          .isInstanceOf(RelatticeException.class);
      assertThatThrownBy(() -> open(cut))
          .as("cut at %d", at)
          .isInstanceOf(RelatticeException.class);
    }
  }

  @ParameterizedTest
  @CsvSource({"0, older", "99, upgrade Relattice"})
  void otherVersionsGetTheirOwnMessage(byte version, String message) {
    byte[] bytes = bytes(new int[0]);
    bytes[ModelFile.MAGIC.length] = version;
    assertThatThrownBy(() -> open(bytes)).hasMessageContaining(message);
  }

  private static byte[] bytes(int[] numbers) {
    ByteOutput output = new ByteOutput();
    ModelFileWriter.write(
        output,
        "test",
        file -> {
          file.section("name", section -> section.writeString("größe"));
          file.section("numbers", section -> section.writeInts(numbers));
        });
    return output.toByteArray();
  }

  private ModelFile open(byte[] bytes) throws IOException {
    return ModelFile.open(Files.write(Files.createTempFile(directory, "model", ""), bytes));
  }
}
