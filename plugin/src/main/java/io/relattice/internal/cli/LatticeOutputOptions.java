package io.relattice.internal.cli;

import io.relattice.internal.archive.LatticeInput;
import io.relattice.internal.archive.LatticeOutput;
import io.relattice.internal.archive.OutputFormat;
import io.relattice.internal.archive.Specifier;
import io.relattice.internal.archive.WriteOptions;
import io.relattice.internal.rescore.Rescoring;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.lattice.Lattice;
import java.nio.file.Path;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where lattices are written, and how. */
final class LatticeOutputOptions {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      required = true,
      description = "A file, a directory, - or a Kaldi specifier.")
  private String out = "-";

  @Option(
      names = "--to",
      paramLabel = "FORMAT",
      description = "One of ${COMPLETION-CANDIDATES} (default: from OUT's name, else kaldi).")
  private @Nullable OutputFormat format;

  @Option(
      names = "--state-level",
      description = "Write Kaldi's Lattice, with an arc per frame, and not CompactLattice.")
  private boolean stateLevel;

  @Option(
      names = "--write-words",
      paramLabel = "FILE",
      description = "Write the output's symbol table here.")
  private @Nullable Path wordsFile;

  /**
   * Writes the lattice that {@code work} gives for each utterance, and returns the summary line.
   */
  String write(
      BaseCommand command,
      LatticeInput input,
      SecondPass pass,
      boolean strict,
      Function<Rescoring, Lattice> work) {
    return writeSome(
        command, input, pass, strict, rescoring -> new Outcome(work.apply(rescoring), () -> {}));
  }

  /**
   * What became of an utterance.
   *
   * @param lattice null to leave it out
   * @param count is run in input order
   */
  record Outcome(@Nullable Lattice lattice, Runnable count) {}

  /** Like {@link #write}, for work that selects and counts. */
  String writeSome(
      BaseCommand command,
      LatticeInput input,
      SecondPass pass,
      boolean strict,
      Function<Rescoring, Outcome> work) {
    Specifier specifier = Specifier.parse(out);
    WriteOptions options =
        new WriteOptions(
            format != null ? format : OutputFormat.impliedBy(specifier),
            stateLevel,
            pass.words(),
            wordsFile,
            command.threads(),
            command.console());
    try (LatticeOutput output =
        new LatticeOutput(specifier, options, input, command.console().out())) {
      String summary =
          LatticeRun.run(
              command,
              input,
              pass,
              strict,
              rescoring -> {
                Outcome outcome = work.apply(rescoring);
                if (outcome.lattice == null) {
                  return outcome.count;
                }
                LatticeOutput.Encoded encoded =
                    output.encode(rescoring.utterance().withLattice(outcome.lattice));
                return () -> {
                  outcome.count.run();
                  output.write(encoded);
                };
              },
              Runnable::run);
      output.commit();
      return summary;
    }
  }
}
