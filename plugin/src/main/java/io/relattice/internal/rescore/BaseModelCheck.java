package io.relattice.internal.rescore;

import io.relattice.internal.corrections.BaseModel;
import io.relattice.internal.corrections.CorrectionModel;
import io.relattice.internal.log.Log;
import java.util.List;

/** Warns of corrections that are applied without the models that they were trained on top of. */
public final class BaseModelCheck {
  private BaseModelCheck() {}

  public static void warn(List<WeightedModel> models, Log log) {
    for (WeightedModel model : models) {
      if (model.weight() != 0 && model.model() instanceof CorrectionModel corrections) {
        List<String> missing =
            corrections.baseModels().stream()
                .filter(base -> !isAmong(base, models, corrections))
                .map(BaseModel::describe)
                .toList();
        if (!missing.isEmpty()) {
          log.warn(
              model.name()
                  + " was trained on top of "
                  + String.join(" and ", missing)
                  + ", which this run lacks, so its corrections may not fit; give the same"
                  + " --old-lm and --model as in training");
        }
      }
    }
  }

  private static boolean isAmong(
      BaseModel base, List<WeightedModel> models, CorrectionModel corrections) {
    return models.stream()
        .filter(other -> other.model() != corrections)
        .map(
            other -> BaseModel.of(other.name(), other.weight(), other.model(), corrections.words()))
        .anyMatch(base::isServedBy);
  }
}
