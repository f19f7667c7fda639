package io.relattice.internal.jobs;

import io.relattice.internal.align.ErrorCounts;
import io.relattice.internal.archive.RecordingInput;
import io.relattice.internal.files.OutputFile;
import io.relattice.internal.options.CombinationOptions;
import io.relattice.internal.options.LatticeOptions;
import io.relattice.internal.options.NormalizationOptions;
import io.relattice.internal.options.PassOptions;
import io.relattice.internal.options.ReferenceOptions;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.references.ErrorCounter;
import io.relattice.internal.references.References;
import io.relattice.internal.references.Transcribed;
import io.relattice.internal.references.Transcripts;
import io.relattice.internal.report.ErrorFacts;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.internal.search.Concatenate;
import io.relattice.internal.settings.Job;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.io.Options;
import io.relattice.io.Output;
import io.relattice.io.Summary;
import io.relattice.lattice.Lattice;
import java.io.OutputStream;
import java.util.List;

/** Finds the lowest error rate that lattices allow. */
public final class OracleJob extends Job {
  private static final Setting<Output> OUTPUT =
      Setting.output("output", "OUT", "Also write the oracle transcripts here.")
          .withLetter('o')
          .inShortHelp();

  public static final List<Section> SETTINGS =
      List.of(
          ReferenceOptions.SECTION,
          Section.of(
              "Paths",
              LatticeOptions.IN,
              OUTPUT,
              PassOptions.ACOUSTIC_SCALE,
              PassOptions.WORD_PENALTY),
          CombinationOptions.SECTION,
          NormalizationOptions.SECTION,
          LatticeOptions.READING);

  public OracleJob(Options options) {
    super(options, SETTINGS);
  }

  private ErrorCounts total = ErrorCounts.NONE;

  private record Result(String line, ErrorCounts errors) {}

  @Override
  protected Summary work() {
    SecondPass pass = PassOptions.firstPass(run);
    References references = ReferenceOptions.read(run);
    String summary;
    try (RecordingInput input = CombinationOptions.open(run, LatticeOptions.IN, false);
        OutputFile transcripts =
            run.has(OUTPUT)
                ? run.create(run.get(OUTPUT))
                : OutputFile.of("nowhere", OutputStream.nullOutputStream())) {
      summary =
          LatticeOptions.over(run, pass, "finding the oracle", input)
              .overTranscribed(
                  references.whole(input.flatMap(recording -> List.of(asOne(recording, pass)))),
                  (sample, rescoring) -> find(sample, pass, references.counter()),
                  result -> {
                    total = total.plus(result.errors);
                    transcripts.output().print(result.line);
                  });
      references.report(run.log());
      transcripts.commit();
    }
    return run.summary(
        summary,
        ErrorFacts.lines(
            "oracle " + ErrorFacts.rateName(references.counter().normalization()), total),
        ErrorFacts.of(total));
  }

  /** Several recognizers' votes become one lattice. */
  private static Recording asOne(Recording recording, SecondPass pass) {
    if (recording.voters().isEmpty()) {
      return recording;
    }
    List<Lattice> parts =
        pass.cut(recording).stream().map(segment -> segment.utterance().lattice()).toList();
    return Recording.of(recording.id(), Concatenate.of(parts)).named(recording.name());
  }

  private static Result find(Transcribed sample, SecondPass pass, ErrorCounter counter) {
    int[] wordIds = counter.oracle(sample, pass.scales(sample.utterance()));
    return new Result(
        Transcripts.line(sample.id(), pass.words(), wordIds), counter.errors(sample, wordIds));
  }
}
