package io.relattice.lattice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relattice.error.RelatticeException;
import io.relattice.testing.BruteForce;
import io.relattice.testing.RandomLattices;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class LatticeBuilderTest {
  private final LatticeBuilder builder = new LatticeBuilder(RandomLattices.words(3));

  @Test
  void renumbersTopologicallyAndDropsDeadEnds() {
    Lattice lattice =
        builder
            .setStart(4)
            .addArc(2, 0, 2, 1, 2)
            .addArc(4, 2, 1, 3, 4)
            .addArc(4, 3, 3, 0, 0)
            .addArc(1, 0, 3, 0, 0)
            .setFinal(0, 5, 6)
            .build();

    assertThat(lattice.stateCount()).isEqualTo(3);
    assertThat(BruteForce.paths(lattice))
        .containsExactly(new BruteForce.Walk(List.of("a", "b"), 9, 12, List.of()));
  }

  @Property(seed = "1", tries = 200)
  void everyArcLeadsForward(@ForAll long seed) {
    Lattice lattice = RandomLattices.of(new Random(seed), RandomLattices.words(3), 30);
    for (int state = 0; state < lattice.stateCount(); state++) {
      assertThat(lattice.isFinal(state) || lattice.firstArc(state) < lattice.firstArc(state + 1))
          .isTrue();
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        assertThat(lattice.target(arc)).isGreaterThan(state);
      }
    }
  }

  @Test
  void aLatticeWithoutAPathIsEmpty() {
    assertThat(builder.addArc(0, 1, 1, 0, 0).build().isEmpty()).isTrue();
    assertThat(builder.build().isEmpty()).isTrue();
    assertThat(builder.setFinal(0, 0, 0).build().stateCount()).isEqualTo(1);
  }

  @Test
  void refusesCyclesAndCostsThatAreNoNumbers() {
    assertThatThrownBy(
            () -> builder.addArc(0, 1, 1, 0, 0).addArc(1, 0, 1, 0, 0).setFinal(1, 0, 0).build())
        .isInstanceOf(RelatticeException.class)
        .hasMessageContaining("cycl");
    assertThatThrownBy(() -> builder.addArc(0, 1, 1, Float.NaN, 0))
        .isInstanceOf(RelatticeException.class)
        .hasMessageContaining("NaN");
  }
}
