package io.relattice.internal.cli;

import io.relattice.internal.archive.LatticeInput;
import io.relattice.internal.archive.Specifier;
import io.relattice.internal.archive.Utterance;
import io.relattice.model.IncrementalModel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "info",
    description = "Describe lattices or a model.",
    footer = "  relattice info lat.1.gz")
final class InfoCommand extends BaseCommand {
  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "A model, or lattices in any form.")
  private List<String> inputs = new ArrayList<>();

  @Option(names = "--json", description = "Print one JSON object.")
  private boolean json;

  @Mixin private LatticeOptions lattices = new LatticeOptions();
  @Mixin private LoadingOptions loading = new LoadingOptions();

  @Override
  String run() {
    printFacts(modelFacts().orElseGet(this::latticeFacts), json);
    return "";
  }

  private Optional<Map<String, Object>> modelFacts() {
    Specifier specifier = Specifier.parse(inputs.get(0));
    if (inputs.size() > 1 || specifier.isKaldi() || !Files.isRegularFile(specifier.path())) {
      return Optional.empty();
    }
    return loading
        .loader()
        .loadIfKnown(specifier.path(), loading.options(this, lattices.words(this)))
        .map(
            loaded -> {
              Map<String, Object> facts = new LinkedHashMap<>();
              facts.put("kind", loaded.kind());
              facts.put(
                  "applied_to",
                  loaded.model() instanceof IncrementalModel ? "lattices" : "n-best paths");
              loaded.model().acousticScale().ifPresent(scale -> facts.put("acoustic_scale", scale));
              facts.putAll(loaded.model().description());
              return facts;
            });
  }

  private Map<String, Object> latticeFacts() {
    LatticeStatistics statistics = new LatticeStatistics();
    try (LatticeInput input = lattices.open(this, inputs, true)) {
      for (Utterance utterance; (utterance = input.next()) != null; ) {
        statistics.add(utterance);
      }
    }
    return statistics.facts();
  }
}
