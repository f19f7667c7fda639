package io.relattice.internal.jobs;

import static java.util.Objects.requireNonNull;

import io.relattice.internal.archive.RecordingInput;
import io.relattice.internal.archive.Specifier;
import io.relattice.internal.description.PassDescription;
import io.relattice.internal.description.SystemFile;
import io.relattice.internal.description.WeightsFile;
import io.relattice.internal.files.OutputFile;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.options.CtcOptions;
import io.relattice.internal.options.LatticeOptions;
import io.relattice.internal.options.PassOptions;
import io.relattice.internal.options.ReferenceOptions;
import io.relattice.internal.options.ReportOption;
import io.relattice.internal.parallel.Source;
import io.relattice.internal.references.ErrorCounter;
import io.relattice.internal.references.References;
import io.relattice.internal.references.Transcribed;
import io.relattice.internal.report.ErrorFacts;
import io.relattice.internal.report.Report;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.internal.segments.Segmenter;
import io.relattice.internal.settings.Job;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.internal.settings.Storage;
import io.relattice.internal.significance.Comparison;
import io.relattice.internal.tune.Tuner;
import io.relattice.io.Options;
import io.relattice.io.Output;
import io.relattice.io.Summary;
import io.relattice.lattice.Vocabulary;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the weights with the fewest errors, and writes them. */
public final class TuneJob extends Job {
  private static final Setting<Output> OUTPUT =
      Setting.output("output", "FILE", "The weights file to write, for --weights.")
          .withLetter('o')
          .required()
          .holding(Setting.WEIGHTS);

  public static final List<Section> SETTINGS =
      PassOptions.after(
          ReferenceOptions.SECTION,
          Section.of("Output", LatticeOptions.IN, OUTPUT, ReportOption.REPORT));

  private @Nullable PassDescription tuned;

  public TuneJob(Options options) {
    super(options, SETTINGS);
  }

  /** The weights that it wrote, once it has run. */
  public PassDescription tuned() {
    return requireNonNull(tuned);
  }

  @Override
  protected Summary work() {
    return ReportOption.around(run, "Relattice: tuning of " + run.get(OUTPUT), this::tuneAndWrite);
  }

  private Summary tuneAndWrite(Optional<Report> report) {
    References references = PassOptions.references(run, run.get(ReferenceOptions.REFS));
    Tuner.Result result;
    List<Transcribed> samples;
    try (OutputFile file = run.create(run.get(OUTPUT))) {
      PassDescription given = PassOptions.describeForFile(run);
      PassDescription.Loader loader = PassOptions.loader(run, given);
      samples = read(references, given, loader);
      result =
          new Tuner(
                  samples,
                  references.counter(),
                  given,
                  loader,
                  new Tuner.Options(
                      run.threads(), run.seed(), run.get(LatticeOptions.STRICT), run.log()))
              .run();
      file.output()
          .print(describe(result, "# "))
          .print(WeightsFile.format(withTokens(result.after().weights()), directory()));
      file.commit();
      tuned = result.after().weights();
    }
    if (report.isPresent()) {
      fill(report.get(), result, samples, references.counter());
    }
    return run.summary(
        "started from "
            + result.summary()
            + references.describeLeftOut()
            + "; "
            + Decimals.counted(result.rounds(), "round")
            + "; "
            + Decimals.grouped(result.hypotheses())
            + " hypotheses; wrote "
            + run.get(OUTPUT),
        describe(result, "")
            + WeightsFile.format(result.after().weights(), Optional.of(Path.of(""))),
        facts(result));
  }

  /** The file of the tokens is named as those of the models are. */
  private PassDescription withTokens(PassDescription weights) {
    Map<SystemFile, Path> files = new HashMap<>(weights.additions().files());
    run.find(CtcOptions.TOKENS)
        .map(input -> Storage.specifier(input))
        .filter(place -> !place.isKaldi() && Files.isRegularFile(place.path()))
        .ifPresent(place -> files.put(SystemFile.TOKENS, place.path()));
    return weights.with(weights.additions().with(files));
  }

  private List<Transcribed> read(
      References references, PassDescription given, PassDescription.Loader loader) {
    List<Transcribed> samples = new ArrayList<>();
    try (RecordingInput input = LatticeOptions.open(run, LatticeOptions.IN, false)) {
      Segmenter segmenter = new SecondPass(given.load(loader), run.words()).segmenter();
      Source<Transcribed> segments = references.segments(input, segmenter);
      for (Transcribed next; (next = segments.next()) != null; ) {
        samples.add(next);
        run.log().progress("reading lattices", input.shareRead());
      }
    }
    references.report(run.log());
    return samples;
  }

  private void fill(
      Report report, Tuner.Result result, List<Transcribed> samples, ErrorCounter counter) {
    Vocabulary words = new Vocabulary();
    report.setRateName(ErrorFacts.rateName(counter.normalization()));
    report.setComparison(
        Comparison.of(
                counter.score("the starting point", samples, result.before().words(), words),
                counter.score("the tuned system", samples, result.after().words(), words),
                run.seed(),
                run.threads())
            .onTuningSet());
    report.setResult(WeightsFile.format(result.after().weights(), Optional.of(Path.of(""))));
  }

  /** Where the weights file will lie; unknown for a stream. */
  private Optional<Path> directory() {
    Specifier target = Storage.specifier(run.get(OUTPUT));
    return target.isStandardStream() || target.isOutputPipe()
        ? Optional.empty()
        : Optional.of(target.path().resolveSibling(""));
  }

  private static String describe(Tuner.Result result, String prefix) {
    String rate = ErrorFacts.rateName(result.after().weights().normalization());
    return ErrorFacts.lines(prefix + "before: " + rate, result.before().errors())
        + ErrorFacts.lines(prefix + "after:  " + rate, result.after().errors());
  }

  private static Map<String, Object> facts(Tuner.Result result) {
    Map<String, Object> facts = ErrorFacts.of(result.after().errors());
    facts.put("before", ErrorFacts.of(result.before().errors()));
    return facts;
  }
}
