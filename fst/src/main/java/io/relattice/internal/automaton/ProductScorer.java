package io.relattice.internal.automaton;

import io.relattice.model.IncrementalModel.Scorer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Walks two scorers side by side and adds their costs. Products nest, for any number of models. */
public final class ProductScorer implements Scorer {
  private static final long SMALL_BITS = 31;

  private final Scorer first;
  private final Scorer second;
  // Two small states are packed into one number. Other pairs are listed here, and get negative
  // ones.
  private final Map<Pair, Integer> indexOfPair = new HashMap<>();
  private final List<Pair> pairs = new ArrayList<>();

  private record Pair(long first, long second) {}

  private ProductScorer(Scorer first, Scorer second) {
    this.first = first;
    this.second = second;
  }

  /** The sum of one or more scorers. */
  public static Scorer of(List<Scorer> scorers) {
    int half = scorers.size() / 2;
    return half == 0
        ? scorers.get(0)
        : new ProductScorer(
            of(scorers.subList(0, half)), of(scorers.subList(half, scorers.size())));
  }

  @Override
  public long start() {
    return join(first.start(), second.start());
  }

  @Override
  public double advance(long state, int wordId) {
    return first.advance(firstOf(state), wordId) + second.advance(secondOf(state), wordId);
  }

  @Override
  public long nextState() {
    return join(first.nextState(), second.nextState());
  }

  @Override
  public double finalCost(long state) {
    return first.finalCost(firstOf(state)) + second.finalCost(secondOf(state));
  }

  private long join(long firstState, long secondState) {
    if ((firstState | secondState) >>> SMALL_BITS == 0) {
      return (firstState << SMALL_BITS) | secondState;
    }
    return ~(long)
        indexOfPair.computeIfAbsent(
            new Pair(firstState, secondState),
            pair -> {
              pairs.add(pair);
              return pairs.size() - 1;
            });
  }

  private long firstOf(long state) {
    return state >= 0 ? state >>> SMALL_BITS : pairs.get((int) ~state).first;
  }

  private long secondOf(long state) {
    return state >= 0 ? state & Integer.MAX_VALUE : pairs.get((int) ~state).second;
  }
}
