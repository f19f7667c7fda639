package io.relattice.internal.cli;

import io.relattice.internal.archive.LatticeInput;
import io.relattice.internal.search.LatticePath;
import io.relattice.internal.text.Transcripts;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "decode",
    description = "Print the best word sequence of each lattice.",
    footer =
        "  relattice decode --words words.txt --model corrections.rlm exp/decode_dev > hyp.txt")
final class DecodeCommand extends BaseCommand {
  @Parameters(paramLabel = "IN", arity = "1..*", description = LatticeOptions.IN)
  private List<String> inputs = new ArrayList<>();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      description = "Write here, not to standard output.")
  private String out = "-";

  @Mixin private LatticeOptions lattices = new LatticeOptions();
  @Mixin private ModelOptions models = new ModelOptions();

  @Override
  String run() {
    try (LatticeInput input = lattices.open(this, inputs, false)) {
      return LatticeRun.print(
          this,
          input,
          models.load(this, lattices.words(this)),
          lattices.strict,
          out,
          "",
          rescoring ->
              Transcripts.line(
                  rescoring.utterance(),
                  rescoring.bestPath().map(LatticePath::wordIds).orElse(new int[0])));
    }
  }
}
