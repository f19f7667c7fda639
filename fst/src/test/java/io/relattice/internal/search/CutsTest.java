package io.relattice.internal.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relattice.internal.utterance.CostScales;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import io.relattice.testing.BruteForce;
import io.relattice.testing.RandomLattices;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class CutsTest {
  private static final CostScales SCALES = new CostScales(0.1, 0);

  @Property(tries = 50, seed = "1")
  void joinedLatticesHaveEveryPairOfPaths(@ForAll long seed) {
    List<Lattice> parts = lattices(2, seed);
    Map<List<String>, Double> expected = new HashMap<>();
    BruteForce.bestCosts(parts.get(0), SCALES)
        .forEach(
            (first, firstCost) ->
                BruteForce.bestCosts(parts.get(1), SCALES)
                    .forEach(
                        (second, secondCost) ->
                            expected.merge(
                                Stream.concat(first.stream(), second.stream()).toList(),
                                firstCost + secondCost,
                                Math::min)));

    BruteForce.assertSameCosts(BruteForce.bestCosts(Concatenate.of(parts), SCALES), expected);
  }

  @Property(tries = 20, seed = "1")
  void thePiecesKeepTheBestPathAndTheProbabilityThatTheyClaim(@ForAll long seed) {
    Lattice whole = Concatenate.of(lattices(100, seed));
    LatticePath best = BestPath.of(whole, SCALES).orElseThrow();
    Cuts cuts = new Cuts(best, SCALES);

    Lattice joined = Concatenate.of(cuts.lattices());

    assertThat(cuts.lattices()).hasSizeGreaterThan(4);
    assertThat(BestPath.of(joined, SCALES).orElseThrow().cost())
        .isCloseTo(best.cost(), within(1e-3));
    assertThat(bestShareCost(whole) - bestShareCost(joined))
        .isCloseTo(cuts.keptCost(), within(1e-3));
  }

  private static double bestShareCost(Lattice lattice) {
    double[] costs = Posteriors.costsGivenSource(lattice, SCALES);
    return Arrays.stream(BestPath.of(lattice, SCALES).orElseThrow().entries())
        .mapToDouble(entry -> costs[entry])
        .sum();
  }

  private static List<Lattice> lattices(int count, long seed) {
    Random random = new Random(seed);
    Vocabulary words = RandomLattices.words(4);
    return Stream.generate(() -> RandomLattices.of(random, words, 6))
        .filter(lattice -> !lattice.isEmpty())
        .limit(count)
        .toList();
  }
}
