package io.relattice.internal.significance;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ErrorGainTest {
  private static final List<String> TWO_SPEAKERS =
      IntStream.range(0, 200).mapToObj(i -> i < 100 ? "a" : "b").toList();

  @Test
  void aGainOfOneSpeakerAloneIsNoEvidence() {
    int[] before = IntStream.generate(() -> 1).limit(200).toArray();

    ErrorGain ofBoth =
        ErrorGain.of(before, IntStream.range(0, 200).map(i -> i % 2).toArray(), TWO_SPEAKERS);
    ErrorGain ofOne =
        ErrorGain.of(before, IntStream.range(0, 200).map(i -> i / 100).toArray(), TWO_SPEAKERS);

    assertThat(ofBoth).isEqualTo(new ErrorGain(100, 10));
    assertThat(ofOne).isEqualTo(new ErrorGain(100, 100));
  }
}
