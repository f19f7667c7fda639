package io.relattice.internal.wsme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relattice.internal.modelfile.ModelFile;
import io.relattice.internal.trf.TrfModel;
import io.relattice.model.SentenceModel;
import io.relattice.testing.SharedData;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StoredModelsTest {
  @Test
  void opensAModelOfFormatOne() {
    assertThat(cost(WholeSentenceModel.read(open("wsme.rlm"), 20))).isCloseTo(0.9757, within(1e-4));
  }

  @Test
  void opensAModelOfFormatOneWithAUniformPrior() {
    assertThat(cost(new UniformPriorModel(TrfModel.read(open("wsme-uniform.rlm"), 20, 1))))
        .isCloseTo(1.8682, within(1e-4));
  }

  private static ModelFile open(String name) {
    return ModelFile.open(SharedData.inProject("trf/src/test/resources/format-1/" + name));
  }

  private static double cost(SentenceModel model) {
    return model
        .costs(
            new int[][] {
              Stream.of("she left the hotel with her".split(" ", -1))
                  .mapToInt(model::wordId)
                  .toArray()
            })[0];
  }
}
