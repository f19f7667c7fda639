package io.relattice.internal.jobs;

import io.relattice.error.UsageException;
import io.relattice.internal.capability.Exportable;
import io.relattice.internal.classes.ClassFile;
import io.relattice.internal.classes.ExchangeClustering;
import io.relattice.internal.classes.WordClasses;
import io.relattice.internal.features.FeatureTypes;
import io.relattice.internal.features.Template;
import io.relattice.internal.field.ForwardPass;
import io.relattice.internal.field.Normalizers;
import io.relattice.internal.field.SamplerKind;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.io.Limits;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.options.ApproximationOptions;
import io.relattice.internal.options.CheckpointOptions;
import io.relattice.internal.options.TextOptions;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.internal.trf.Recipe;
import io.relattice.internal.trf.TrfModel;
import io.relattice.internal.trf.TrfSettings;
import io.relattice.internal.trf.TrfText;
import io.relattice.internal.trf.TrfTrainer;
import io.relattice.internal.words.ModelWords;
import io.relattice.internal.words.Sentences;
import io.relattice.io.Input;
import io.relattice.io.Options;
import io.relattice.lattice.Vocabulary;
import java.util.List;
import java.util.Optional;

/** Trains a trans-dimensional random field. */
public final class TrfTraining extends TrainingJob {

  private static final Setting<String> FEATURES =
      Setting.text(
              "features",
              "SET",
              "Any of w, c, ws, cs, wsh, csh, cpw and tied, or templates such as w2c1w0, joined by"
                  + " + (default: w+c).")
          .orElse(TrfSettings.DEFAULT_FEATURES)
          .inShortHelp();
  private static final Setting<Integer> ORDER =
      Setting.count("order", "N", "Length of the longest n-gram (default: 4).")
          .orElse(TrfSettings.DEFAULT_ORDER)
          .inShortHelp();
  private static final Setting<Input> CLASSES =
      Setting.input(
              "classes",
              "N|FILE",
              "Word classes to make, or a file with a word and its class on each line (default:"
                  + " 200).")
          .inShortHelp();
  private static final Setting<Integer> CUTOFFS =
      Setting.natural(
              "cutoffs",
              "COUNT",
              "For features of 1, 2, ... slots, leave out those seen at most so often; the last"
                  + " count also applies to longer ones.")
          .commaSeparated();
  private static final Setting<Integer> MAX_LENGTH =
      Setting.count("max-length", "N", "Longer sentences share one model (default: 100).")
          .orElse(TrfSettings.DEFAULT_MAX_LENGTH);
  private static final Setting<TrfSettings.Method> METHOD =
      Setting.choice(
              "method",
              "NAME",
              "sa: stochastic approximation (default); exact: L-BFGS, for --features w.",
              List.of(TrfSettings.Method.values()))
          .orElse(TrfSettings.Method.SA);
  private static final Setting<Recipe> RECIPE =
      Setting.choice(
              "recipe",
              "NAME",
              "fast: start from a next-word model (default); paper: start from zero, with the"
                  + " published settings.",
              List.of(Recipe.values()))
          .orElse(Recipe.FAST);
  private static final Setting<Integer> EPOCHS =
      Setting.natural(
          "epochs",
          "N",
          "Passes that fit the next-word model (fast: 7; paper and --method exact: 0, which starts"
              + " from zero).");
  private static final Setting<Double> L2 =
      Setting.notNegative(
          "l2",
          "MU",
          "Penalty on the weights' squared distance from their start (default: 0.07, and at least"
              + " 30 / sentences; from zero, 1.68 / sentences).");
  private static final Setting<Normalizers.Method> NORMALIZER =
      Setting.choice(
          "normalizer",
          "NAME",
          "How the final normalizers are found: exact (default for --features w), smc (default"
              + " otherwise) or ais.",
          List.of(Normalizers.Method.values()));
  private static final Setting<Integer> PARTICLES =
      Setting.count("particles", "N", "Particles in each of the 16 sweeps of smc (default: 4000).")
          .orElse(TrfSettings.DEFAULT_PARTICLES);
  private static final Setting<Integer> ANNEALING_STEPS =
      Setting.count("annealing-steps", "N", "Intermediate distributions of ais (default: 1000).")
          .orElse(1000);

