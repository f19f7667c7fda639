package io.relattice.internal.cli;

import io.relattice.internal.archive.LatticeInput;
import io.relattice.internal.filter.Filter;
import io.relattice.internal.filter.Filtering;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.internal.rescore.Settings;
import io.relattice.internal.transform.Determinize;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "filter",
    description = {
      "Prune, change, select and convert lattices.",
      "Operations are applied in the order given, and may repeat."
    },
    footer = "  relattice filter --words words.txt --beam 4 --determinize lat.1.gz -o small.ark.gz")
final class FilterCommand extends BaseCommand {
  @Parameters(paramLabel = "IN", arity = "1..*", description = LatticeOptions.IN)
  private List<String> inputs = new ArrayList<>();

  @Mixin private FilterOperations operations = new FilterOperations();

  @Option(
      names = "--acoustic-scale",
      paramLabel = "X",
      converter = Numbers.NotNegative.class,
      description =
          "Weight of acoustic costs where paths are compared; it does not change them (default:"
              + " what the lattice's header implies, else 0.1).")
  private @Nullable Double acousticScale;

  @Option(
      names = "--max-work",
      paramLabel = "N",
      converter = Numbers.Count.class,
      description =
          "Prune a lattice if --determinize or --grammar would follow more than N arcs (default: "
              + Determinize.DEFAULT_MAX_WORK
              + ").")
  private int maxWork = Determinize.DEFAULT_MAX_WORK;

  @Mixin private LatticeOutputOptions output = new LatticeOutputOptions();
  @Mixin private LatticeOptions lattices = new LatticeOptions();

  @Override
  String run() {
    try (LatticeInput input = lattices.open(this, inputs, true)) {
      Filter filter = operations.build(new FilterOperations.Context(this, lattices, maxWork));
      SecondPass pass =
          new SecondPass(
              Settings.firstPass(
                  acousticScale == null ? OptionalDouble.empty() : OptionalDouble.of(acousticScale),
                  0),
              lattices.words(this));
      String summary =
          output.writeSome(
              this,
              input,
              pass,
              lattices.strict,
              rescoring -> {
                Filtering done = filter.apply(rescoring.utterance(), rescoring.outputScales());
                return new LatticeOutputOptions.Outcome(
                    done.isSelected() ? done.lattice() : null,
                    () -> filter.count(rescoring.utterance(), done));
              });
      return summary + "; " + filter.finish(console());
    }
  }
}
