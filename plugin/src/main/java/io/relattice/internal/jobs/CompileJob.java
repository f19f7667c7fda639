package io.relattice.internal.jobs;

import io.relattice.error.RelatticeException;
import io.relattice.error.UsageException;
import io.relattice.internal.capability.ExportOptions;
import io.relattice.internal.capability.Exportable;
import io.relattice.internal.files.OutputFile;
import io.relattice.internal.lm.NgramModel;
import io.relattice.internal.log.Failures;
import io.relattice.internal.models.Backoff;
import io.relattice.internal.models.ModelFormats;
import io.relattice.internal.options.LoadingOptions;
import io.relattice.internal.options.MixOptions;
import io.relattice.internal.options.PruneOptions;
import io.relattice.internal.rescore.WeightedModel;
import io.relattice.internal.settings.Job;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.io.Options;
import io.relattice.io.Output;
import io.relattice.io.Summary;
import io.relattice.lattice.Vocabulary;
import java.nio.file.Path;
import java.util.List;

/** Converts a model. */
public final class CompileJob extends Job {
  private static final List<String> FORMATS =
      List.of(Exportable.BINARY, "arpa", "text", "openfst", "carpa");
  private static final Setting<Path> MODEL =
      Setting.path("model", "MODEL", "A model of any kind.").positional().holding(Setting.MODEL);
  private static final Setting<Output> OUTPUT =
      Setting.output("output", "OUT", "The file to write, or -.")
          .withLetter('o')
          .required()
          .holding(Setting.MODEL);
  private static final Setting<String> TO =
      Setting.text(
              "to",
              "FORMAT",
              "binary, arpa, text, openfst or carpa (default: from OUT's name, else binary).")
          .inShortHelp();

  public static final List<Section> SETTINGS =
      List.of(
          Section.of("Output", MODEL, OUTPUT, TO, Run.WORDS),
          PruneOptions.SECTION,
          MixOptions.SECTION,
          LoadingOptions.SECTION);

  public CompileJob(Options options) {
    super(options, SETTINGS);
  }

  @Override
  protected Summary work() {
    if (run.has(TO) && !FORMATS.contains(run.get(TO))) {
      throw new UsageException(
          "--to must be binary, arpa, text, openfst or carpa; found "
              + Failures.quote(run.get(TO)));
    }
    Vocabulary table = run.words();
    if (LoadingOptions.of(run).backoff() != Backoff.EXACT) {
      throw new UsageException("--backoff is not stored; give it where the model is applied");
    }
    try (OutputFile target = run.create(run.get(OUTPUT))) {
      WeightedModel model = MixOptions.loadOr(run, MODEL, "MODEL");
      Exportable exportable = exportable(model);
      List<String> formats = exportable.exportFormats();
      String chosen =
          run.has(TO)
              ? run.get(TO)
              : ModelFormats.impliedBy(run.get(OUTPUT).name(), formats, table, run.log());
      if (!formats.contains(chosen)) {
        throw new RelatticeException(
            model.name()
                + ": a model of this kind has no "
                + chosen
                + " form; give --to with one of: "
                + String.join(", ", formats));
      }
      exportable.export(
          chosen, new ExportOptions(table, run.threads(), run.log()), target.output());
      target.commit();
      return run.summary(model.name() + ": wrote " + run.get(OUTPUT) + " (" + chosen + ")");
    }
  }

  private Exportable exportable(WeightedModel model) {
    boolean prunes = PruneOptions.isGiven(run);
    if (!prunes && model.model() instanceof Exportable exportable) {
      return exportable;
    } else if (model.model() instanceof NgramModel ngrams) {
      return PruneOptions.apply(run, ngrams.toBackoffModel(run.log()));
    }
    throw new RelatticeException(
        model.name()
            + (prunes
                ? ": only a back-off n-gram model can be pruned"
                : ": a model of this kind cannot be converted"));
  }
}
