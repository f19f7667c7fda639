package io.relattice.train;

import io.relattice.internal.description.PassDescription;
import io.relattice.io.Summary;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** What {@link WeightTuner} found. */
public final class TunedWeights extends Summary {
  private final PassDescription weights;

  TunedWeights(Summary summary, PassDescription weights) {
    super(summary);
    this.weights = weights;
  }

  /** On the speech that chose the weights, so new speech will gain less. */
  public ErrorChange errors() {
    return ErrorChange.of(facts()).orElseThrow();
  }

  /** Empty if each lattice keeps the scale that its header implies. */
  public OptionalDouble acousticScale() {
    return weights.acousticScale();
  }

  public double wordPenalty() {
    return weights.wordPenalty().orElse(0);
  }

  /** Each model's file and weight: any old language model first, and then in the order given. */
  public List<Map.Entry<Path, Double>> modelWeights() {
    return weights.models().stream()
        .map(model -> Map.entry(model.file(), model.weight().orElse(1)))
        .toList();
  }
}
