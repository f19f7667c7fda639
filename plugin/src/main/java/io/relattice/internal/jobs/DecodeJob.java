package io.relattice.internal.jobs;

import io.relattice.error.UsageException;
import io.relattice.internal.archive.RecordingInput;
import io.relattice.internal.archive.Specifier;
import io.relattice.internal.confusion.Ctm;
import io.relattice.internal.files.OutputFile;
import io.relattice.internal.io.FileNames;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.options.CombinationOptions;
import io.relattice.internal.options.CtcOptions;
import io.relattice.internal.options.LatticeOptions;
import io.relattice.internal.options.NameOptions;
import io.relattice.internal.options.PassOptions;
import io.relattice.internal.options.ReferenceOptions;
import io.relattice.internal.output.ChangeList;
import io.relattice.internal.output.TranscriptKind;
import io.relattice.internal.output.TranscriptOutput;
import io.relattice.internal.output.TranscriptPrinter;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.rescore.Rescored;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.internal.rescore.Wanted;
import io.relattice.internal.settings.Job;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.internal.settings.Storage;
import io.relattice.io.Options;
import io.relattice.io.Output;
import io.relattice.io.Summary;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Writes the best word sequence of each lattice. */
public final class DecodeJob extends Job {
  private static final Setting<Output> OUTPUT =
      Setting.output(
              "output",
              "OUT",
              "Write here, not to standard output. A folder, as in out/, gets each file back under"
                  + " its own name and in its own format.")
          .withLetter('o')
          .inShortHelp();
  private static final Setting<TranscriptKind> TO =
      Setting.choice(
              "to",
              "FORMAT",
              "One of {choices}. ctm and jsonl have times and confidences, and same is the input's"
                  + " own format (default: from OUT's name, else text).",
              List.of(TranscriptKind.values()))
          .inShortHelp();

  private static final Setting<Output> CHANGES =
      Setting.output(
              "changes",
              "FILE",
              "Also list each change with its cause: as a page if FILE ends in .html, else as TSV.")
          .inShortHelp();

  public static final List<Section> SETTINGS =
      PassOptions.after(
          Section.of(
              "Output",
              LatticeOptions.IN,
              OUTPUT,
              TO,
              CHANGES,
              PassOptions.END_LOOPS,
              PassOptions.MBR,
              PassOptions.POSTERIOR_SCALE,
              CtcOptions.FRAME_SHIFT,
              ReferenceOptions.SEGMENTS,
              ReferenceOptions.CHANNELS),
          NameOptions.SECTION,
          CombinationOptions.SECTION);

  public DecodeJob(Options options) {
    super(options, SETTINGS);
  }

  private record Decoded(Recording recording, Rescored rescored) {}

  @Override
  protected Summary work() {
    Optional<Path> folder = folder();
    TranscriptKind kind =
        run.find(TO)
            .orElseGet(
                () ->
                    folder.isPresent()
                        ? TranscriptKind.SAME
                        : TranscriptKind.impliedBy(run.get(OUTPUT).name()));
    if (kind != TranscriptKind.CTM && ReferenceOptions.segments(run) != null) {
      throw new UsageException("--segments and --reco2file-and-channel apply only to --to ctm");
    } else if (run.has(CHANGES)
        && FileNames.hasExtension(
            run.get(CHANGES).name(),
            ".json",
            ".jsonl",
            ".csv",
            ".xlsx",
            ".xml",
            ".pdf",
            ".docx",
            ".srt",
            ".vtt")) {
      throw new UsageException(
          "--changes writes a page or a table with tabs; end its name in .html or .tsv");
    } else if (run.has(CHANGES) && sharesStream(run.get(CHANGES), run.get(OUTPUT))) {
      throw new UsageException(
          "--changes and the transcripts cannot both go to standard output; give -o a file");
    }
    try (RecordingInput input = CombinationOptions.open(run, LatticeOptions.IN, kind.hasTimes())) {
      Ctm ctm =
          new Ctm(
              run.find(CtcOptions.FRAME_SHIFT).orElseGet(input::frameSeconds),
              ReferenceOptions.segments(run));
      TranscriptPrinter printer =
          new TranscriptPrinter(
              kind, LatticeOptions.fillers(run), run.findDouble(CtcOptions.FRAME_SHIFT), ctm);
      try (TranscriptOutput output =
              folder.isPresent()
                  ? TranscriptOutput.toFolder(input, printer, folder.get(), run.has(TO), run.log())
                  : TranscriptOutput.toFile(
                      input, printer, () -> run.create(run.get(OUTPUT)), run.log());
          OutputFile changes = run.has(CHANGES) ? run.create(run.get(CHANGES)) : null) {
        return decode(input, printer, output, changes);
      }
    }
  }

  private Summary decode(
      RecordingInput input,
      TranscriptPrinter printer,
      TranscriptOutput output,
      @Nullable OutputFile changes) {
    SecondPass pass = PassOptions.load(run);
    boolean minimumRisk = pass.settings().decision().isMinimumRisk();
    ChangeList list =
        changes == null
            ? null
            : new ChangeList(
                changes.output(), FileNames.hasExtension(run.get(CHANGES).name(), ".html", ".htm"));
    Wanted wanted = printer.wanted(minimumRisk);
    String summary =
        LatticeOptions.over(run, pass, "decoding", input)
            .rescore(
                input,
                list == null ? wanted : wanted.withChanges(),
                Decoded::new,
                decoded -> {
                  output.add(decoded.recording, decoded.rescored);
                  if (list != null) {
                    list.add(decoded.recording, decoded.rescored);
                  }
                });
    summary += minimumRisk ? "; minimum Bayes risk" : "";
    summary += list == null ? "" : "; listed " + Decimals.counted(list.finish(), "change");
    summary += output.commit();
    if (changes != null) {
      changes.commit();
    }
    printer.warnOfTimes(run.log());
    return run.summary(summary);
  }

  /** OUT is a folder if it is one, or ends in a slash. */
  private Optional<Path> folder() {
    Specifier out = Storage.specifier(run.get(OUTPUT));
    return !out.isKaldi()
            && !out.isStandardStream()
            && (out.location().endsWith("/") || Files.isDirectory(out.path()))
        ? Optional.of(out.path())
        : Optional.empty();
  }

  private static boolean sharesStream(Output one, Output other) {
    return one.name().equals("-")
        && other.name().equals("-")
        && one.stream().equals(other.stream());
  }
}
