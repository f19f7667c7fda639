package io.relattice.internal.options;

import io.relattice.internal.models.Backoff;
import io.relattice.internal.models.LoadOptions;
import io.relattice.internal.models.ModelLoader;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.internal.settings.Values;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** How model files are loaded. */
public final class LoadingOptions {
  private static final Setting<Backoff> BACKOFF =
      Setting.choice(
          "backoff",
          "READING",
          "exact (default); epsilon, where words back off whenever that is cheaper, as in"
              + " lattice-lmrescore; or epsilon-old, for subtracted models only.",
          List.of(Backoff.values()));
  private static final Setting<Double> UNKNOWN_COST =
      Setting.positive(
          "unknown-cost",
          "COST",
          "Cost of a word that an n-gram model without <unk> lacks (default: 20). With <unk>, what"
              + " such a word costs more in CTC output (default: 2).");
  private static final Setting<Map.Entry<String, String>> MODEL_OPTION =
      Setting.of("model-option", "NAME=VALUE", "An option for a plugin's models.", Values::pair);

  public static final Section SECTION =
      Section.of("Loading models", BACKOFF, UNKNOWN_COST, Run.PLUGINS, MODEL_OPTION);

  private LoadingOptions() {}

  public static LoadOptions of(Run run) {
    return new LoadOptions(run.words(), named(run), run.encoding(), run.threads(), run.log());
  }

  public static ModelLoader.Loaded load(Run run, Path file) {
    return run.loader().load(file, of(run));
  }

  static Map<String, String> named(Run run) {
    Map<String, String> all = new HashMap<>();
    for (Map.Entry<String, String> option : run.all(MODEL_OPTION)) {
      all.put(option.getKey(), option.getValue());
    }
    if (run.has(BACKOFF)) {
      all.put(LoadOptions.BACKOFF, run.get(BACKOFF).toString());
    }
    if (run.has(UNKNOWN_COST)) {
      all.put(LoadOptions.UNKNOWN_COST, run.get(UNKNOWN_COST).toString());
    }
    return all;
  }
}
