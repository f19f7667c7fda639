package io.relattice.internal.cli;

import io.relattice.internal.models.Backoff;
import io.relattice.internal.models.LoadOptions;
import io.relattice.internal.models.ModelLoader;
import io.relattice.lattice.Vocabulary;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How model files are loaded. */
final class LoadingOptions {
  @Option(
      names = "--backoff",
      paramLabel = "READING",
      description =
          "exact (default); epsilon, where words back off whenever that is cheaper, as in"
              + " lattice-lmrescore; or epsilon-old, for subtracted models only.")
  private @Nullable Backoff backoff;

  @Option(
      names = "--unknown-cost",
      paramLabel = "COST",
      converter = Numbers.Positive.class,
      description = "Cost of a word that an n-gram model without <unk> lacks (default: 20).")
  private @Nullable Double unknownCost;

  @Option(
      names = "--plugins",
      paramLabel = "DIR",
      description = "A directory of jars that add model kinds.")
  private List<Path> plugins = new ArrayList<>();

  @Option(
      names = "--model-option",
      paramLabel = "NAME=VALUE",
      description = "An option for a plugin's models.")
  private Map<String, String> named = new LinkedHashMap<>();

  private @Nullable ModelLoader loader;

  ModelLoader loader() {
    if (loader == null) {
      loader = new ModelLoader(plugins);
    }
    return loader;
  }

  LoadOptions options(BaseCommand command, Vocabulary latticeWords) {
    Map<String, String> all = new HashMap<>(named);
    if (backoff != null) {
      all.put(LoadOptions.BACKOFF, backoff.toString());
    }
    if (unknownCost != null) {
      all.put(LoadOptions.UNKNOWN_COST, unknownCost.toString());
    }
    return new LoadOptions(
        latticeWords, all, command.encoding, command.threads(), command.console());
  }

  ModelLoader.Loaded load(BaseCommand command, Path file, Vocabulary latticeWords) {
    return loader().load(file, options(command, latticeWords));
  }
}
