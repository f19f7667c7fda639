package io.relattice.internal.cli;

import io.relattice.internal.archive.LatticeInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.io.Decimals;
import io.relattice.internal.io.OutputFile;
import io.relattice.internal.rescore.ColumnWeights;
import io.relattice.internal.rescore.NbestTable;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.internal.rescore.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "nbest",
    description =
        "Print the best distinct word sequences of each lattice, with the parts of their costs, as"
            + " TSV.",
    footer = "  relattice nbest -n 100 --words words.txt exp/decode_dev > dev.tsv")
final class NbestCommand extends BaseCommand {
  @Parameters(paramLabel = "IN", arity = "1..*", description = LatticeOptions.IN)
  private List<String> inputs = new ArrayList<>();

  @Option(
      names = {"-n", "--count"},
      paramLabel = "N",
      converter = Numbers.Count.class,
      description = "Word sequences for each lattice (default: --nbest, else 100).")
  private @Nullable Integer wanted;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      description = "Write here, not to standard output.")
  private String out = "-";

  @Mixin private LatticeOptions lattices = new LatticeOptions();
  @Mixin private ModelOptions models = new ModelOptions();

  // The header repeats the input's own columns, so it waits for the first utterance.
  private @Nullable ColumnWeights firstColumns;
  private long rowCount;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Rows(String id, ColumnWeights columns, byte[] text) {}

  @Override
  String run() {
    try (LatticeInput input = lattices.open(this, inputs, false);
        OutputFile file = create(out)) {
      SecondPass pass =
          models.load(this, lattices.words(this), Objects.requireNonNullElse(wanted, 1));
      Settings settings = pass.settings();
      int count = Objects.requireNonNullElse(wanted, settings.nbest());
      String summary =
          LatticeRun.run(
              this,
              input,
              pass,
              lattices.strict,
              rescoring ->
                  new Rows(
                      rescoring.utterance().id(),
                      rescoring.columnWeights(),
                      NbestTable.rows(rescoring, settings, count)),
              rows -> print(rows, settings, file.output()));
      if (firstColumns == null) {
        file.output().print(NbestTable.header(settings, List.of()));
      }
      file.commit();
      return summary + "; " + Decimals.counted(rowCount, "row");
    }
  }

  private void print(Rows rows, Settings settings, ByteOutput output) {
    if (firstColumns == null) {
      firstColumns = rows.columns;
      output.print(NbestTable.header(settings, firstColumns.columns()));
    }
    firstColumns.requireSame(rows.columns, rows.id);
    output.writeBytes(rows.text);
    for (byte letter : rows.text) {
      rowCount += letter == '\n' ? 1 : 0;
    }
  }
}
