package io.relattice.internal.cli;

import io.relattice.internal.models.LoadOptions;
import io.relattice.internal.models.ModelLoader;
import io.relattice.lattice.Vocabulary;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How model files are loaded. */
final class LoadingOptions {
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
    return new LoadOptions(
        latticeWords, named, command.encoding, command.threads(), command.console());
  }

  ModelLoader.Loaded load(BaseCommand command, Path file, Vocabulary latticeWords) {
    return loader().load(file, options(command, latticeWords));
  }
}
