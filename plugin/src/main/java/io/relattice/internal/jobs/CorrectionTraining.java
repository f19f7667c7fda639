package io.relattice.internal.jobs;

import io.relattice.internal.capability.Exportable;
import io.relattice.internal.corrections.CorrectionModel;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.options.CorrectionInputs;
import io.relattice.internal.options.CorrectionOptions;
import io.relattice.internal.options.Platform;
import io.relattice.internal.recipe.CorrectionRecipe;
import io.relattice.internal.recipe.Trained;
import io.relattice.internal.report.ErrorFacts;
import io.relattice.internal.report.Report;
import io.relattice.internal.rewrites.RuleEffect;
import io.relattice.internal.settings.Section;
import io.relattice.internal.significance.Comparison;
import io.relattice.internal.training.Corrections;
import io.relattice.internal.training.TrainingReader;
import io.relattice.internal.trainingdata.Baseline;
import io.relattice.internal.trainingdata.BlockCache;
import io.relattice.internal.trainingdata.HeldOutSet;
import io.relattice.internal.trainingdata.NgramTokens;
import io.relattice.io.Options;
import java.util.List;
import java.util.OptionalDouble;

/** What the trainers on transcribed lattices share: their input, the model file and the verdict. */
public abstract class CorrectionTraining extends TrainingJob {

  private static final int REPORTED_NGRAMS = 200;

  private List<String> writtenForms = List.of();

  CorrectionTraining(Options options, List<Section> table) {
    super(options, table);
  }

  /**
   * Reads and prepares all lattices; {@code defaultScale} applies if neither the user nor a model
   * names an acoustic scale.
   */
  final TrainingReader.Loaded load(BlockCache cache, boolean forCrf, OptionalDouble defaultScale) {
    CorrectionOptions.requireBothOrNeither(run, CorrectionOptions.DEV_LATTICES);
    CorrectionInputs inputs = new CorrectionInputs(run, forCrf, defaultScale);
    TrainingReader.Loaded loaded = Platform.of(run).load(inputs, cache);
    writtenForms = inputs.references().writtenForms();
    return loaded;
  }

  /** Trains, writes the model, judges it, and returns the summary line. */
  final String follow(CorrectionRecipe recipe, TrainingReader.Loaded loaded, ByteOutput output) {
    Corrections corrections = Corrections.train(recipe, loaded, writtenForms, run.threads());
    Trained trained = corrections.trained();
    CorrectionModel model = corrections.model();
    model.export(impliedFormat().equals("text") ? "text" : Exportable.BINARY, output);
    HeldOutSet heldOut = trained.judged().heldOut();
    report().ifPresent(page -> fill(page, model, trained.judged(), loaded.tokens()));
    String summary =
        loaded.summary()
            + "; "
            + trained.choices()
            + "; "
            + trained
                .rewrites()
                .map(own -> Decimals.counted(own.rules().rules().size(), "rule") + ", ")
                .orElse("")
            + Decimals.counted(model.ngramCount(), "n-gram");
    note("ngrams", model.ngramCount());
    note("rules", trained.rewrites().map(own -> own.rules().rules().size()).orElse(0));
    if (heldOut.isEmpty()) {
      return summary;
    }
    Baseline baseline = heldOut.baseline();
    note("errors", trained.judged().errors());
    note("words", baseline.before().words());
    note("before", ErrorFacts.of(baseline.before()));
    if (trained.judged().errors() >= baseline.before().errors()) {
      run.log()
          .warn(
              "no model beats the first pass on the held-out lattices: "
                  + baseline.percent(trained.judged().errors())
                  + " at best, against "
                  + baseline.percent(baseline.before().errors())
                  + ". The best one is written, but do not expect it to help; it may need more"
                  + " training data");
    }
    return summary
        + "; held-out WER "
        + baseline.percent(trained.judged().errors())
        + " ("
        + baseline.describe()
        + ")";
  }

  private void fill(Report page, CorrectionModel model, Trained.Judged judged, NgramTokens tokens) {
    HeldOutSet heldOut = judged.heldOut();
    if (!heldOut.isEmpty()) {
      page.setComparison(
          Comparison.of(
                  heldOut.before(),
                  heldOut.after(judged.weights(), run.threads()),
                  run.seed(),
                  run.threads())
              .onTuningSet());
      judged
          .rules()
          .ifPresent(
              rules ->
                  page.setRules(
                      RuleEffect.on(heldOut, judged.weights(), rules, tokens, run.threads())));
      page.setNote(
          "The settings were chosen on these held-out utterances, so new speech may gain a little"
              + " less.");
    }
    page.addNgrams(
        model.strongest(REPORTED_NGRAMS).stream()
            .map(ngram -> new Report.Ngram(String.join(" ", ngram.words()), ngram.cost()))
            .toList());
  }
}
