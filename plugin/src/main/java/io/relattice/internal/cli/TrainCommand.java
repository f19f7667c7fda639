package io.relattice.internal.cli;

import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.io.OutputFile;
import picocli.CommandLine.Option;

/** What every {@code train} command has. The model file appears only if training succeeds. */
abstract class TrainCommand extends BaseCommand {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "MODEL",
      required = true,
      description = "The file to write.")
  String out = "";

  /** Trains, writes the model to {@code output}, and returns the summary line. */
  abstract String train(ByteOutput output);

  @Override
  final String run() {
    try (OutputFile file = create(out)) {
      String summary = train(file.output());
      file.commit();
      return summary + "; wrote " + out;
    }
  }
}
