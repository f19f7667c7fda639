package io.relattice.internal.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.relattice.internal.io.ByteInput;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MessageTest {
  @Test
  void carriesManyPiecesThatStartLikeGzip() {
    int[] values = IntStream.range(0, 500_000).map(i -> 0x088b1f + i).toArray();

    Message message = Message.of(output -> Arrays.stream(values).forEach(output::writeInt));

    assertThat(message.pieces()).hasSizeGreaterThan(1);
    try (ByteInput input = message.open()) {
      assertThat(input.readInts(values.length)).isEqualTo(values);
      assertThat(input.atEnd()).isTrue();
    }
  }
}
