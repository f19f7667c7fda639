package io.relattice.internal.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.internal.archive.RecordingInput;
import io.relattice.internal.archive.Specifier;
import io.relattice.internal.files.OutputFile;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.nbest.TableReader;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.options.CombinationOptions;
import io.relattice.internal.options.CtcOptions;
import io.relattice.internal.options.LatticeOptions;
import io.relattice.internal.options.NameOptions;
import io.relattice.internal.options.PassOptions;
import io.relattice.internal.output.JsonLines;
import io.relattice.internal.rescore.ColumnWeights;
import io.relattice.internal.rescore.LoadedPass;
import io.relattice.internal.rescore.NbestTable;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.internal.rescore.Wanted;
import io.relattice.internal.settings.Job;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.io.Input;
import io.relattice.io.Options;
import io.relattice.io.Output;
import io.relattice.io.Summary;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes the best distinct word sequences of each lattice. */
public final class NbestJob extends Job {
  private static final Setting<Integer> COUNT =
      Setting.count("count", "N", "Word sequences for each lattice (default: --nbest, else 100).")
          .withLetter('n')
          .inShortHelp();
  private static final Setting<Output> OUTPUT =
      Setting.output("output", "OUT", "Write here, not to standard output.")
          .withLetter('o')
          .inShortHelp()
          .holding(Setting.LATTICES);

  private static final Setting<String> TO =
      Setting.choice(
              "to",
              "FORMAT",
              "One of {choices} (default: from OUT's name, else tsv).",
              List.of("tsv", "jsonl"))
          .inShortHelp();

  public static final List<Section> SETTINGS =
      PassOptions.after(
          Section.of(
              "Output",
              LatticeOptions.IN,
              COUNT,
              OUTPUT,
              TO,
              PassOptions.POSTERIOR_SCALE,
              CtcOptions.FRAME_SHIFT),
          NameOptions.SECTION,
          CombinationOptions.SECTION);

  public NbestJob(Options options) {
    super(options, SETTINGS);
  }

  // The header repeats the input's own columns, so it waits for the first utterance.
  private @Nullable ColumnWeights firstColumns;
  private long rowCount;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Rows(String id, ColumnWeights columns, byte[] text) {}

  @Override
  protected Summary work() {
    boolean json =
        run.has(TO) ? run.get(TO).equals("jsonl") : JsonLines.isImpliedBy(run.get(OUTPUT).name());
    try (RecordingInput input = CombinationOptions.open(run, LatticeOptions.IN, json);
        OutputFile file = run.create(run.get(OUTPUT))) {
      protectInputs(input, json);
      SecondPass pass = PassOptions.load(run, PassOptions.describe(run), run.find(COUNT).orElse(1));
      LoadedPass settings = pass.settings();
      int count = run.find(COUNT).orElse(settings.nbest());
      String summary =
          LatticeOptions.over(run, pass, "drawing n-best lists", input)
              .unguarded()
              .rescore(
                  input,
                  json
                      ? Wanted.transcripts(count, false, run.get(CtcOptions.FRAME_SHIFT))
                      : Wanted.hypotheses(count),
                  (recording, rescored) ->
                      new Rows(
                          recording.id(),
                          rescored.columns(),
                          json
                              ? JsonLines.of(
                                      recording, rescored.transcripts(), rescored.timeBasis(), true)
                                  .getBytes(UTF_8)
                              : NbestTable.rows(recording, rescored, settings)),
                  rows -> {
                    if (!json) {
                      printHeader(rows, settings, file.output());
                    }
                    print(rows, file.output());
                  });
      if (firstColumns == null && !json) {
        file.output().print(NbestTable.header(settings, List.of()));
      }
      file.commit();
      return run.summary(summary + "; " + Decimals.counted(rowCount, "row"));
    }
  }

  /** A table may replace a table, but no lattices. */
  private void protectInputs(RecordingInput input, boolean json) {
    for (String shard : run.guard().replacesAFile() ? input.shardNames() : List.<String>of()) {
      Path file = Specifier.parse(shard).path();
      if (Files.isRegularFile(file) && (json || !run.read(Input.of(file), TableReader::matches))) {
        run.guard().protect(file, LatticeOptions.IN.flag(), "");
      }
    }
  }

  private void printHeader(Rows rows, LoadedPass settings, ByteOutput output) {
    if (firstColumns == null) {
      firstColumns = rows.columns;
      output.print(NbestTable.header(settings, firstColumns.columns()));
    }
    firstColumns.requireSame(rows.columns, rows.id);
  }

  private void print(Rows rows, ByteOutput output) {
    output.writeBytes(rows.text);
    for (byte letter : rows.text) {
      rowCount += letter == '\n' ? 1 : 0;
    }
  }
}
