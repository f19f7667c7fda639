package io.relattice.internal.compression;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class HuffmanCodeTest {

  @Test
  void aCodeStaysCompleteWhenItsLengthIsLimited() {
    int[] counts = new int[25];
    Arrays.setAll(counts, i -> i < 2 ? 1 : counts[i - 1] + counts[i - 2]);
    assertThat(new HuffmanCode(counts, 30).lengths).contains(1, 24);
    int[] lengths = new HuffmanCode(counts, 15).lengths;
    assertThat(Arrays.stream(lengths).max().orElseThrow()).isLessThanOrEqualTo(15);
    assertThat(Arrays.stream(lengths).map(length -> 1 << (15 - length)).sum()).isEqualTo(1 << 15);
  }
}