  public static final List<Section> SETTINGS =
      List.of(
          TextOptions.SECTION,
          Section.of("Model", FEATURES, ORDER, CLASSES, CUTOFFS, MAX_LENGTH),
          WRITING,
          Section.of("Fitting", METHOD, RECIPE, EPOCHS, L2, NORMALIZER, PARTICLES, ANNEALING_STEPS),
          ApproximationOptions.SECTION,
          CheckpointOptions.SECTION);

  public TrfTraining(Options options) {
    super(options, SETTINGS);
  }

  @Override
  String train(ByteOutput output) {
    List<Template> templates = templates();
    boolean hasClasses =
        templates.stream().anyMatch(Template::usesClasses)
            || run.has(CLASSES)
            || run.find(ApproximationOptions.SAMPLER).equals(Optional.of(SamplerKind.CLASS));
    Vocabulary words = ModelWords.create();
    int[][] sentences = TextOptions.readWithWords(run, words);
    TrfSettings settings = settings(run, templates, hasClasses, sentences.length);
    int[][] dev = TextOptions.readDev(run, words).orElse(new int[0][]);
    TrfText training =
        TrfText.of(
            words,
            hasClasses ? classes(words, sentences) : TrfText.blocks(words),
            sentences,
            dev,
            run.log());
    TrfModel model =
        TrfTrainer.train(
            settings,
            training,
            openCheckpoint(31 * training.fingerprint() + settings.toString().hashCode()),
            run.threads(),
            run.log());
    model.export(Exportable.BINARY, output);
    note("tokens", Sentences.tokenCount(sentences));
    if (training.dev().length > 0) {
      measure(model, training.dev());
    }
    return model.summary(training.dev());
  }

  private static TrfSettings settings(
      Run run, List<Template> templates, boolean hasClasses, int sentences) {
    Normalizers.Method normalizing = normalizer(run, ForwardPass.appliesTo(templates));
    int passes =
        run.find(EPOCHS)
            .orElse(run.get(METHOD) == TrfSettings.Method.EXACT ? 0 : run.get(RECIPE).epochs());
    return new TrfSettings(
        templates,
        run.all(CUTOFFS).isEmpty() ? List.of(0) : run.all(CUTOFFS),
        Math.min(run.get(MAX_LENGTH), Limits.LINE_BYTES),
        run.get(METHOD),
        passes,
        run.find(L2).orElse(Recipe.l2(passes, sentences)),
        ApproximationOptions.over(run, run.get(RECIPE).approximation(passes), hasClasses),
        normalizing,
        normalizing == Normalizers.Method.AIS ? run.get(ANNEALING_STEPS) : run.get(PARTICLES),
        run.seed());
  }

  private List<Template> templates() {
    try {
      return FeatureTypes.parse(run.get(FEATURES), run.get(ORDER));
    } catch (IllegalArgumentException e) {
      throw new UsageException("--features and --order: " + e.getMessage());
    }
  }

  private static Normalizers.Method normalizer(Run run, boolean canBeExact) {
    Normalizers.Method given = run.find(NORMALIZER).orElse(null);
    if (given == Normalizers.Method.TRAINED) {
      throw new UsageException(
          "--normalizer is exact, smc or ais; perplexity shows the trained one beside it");
    } else if (!canBeExact
        && (run.get(METHOD) == TrfSettings.Method.EXACT || given == Normalizers.Method.EXACT)) {
      throw new UsageException(
          "--method exact and --normalizer exact need word n-grams only; add --features w");
    }
    return run.find(NORMALIZER)
        .orElse(canBeExact ? Normalizers.Method.EXACT : Normalizers.Method.SMC);
  }

  private WordClasses classes(Vocabulary words, int[][] sentences) {
    double count =
        !run.has(CLASSES) ? TrfSettings.DEFAULT_CLASSES : Decimals.parse(run.get(CLASSES).name());
    if (run.has(CLASSES) && !Double.isFinite(count)) {
      try (ByteInput input = run.open(run.get(CLASSES))) {
        return ClassFile.read(input, words, run.log());
      }
    } else if (count < 1 || count > ExchangeClustering.MOST_CLASSES || count != Math.rint(count)) {
      throw new UsageException(
          "--classes is a number from 1 to " + ExchangeClustering.MOST_CLASSES + ", or a file");
    }
    return ExchangeClustering.cluster(sentences, words.size(), (int) count, run.log());
  }
}
