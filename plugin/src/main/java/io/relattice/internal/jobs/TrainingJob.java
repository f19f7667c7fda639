package io.relattice.internal.jobs;

import io.relattice.internal.files.OutputFile;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.modelfile.Checkpoint;
import io.relattice.internal.models.ModelFormats;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.options.CheckpointOptions;
import io.relattice.internal.options.ReportOption;
import io.relattice.internal.report.ErrorFacts;
import io.relattice.internal.report.Report;
import io.relattice.internal.settings.Job;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.internal.words.Sentences;
import io.relattice.io.Options;
import io.relattice.io.Output;
import io.relattice.io.Summary;
import io.relattice.model.SentenceModel;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What all training has in common. The model file appears only if training succeeds. */
public abstract class TrainingJob extends Job {

  static final Setting<Output> OUTPUT =
      Setting.output("output", "MODEL", "The file to write.")
          .withLetter('o')
          .holding(Setting.TRAINED_MODEL)
          .required();
  static final Section WRITING = Section.of("Output", OUTPUT, ReportOption.REPORT);

  private Optional<Report> report = Optional.empty();
  private Checkpoint checkpoint = Checkpoint.NONE;
  private final Map<String, Object> facts = new LinkedHashMap<>();

  TrainingJob(Options options, List<Section> table) {
    super(options, table);
  }

  /** Trains, writes the model to {@code output}, and returns the summary line. */
  abstract String train(ByteOutput output);

  /**
   * A checkpoint that is deleted once the model is in place; {@code fingerprint} stands for the
   * input and options.
   */
  final Checkpoint openCheckpoint(long fingerprint) {
    checkpoint = CheckpointOptions.open(run, run.get(OUTPUT), fingerprint);
    return checkpoint;
  }

  /** The page that {@link #train} may add to, if one is wanted. Curves come from the log. */
  final Optional<Report> report() {
    return report;
  }

  /** Adds a finding to the summary. */
  final void note(String name, Object value) {
    facts.put(name, value);
  }

  /**
   * Notes a model's perplexity on held-out sentences, and returns it as the end of a summary line.
   */
  final String measure(SentenceModel model, int[][] sentences) {
    double perplexity =
        Math.exp(Arrays.stream(model.costs(sentences)).sum() / Sentences.tokenCount(sentences));
    note("perplexity", ErrorFacts.rounded(perplexity));
    return "; dev perplexity " + Decimals.fixed(perplexity, 2);
  }

  /** The format that the output's name implies. */
  final String impliedFormat() {
    return ModelFormats.impliedBy(run.get(OUTPUT).name());
  }

  @Override
  protected final Summary work() {
    Output out = run.get(OUTPUT);
    return ReportOption.around(
        run,
        "Relattice: training of " + out,
        wanted -> {
          report = wanted;
          try (OutputFile file = run.create(out)) {
            String summary = train(file.output());
            file.commit();
            checkpoint.delete();
            return run.summary(summary + "; wrote " + out, "", facts);
          }
        });
  }
}
