package io.relattice.internal.field;

import static org.assertj.core.api.Assertions.assertThat;

import io.relattice.internal.features.Tokens;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MixtureSamplerTest {
  private static final int LONGEST = 4;
  private static final int THINNING = 12;

  private final Field field = SmallFields.random("w+c+ws+cs+cpw+w2-3w0+c1-3c0+w1c0", 3, 1);
  private final List<int[]> sentences =
      IntStream.rangeClosed(1, LONGEST)
          .mapToObj(SmallFields::sentences)
          .flatMap(List::stream)
          .toList();

  @ParameterizedTest
  @EnumSource(SamplerKind.class)
  void samplesFitTheExactDistributionAndNoOther(SamplerKind kind) {
    double[] lengthWeights =
        IntStream.rangeClosed(0, LONGEST)
            .mapToDouble(
                length -> Math.log(length / 10.0) - SmallFields.logNormalizer(field, length))
            .toArray();
    MixtureSampler sampler = new MixtureSampler(field, kind);
    SplittableRandom random = new SplittableRandom(1);
    Tokens chain = field.features().newTokens().set(sentences.get(0));
    List<int[]> samples = new ArrayList<>();
    for (int step = 1; step <= 15_000 * THINNING; step++) {
      sampler.step(chain, lengthWeights, random);
      if (step % THINNING == 0) {
        samples.add(chain.toArray());
      }
    }
    ToDoubleFunction<int[]> exact =
        sentence -> Math.exp(lengthWeights[sentence.length]) * SmallFields.mass(field, sentence);

    assertThat(SmallFields.misfit(samples, sentences, exact)).isLessThan(3);
    assertThat(
            SmallFields.misfit(
                samples,
                sentences,
                sentence -> exact.applyAsDouble(sentence) * (sentence[0] % 2 == 0 ? 1.1 : 0.9)))
        .isGreaterThan(3);
  }
}
