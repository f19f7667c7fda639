package io.relattice.internal.neural;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relattice.testing.SharedData;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small models with what recent exporters write. */
class CurrentExportsTest {
  private static final List<String> TEXTS =
      List.of("a b c d e", "a b c e", "a b", "d a", "d a b c d e a b");

  @ParameterizedTest
  @CsvSource({
    "onnx-8-bit-matmulnbits, 115.02",
    "onnx-gqa-12-inputs, 70.68",
    "onnx-ir-11, 70.68",
    "onnx-num-logits-to-keep, 70.68",
    "tokenizer-script-class, 70.68"
  })
  void givesTheKnownCostWithAndWithoutItsCache(String name, double cost) {
    Path model = SharedData.inProject("neural/src/test/resources/cases/" + name);
    for (String option : List.of("cache=true", "cache=false")) {
      try (TextCosts loaded = new TextCosts(model, 2, option)) {
        assertThat(Arrays.stream(loaded.costs(TEXTS)).sum())
            .as(option)
            .isCloseTo(cost, within(0.01));
      }
    }
  }
}
