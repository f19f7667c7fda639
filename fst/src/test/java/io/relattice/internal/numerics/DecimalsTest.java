package io.relattice.internal.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DecimalsTest {
  @Property(seed = "1", tries = 20_000)
  void everyFloatSurvivesText(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    for (float value :
        new float[] {
          Float.intBitsToFloat(random.nextInt() & 0xff7fffff) + 0,
          (float) (random.nextDouble(-1, 1) * 1000)
        }) {
      assertThat((float) Decimals.parse(Decimals.format(value))).isEqualTo(value);
    }
  }

  @Property(seed = "2", tries = 5000)
  void parsesAsTheJdkDoes(@ForAll long digits, @ForAll @IntRange(min = -30, max = 30) int scale) {
    BigDecimal number = BigDecimal.valueOf(digits, scale);
    for (String text : List.of(number.toString(), number.toPlainString())) {
      assertThat(Decimals.parse(text))
          .isCloseTo(Double.parseDouble(text), within(Math.ulp(Double.parseDouble(text))));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-", ".", "1,5", "1e", "0x10", "1f", "one", "1 2"})
  void otherTextIsNoNumber(String text) {
    assertThat(Decimals.parse(text)).isNaN();
  }
}
