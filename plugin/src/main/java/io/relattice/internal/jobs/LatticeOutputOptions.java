package io.relattice.internal.jobs;

import io.relattice.error.UsageException;
import io.relattice.internal.archive.FileFormats;
import io.relattice.internal.archive.LatticeOutput;
import io.relattice.internal.archive.RecordingInput;
import io.relattice.internal.archive.Specifier;
import io.relattice.internal.archive.WriteOptions;
import io.relattice.internal.log.Log;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.openfst.FstHeader;
import io.relattice.internal.options.CtcOptions;
import io.relattice.internal.options.LatticeOptions;
import io.relattice.internal.options.PassOptions;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.internal.settings.Storage;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.Utterance;
import io.relattice.io.Output;
import java.io.OutputStream;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;

/** Where lattices are written, and how. */
public final class LatticeOutputOptions {
  private static final Setting<Output> OUTPUT =
      Setting.output("output", "OUT", "A file, a directory, - or a Kaldi specifier.")
          .withLetter('o')
          .required()
          .holding(Setting.LATTICES);
  private static final Setting<String> TO =
      Setting.choice(
              "to",
              "FORMAT",
              "One of {choices} (default: from OUT's name, else kaldi).",
              FileFormats.writable())
          .inShortHelp();
  private static final Setting<Boolean> STATE_LEVEL =
      Setting.flag(
          "state-level", "Write Kaldi's Lattice, with an arc per frame, and not CompactLattice.");
  static final Setting<String> FST_TYPE =
      Setting.text(
              "fst-type",
              "TYPE",
              "OpenFst type to write, such as const or compact_acceptor (default: vector).")
          .orElse(FstHeader.VECTOR);
  private static final Setting<Integer> PICTURE_ARCS =
      Setting.count(
              "picture-arcs",
              "N",
              "Arcs to show beside the best path in dot and svg (default: 30).")
          .orElse(WriteOptions.DEFAULT_PICTURE_ARCS);
  private static final Setting<Output> WRITE_WORDS =
      Setting.output("write-words", "FILE", "Write the output's symbol table here.")
          .holding("words");
  static final Section SECTION =
      Section.of(
          "Output",
          OUTPUT,
          TO,
          STATE_LEVEL,
          FST_TYPE,
          CtcOptions.FRAME_SHIFT,
          PICTURE_ARCS,
          WRITE_WORDS);

  private final SortedSet<Float> acousticScales = new TreeSet<>();

  private final Run run;

  record Encoded(LatticeOutput.Entry entry, float acousticScale) {}

  /** An open output. */
  final class Writing {
    private final LatticeOutput output;

    private Writing(LatticeOutput output) {
      this.output = output;
    }

    /** On any thread. */
    Encoded encode(Utterance utterance, CostScales scales) {
      return new Encoded(
          output.encode(utterance, scales.acousticScale()), (float) scales.acousticScale());
    }

    /** In input order. */
    void write(Encoded encoded) {
      output.write(encoded.entry);
      acousticScales.add(encoded.acousticScale);
    }
  }

  LatticeOutputOptions(Run run) {
    this.run = run;
  }

  /** Opens the output for work that returns its summary line, and commits it after that. */
  String write(RecordingInput input, Function<Writing, String> work) {
    try (LatticeOutput output = open(input)) {
      String summary = work.apply(new Writing(output));
      output.commit();
      if (output.isKeyed()) {
        warnOfLostScales(run.log());
      }
      return summary;
    }
  }

  /** The output, which takes its shards from the input. */
  LatticeOutput open(RecordingInput input) {
    Output out = run.get(OUTPUT);
    Specifier specifier = Storage.specifier(out);
    String format = format(specifier);
    if (format.equals("dot") || format.equals("svg")) {
      // Lattices may replace lattices; a picture may not.
      input
          .shardNames()
          .forEach(
              shard -> run.guard().protect(Specifier.parse(shard), LatticeOptions.IN.flag(), ""));
    }
    WriteOptions options =
        new WriteOptions(
            format,
            !run.has(TO) && !run.has(WRITE_WORDS) && out.name().equals("-"),
            run.get(STATE_LEVEL),
            run.get(FST_TYPE),
            run.get(CtcOptions.FRAME_SHIFT),
            run.get(PICTURE_ARCS),
            run.words(),
            run.find(WRITE_WORDS).map(file -> Storage.specifier(file).path()).orElse(null),
            run.threads(),
            run.log());
    return new LatticeOutput(
        specifier, options, input, out.stream().orElse(OutputStream.nullOutputStream()));
  }

  /**
   * A scale that came from a header, a model or a weights file is not the next command's default.
   */
  private void warnOfLostScales(Log log) {
    acousticScales.remove((float) CostScales.DEFAULT_ACOUSTIC_SCALE);
    if (!acousticScales.isEmpty()
        && run.given().stream()
            .noneMatch(given -> given.setting().name().equals(PassOptions.ACOUSTIC_SCALE.name()))) {
      log.warn(
          "Kaldi archives have no header for the acoustic scale; read the output with"
              + " --acoustic-scale "
              + Decimals.format(acousticScales.first())
              + (acousticScales.size() > 1 ? " to " + Decimals.format(acousticScales.last()) : ""));
    }
  }

  private String format(Specifier specifier) {
    String chosen = run.has(TO) ? run.get(TO) : FileFormats.impliedBy(specifier);
    if (chosen.equals("openfst") && specifier.flags().contains("t")) {
      chosen = "openfst-text";
    }
    if (run.get(STATE_LEVEL) && !chosen.startsWith("kaldi")) {
      throw new UsageException(
          "--state-level applies to --to kaldi and kaldi-text, not to " + chosen);
    } else if (!run.get(FST_TYPE).equals(FstHeader.VECTOR) && !chosen.equals("openfst")) {
      throw new UsageException("--fst-type applies to --to openfst, not to " + chosen);
    }
    return chosen;
  }
}
