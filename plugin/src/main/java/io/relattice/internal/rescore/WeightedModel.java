package io.relattice.internal.rescore;

import io.relattice.internal.lm.BackoffModel;
import io.relattice.internal.models.LoadOptions;
import io.relattice.internal.models.ModelLoader;
import io.relattice.internal.numerics.Decimals;
import io.relattice.model.IncrementalModel;
import io.relattice.model.SentenceModel;
import java.nio.file.Path;

/** A model with its weight, and the name that the user knows it by. */
public record WeightedModel(String name, SentenceModel model, double weight) {
  /** Loads a model file. */
  public static WeightedModel load(
      Path file, double weight, ModelLoader loader, LoadOptions options) {
    LoadOptions own = weight < 0 ? options.forSubtraction() : options;
    return new WeightedModel(file.toString(), loader.load(file, own).model(), weight);
  }

  public WeightedModel withWeight(double other) {
    return new WeightedModel(name, model, other);
  }

  /** Ends a warning about words: "that lm.arpa lacks, scored as unknown". */
  public String lacking() {
    String start = "that " + name + " lacks, scored as unknown";
    return model.description().get(BackoffModel.UNKNOWN_COST_FACT) instanceof Double cost
            && cost > 0
        ? start
            + " at a cost of "
            + Decimals.format(cost.floatValue())
            + " (it has no <unk>; see --unknown-cost)"
        : start;
  }

  /** Whether it is applied to whole lattices. */
  public boolean isIncremental() {
    return model instanceof IncrementalModel;
  }
}
