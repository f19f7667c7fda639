package io.relattice.internal.cli;

import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.io.OutputFile;
import io.relattice.internal.report.Report;
import java.util.Optional;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What every {@code train} command has. The model file appears only if training succeeds. */
abstract class TrainCommand extends BaseCommand {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "MODEL",
      required = true,
      description = "The file to write.")
  String out = "";

  @Mixin private ReportOption page = new ReportOption();

  private Optional<Report> report = Optional.empty();
  private Runnable cleanUp = () -> {};

  /** Trains, writes the model to {@code output}, and returns the summary line. */
  abstract String train(ByteOutput output);

  /** Sets what is done once the model file is in place. */
  final void afterWriting(Runnable action) {
    cleanUp = action;
  }

  /** The page that {@link #train} may add to, if one is wanted. Curves come from the log. */
  final Optional<Report> report() {
    return report;
  }

  @Override
  final String run() {
    return page.around(
        this,
        "Relattice: training of " + out,
        wanted -> {
          report = wanted;
          try (OutputFile file = create(out)) {
            String summary = train(file.output());
            file.commit();
            cleanUp.run();
            return summary + "; wrote " + out;
          }
        });
  }
}
