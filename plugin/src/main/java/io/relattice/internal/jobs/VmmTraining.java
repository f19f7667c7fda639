package io.relattice.internal.jobs;

import io.relattice.error.UsageException;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.options.TextOptions;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.internal.vmm.FeatureSet;
import io.relattice.internal.vmm.VariableMixtureModel;
import io.relattice.internal.vmm.VmmSettings;
import io.relattice.internal.vmm.VmmTrainer;
import io.relattice.internal.words.ModelWords;
import io.relattice.internal.words.Sentences;
import io.relattice.io.Options;
import io.relattice.lattice.Vocabulary;
import java.util.List;
import java.util.Optional;

/** Trains a variable mixture model. */
public final class VmmTraining extends TrainingJob {
  private static final Setting<Integer> ORDER =
      Setting.count("order", "N", "Length of the longest n-gram (default: 5).")
          .orElse(VmmSettings.DEFAULT.order())
          .inShortHelp();
  private static final Setting<FeatureSet> FEATURES =
      Setting.choice(
              "features",
              "SET",
              "ba: n-grams; sr: also skip n-grams and bags of words; lr: also long-range bags; wc:"
                  + " words and word classes (default: wc, or lr with per-feature strengths).",
              List.of(FeatureSet.values()))
          .inShortHelp();
  private static final Setting<VmmSettings.Sharing> STRENGTHS =
      Setting.choice(
              "strengths",
              "KIND",
              "shared (default), or per-feature for the model as published.",
              List.of(VmmSettings.Sharing.values()))
          .orElse(VmmSettings.DEFAULT.strengths());
  private static final Setting<Integer> MIN_COUNT =
      Setting.count(
              "min-count",
              "N",
              "Drop features that occur fewer times (default: 1, which drops none).")
          .orElse(VmmSettings.DEFAULT.minCount());
  private static final Setting<Double> DISCOUNT =
      Setting.number(
          "discount", "D", "With per-feature strengths: the absolute discount (default: 0.1).");
  private static final Setting<Double> STEP_SIZE =
      Setting.positive(
          "step-size",
          "X",
          "With per-feature strengths: the step of gradient ascent (default: 1).");

  public static final List<Section> SETTINGS =
      List.of(
          TextOptions.SECTION,
          Section.of("Model", ORDER, FEATURES, STRENGTHS, MIN_COUNT, DISCOUNT, STEP_SIZE),
          WRITING);

  public VmmTraining(Options options) {
    super(options, SETTINGS);
  }

  @Override
  String train(ByteOutput output) {
    VmmSettings settings = settings();
    Vocabulary words = ModelWords.create();
    int[][] sentences = TextOptions.read(run, words);
    Optional<int[][]> dev = TextOptions.readDev(run, words);
    VariableMixtureModel model =
        VmmTrainer.train(sentences, words, settings, run.seed(), run.threads(), run.log());
    model.write(output);
    note("tokens", Sentences.tokenCount(sentences));
    return Decimals.counted(Sentences.tokenCount(sentences), "token")
        + "; "
        + Decimals.counted(model.featureCount(), "feature")
        + dev.map(held -> measure(model, held)).orElse("");
  }

  private VmmSettings settings() {
    boolean shared = run.get(STRENGTHS) == VmmSettings.Sharing.SHARED;
    if (shared && (run.has(DISCOUNT) || run.has(STEP_SIZE))) {
      throw new UsageException("--discount and --step-size need --strengths per-feature");
    }
    VmmSettings settings =
        new VmmSettings(
            run.find(FEATURES).orElse(shared ? VmmSettings.DEFAULT.features() : FeatureSet.LR),
            run.get(ORDER),
            run.get(STRENGTHS),
            run.get(MIN_COUNT),
            run.find(DISCOUNT).orElse(VmmSettings.PAPER_DISCOUNT),
            run.find(STEP_SIZE).orElse(VmmSettings.PAPER_STEP_SIZE));
    settings
        .problem()
        .ifPresent(
            problem -> {
              throw new UsageException(problem);
            });
    return settings;
  }
}
