package io.relattice.internal.cli;

import io.relattice.internal.archive.LatticeInput;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.internal.search.Prune;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "rescore",
    description = "Apply models to lattices, and write the lattices.",
    footer =
        "  relattice rescore --words words.txt --old-lm G.fst --model big.arpa.gz decode -o"
            + " decode_big")
final class RescoreCommand extends BaseCommand {
  @Parameters(paramLabel = "IN", arity = "1..*", description = LatticeOptions.IN)
  private List<String> inputs = new ArrayList<>();

  @Mixin private LatticeOutputOptions output = new LatticeOutputOptions();
  @Mixin private LatticeOptions lattices = new LatticeOptions();
  @Mixin private ModelOptions models = new ModelOptions();

  @Override
  String run() {
    try (LatticeInput input = lattices.open(this, inputs, true)) {
      SecondPass pass = models.load(this, lattices.words(this));
      double beam = pass.settings().limits().beam();
      return output.write(
          this,
          input,
          pass,
          lattices.strict,
          rescoring ->
              Double.isFinite(beam)
                  ? Prune.toBeam(rescoring.lattice(), rescoring.outputScales(), beam)
                  : rescoring.lattice());
    }
  }
}
