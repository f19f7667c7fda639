package io.relattice.internal.jobs;

import io.relattice.error.UsageException;
import io.relattice.internal.format.Purpose;
import io.relattice.internal.format.TranscriptFormat;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.options.LatticeOptions;
import io.relattice.internal.options.NormalizationOptions;
import io.relattice.internal.options.ReferenceOptions;
import io.relattice.internal.options.ReportOption;
import io.relattice.internal.references.Confidences;
import io.relattice.internal.references.MismatchDiagnosis;
import io.relattice.internal.references.Pairing;
import io.relattice.internal.references.SystemScore;
import io.relattice.internal.references.TranscriptOptions;
import io.relattice.internal.references.Transcripts;
import io.relattice.internal.report.ErrorFacts;
import io.relattice.internal.settings.Job;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.internal.significance.Comparison;
import io.relattice.io.Input;
import io.relattice.io.Options;
import io.relattice.io.Summary;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Counts the errors of transcripts, or compares two systems. */
public final class WerJob extends Job {
  private static final Setting<Input> REFS =
      Setting.input("refs", "REFS", "References: " + ReferenceOptions.FORMATS + ".")
          .positional()
          .required();
  private static final Setting<Input> HYPS =
      Setting.input(
              "hyps",
              "HYPS",
              "Hypotheses, in any of these forms or as a recognizer wrote them; - for standard"
                  + " input.")
          .positional()
          .required();
  private static final Setting<Input> OTHER_HYPS =
      Setting.input("other-hyps", "OTHER_HYPS", "A second system, to test against the first.")
          .positional();

  public static final List<Section> SETTINGS =
      List.of(
          Section.of("Files", REFS, HYPS, OTHER_HYPS, Run.WORDS, ReportOption.REPORT),
          NormalizationOptions.SECTION.and(LatticeOptions.FILLERS),
          ReferenceOptions.SCORING);

  public WerJob(Options options) {
    super(options, SETTINGS);
  }

  private final Vocabulary words = new Vocabulary();
  private OptionalDouble nce = OptionalDouble.empty();

  @Override
  protected Summary work() {
    if (run.given().stream()
            .filter(given -> given.value() instanceof Input input && input.name().equals("-"))
            .count()
        > 1) {
      throw new UsageException("only one of the files can be standard input");
    }
    return ReportOption.around(
        run,
        "Relattice: error report",
        report -> {
          List<SystemScore> systems = score();
          SystemScore first = systems.get(0);
          Map<String, Object> facts = facts(first);
          String text;
          String line = "";
          report.ifPresent(content -> content.setRateName(rateName()));
          if (!run.has(OTHER_HYPS)) {
            text = ErrorFacts.lines(rateName(), first.total());
            if (nce.isPresent()) {
              // Scripts read the one line of results, so this goes to the summary.
              line = "the confidences have an NCE of " + Decimals.fixed(nce.getAsDouble(), 3);
              facts.put("nce", ErrorFacts.rounded(nce.getAsDouble()));
            }
            report.ifPresent(content -> content.setSystem(first));
          } else {
            Comparison both = Comparison.of(first, systems.get(1), run.seed(), run.threads());
            addComparison(both, facts);
            text = describe(both);
            report.ifPresent(content -> content.setComparison(both));
          }
          return run.summary(line, text, facts);
        });
  }

  private List<SystemScore> score() {
    TranscriptOptions options = ReferenceOptions.options(run);
    Transcripts references =
        Transcripts.read(
            ReferenceOptions.source(run, run.get(REFS)), words, Purpose.REFERENCES, options);
    Confidences confidences = new Confidences(ReferenceOptions.source(run, run.get(HYPS)));
    List<Transcripts> systems =
        Stream.concat(
                Stream.of(confidences.hypotheses()),
                run.find(OTHER_HYPS).map(file -> ReferenceOptions.source(run, file)).stream())
            .map(source -> Transcripts.read(source, words, Purpose.SCORING, options))
            .toList();
    Pairing pairing = Pairing.of(references, systems, options);
    List<SystemScore> scores = new ArrayList<>();
    for (Transcripts system : pairing.systems()) {
      SystemScore score = new SystemScore(pairing.references(), system, run.log());
      score.report(run.log());
      MismatchDiagnosis.againstHypotheses(
          pairing.references(), system, options.normalization(), run.log());
      scores.add(score);
    }
    MismatchDiagnosis.ofReferences(
        pairing.references().format() == TranscriptFormat.PLAIN ? pairing.references() : references,
        options,
        run.log());
    nce = run.has(OTHER_HYPS) ? nce : confidences.nce(references, options);
    return scores;
  }

  private String rateName() {
    return ErrorFacts.rateName(NormalizationOptions.of(run));
  }

  private Map<String, Object> facts(SystemScore score) {
    Map<String, Object> facts = ErrorFacts.of(score.total());
    facts.put("unit", run.get(NormalizationOptions.CER) ? "character" : "word");
    facts.put("missing_hypotheses", score.missingCount());
    return facts;
  }

  private void addComparison(Comparison both, Map<String, Object> facts) {
    facts.put("other", facts(both.second()));
    ErrorFacts.addChange(both, facts);
    facts.put("probability_of_improvement", both.interval().improvedShare());
    facts.put("segments", both.test().segments());
    facts.put("z", ErrorFacts.rounded(both.test().z()));
    facts.put("p", (float) both.test().p());
    facts.put("significant", both.isSignificant());
  }

  private String describe(Comparison both) {
    return Stream.of(both.first(), both.second())
            .map(system -> ErrorFacts.lines(system.name() + ": " + rateName(), system.total()))
            .collect(Collectors.joining())
        + both.describeChange()
        + "\n"
        + both.describeTest()
        + "\n";
  }
}
