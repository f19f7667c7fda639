package io.relattice.internal.description;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relattice.internal.cli.Cli;
import io.relattice.internal.rescore.Decision;
import io.relattice.io.Input;
import io.relattice.rescore.Hypothesis;
import io.relattice.rescore.Request;
import io.relattice.rescore.Rescorer;
import io.relattice.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

/** Text files as each release wrote them, which must keep their meaning. */
class StoredFilesTest {
  private static final Path FIRST = SharedData.inProject("plugin/src/test/resources/format-1");

  @Test
  void aWeightsFileAndItsNgramListGiveTheStoredTable() throws IOException {
    String table =
        Cli.ok("nbest", "--weights", FIRST.resolve("weights.txt"), FIRST.resolve("lattices.txt"))
            .out();

    assertThat(table.replace(FIRST + "/", ""))
        .isEqualTo(Files.readString(FIRST.resolve("nbest.tsv")));
  }

  @Test
  void aTableKeepsItsCosts() {
    try (Rescorer rescorer = Rescorer.builder().build()) {
      assertThat(
              rescorer.rescore(Input.of(FIRST.resolve("nbest.tsv")), Request.best(9)).stream()
                  .flatMap(result -> result.hypotheses().stream())
                  .mapToDouble(Hypothesis::cost)
                  .toArray())
          .containsExactly(
              new double[] {2.954286, 3.02214, 6.392855, 3.0924995, 3.140002}, within(1e-5));
    }
  }

  @Test
  void aLearnedWeightsFileKeepsItsDecisionAndNormalization() {
    PassDescription stored = WeightsFile.read(FIRST.resolveSibling("format-2"), UTF_8);

    assertThat(stored.decision()).isEqualTo(new Decision(Optional.of(true), OptionalDouble.of(2)));
    assertThat(stored.normalization().fold()).isTrue();
    assertThat(stored.models())
        .extracting(ModelArgument::weight)
        .containsExactly(OptionalDouble.of(0.25857));
  }
}
