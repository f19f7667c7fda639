package io.relattice.internal.options;

import io.relattice.error.UsageException;
import io.relattice.internal.description.Additions;
import io.relattice.internal.description.ModelArgument;
import io.relattice.internal.description.PassDescription;
import io.relattice.internal.description.WeightsFile;
import io.relattice.internal.log.Log;
import io.relattice.internal.references.References;
import io.relattice.internal.rescore.BaseModelCheck;
import io.relattice.internal.rescore.Decision;
import io.relattice.internal.rescore.LoadedPass;
import io.relattice.internal.rescore.RewriteStage;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.internal.rescore.WeightedModel;
import io.relattice.internal.segments.Tidying;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.internal.settings.Values;
import io.relattice.internal.utterance.ScoreColumn;
import io.relattice.internal.words.Normalization;
import io.relattice.io.Input;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The settings of a second pass: which are applied, with what weights, and how. */
public final class PassOptions {
  private static final Setting<ModelArgument> MODEL =
      Setting.model(
              "model",
              "FILE[:WEIGHT]",
              "A model to apply; repeat it for more. The weight defaults to 1.")
          .inShortHelp();
  private static final Setting<Path> OLD_LM =
      Setting.path("old-lm", "FILE", "The first-pass model, to take out: --model FILE:-1.")
          .inShortHelp();
  private static final Setting<String> COLUMN =
      Setting.text(
          "column",
          "NAME[:WEIGHT]",
          "Count a column of an n-best table as a cost; log-probabilities need a negative weight."
              + " The weight defaults to 1.");
  public static final Setting<Integer> NBEST =
      Setting.count(
          "nbest",
          "N",
          "Paths to draw for models that are no automata (default: 100). In training: learn from"
              + " the N best paths, not from whole lattices.");
  private static final Setting<String> TRANSPARENT =
      Setting.text("transparent", "WORD", "Silence and noise words, which the models do not see.")
          .commaSeparated();
  private static final Setting<Double> BEAM =
      Setting.notNegative(
          "beam",
          "B",
          "Drop histories that cost B more than the best one in their state (default: exact; for"
              + " the search of CTC output, 10).");
  private static final Setting<Integer> MAX_ARCS =
      Setting.count(
          "max-arcs", "N", "Prune a lattice that would expand past N arcs (default: 5000000).");
  private static final Setting<SecondPass.Engine> ENGINE =
      Setting.choice(
              "engine",
              "NAME",
              "What applies automata: java, or openfst as a cross-check (default: java).",
              List.of(SecondPass.Engine.values()))
          .orElse(SecondPass.Engine.JAVA);
  public static final Setting<Double> ACOUSTIC_SCALE =
      Setting.notNegative(
              "acoustic-scale",
              "X",
              "Weight of acoustic costs, such as 0.1 or 1/12 (default: what a model was trained"
                  + " with, else what the lattice's header implies, else 0.1).")
          .inShortHelp()
          .warningIf(Values::acousticScaleWarning);
  public static final Setting<Double> WORD_PENALTY =
      Setting.number("word-penalty", "X", "Cost added for each word (default: 0).");

  /** For the jobs that choose words. */
  public static final Setting<Boolean> MBR =
      Setting.flag("mbr", "Take the words with the fewest expected errors (minimum Bayes risk).")
          .inShortHelp();

  public static final Setting<Boolean> END_LOOPS =
      Setting.flag(
              "end-loops",
              "Where the recognizer repeats a phrase over and over, keep only the first copy.")
          .inShortHelp();

  public static final Setting<Double> POSTERIOR_SCALE =
      Setting.positive(
          "posterior-scale",
          "X",
          "Multiply costs by X for confidences and --mbr; below 1, they get less sure (default:"
              + " 1).");

  private static final Section MODELS =
      Section.of(
          "Models", Run.WEIGHTS, MODEL, OLD_LM, ACOUSTIC_SCALE, WORD_PENALTY, COLUMN, TRANSPARENT);
  private static final Section SEARCH = Section.of("Search", NBEST, BEAM, MAX_ARCS, ENGINE);

  private PassOptions() {}

  /** A job's table: its own sections, and then those for reading lattices and applying models. */
  public static List<Section> after(Section... own) {
    List<Section> table = new ArrayList<>(List.of(own));
    table.addAll(
        List.of(
            MODELS,
            NormalizationOptions.SECTION,
            LatticeOptions.READING,
            SEARCH,
            LoadingOptions.SECTION,
            MixOptions.SECTION));
    return List.copyOf(table);
  }

  /** Loads the models. */
  public static SecondPass load(Run run) {
    return load(run, describe(run), 1);
  }

  /** Loads the models of a description, for an n-best stage of at least so many paths. */
  public static SecondPass load(Run run, PassDescription description, int leastNbest) {
    LoadedPass loaded = loaded(run, description, leastNbest);
    BaseModelCheck.warn(loaded.models(), run.log());
    warnOfNoLanguageModel(loaded, run.log());
    RewriteStage.numberNewWords(loaded.models(), run.words());
    return new SecondPass(loaded, run.words(), run.get(ENGINE));
  }

  /** The models of a description, and the run's mixture and names. No file is read twice. */
  static LoadedPass loaded(Run run, PassDescription description, int leastNbest) {
    return description
        .load(loader(run, description))
        .plus(
            MixOptions.isGiven(run)
                ? List.of(run.once(WeightedModel.class, () -> MixOptions.load(run)))
                : List.of(),
            leastNbest)
        .plus(NameOptions.load(run, description.additions()).stream().toList(), leastNbest);
  }

  /** Reads references, normalized as the options and their weights file say. */
  public static References references(Run run, Input file) {
    return ReferenceOptions.read(run, file, describe(run).normalization());
  }

  private static void warnOfNoLanguageModel(LoadedPass pass, Log log) {
    double[] weights =
        pass.models().stream()
            .filter(model -> model.model().isLanguageModel())
            .mapToDouble(WeightedModel::weight)
            .toArray();
    if (Arrays.stream(weights).allMatch(weight -> weight <= 0)
        && Arrays.stream(weights).sum() <= -1) {
      log.warn(
          "the old language model is taken out, and none takes its place; give the new one as"
              + " --model");
    }
  }

  /** A pass that applies no model. */
  public static SecondPass firstPass(Run run) {
    return new SecondPass(
        LoadedPass.firstPass(run.findDouble(ACOUSTIC_SCALE), run.find(WORD_PENALTY).orElse(0.0)),
        run.words());
  }

  /** The options as a weights file can hold them. */
  public static PassDescription describeForFile(Run run) {
    if (MixOptions.isGiven(run)) {
      throw new UsageException(
          "a weights file names each model by its file; store the mixture with relattice compile"
              + " --mix ... -o FILE, and give that as --model");
    } else if (run.get(ENGINE) != SecondPass.Engine.JAVA) {
      throw new UsageException("--engine applies to decode, nbest and rescore");
    }
    return describe(run);
  }

  /** The run's one loader, with the model options of the first description. */
  public static PassDescription.Loader loader(Run run, PassDescription description) {
    return run.once(
        PassDescription.Loader.class,
        () -> description.loader(run.loader(), LoadingOptions.of(run)));
  }

  /** What the weights file says, with what the other options say in its place. */
  public static PassDescription describe(Run run) {
    List<ModelArgument> models = new ArrayList<>();
    for (Path file : run.all(OLD_LM)) {
      models.add(new ModelArgument(file, -1));
    }
    models.addAll(run.all(MODEL));
    Map<String, Double> columns = new LinkedHashMap<>();
    for (String text : run.all(COLUMN)) {
      ScoreColumn column = ScoreColumn.parse(text);
      columns.put(column.name(), column.weight().orElse(1));
    }
    PassDescription given =
        new PassDescription(
            run.findDouble(ACOUSTIC_SCALE),
            run.findDouble(WORD_PENALTY),
            models,
            columns,
            run.findInt(NBEST),
            run.all(TRANSPARENT),
            run.findDouble(BEAM),
            run.findInt(MAX_ARCS),
            LoadingOptions.named(run),
            new Decision(run.find(MBR), run.findDouble(POSTERIOR_SCALE)),
            // Tokens are in one letter case, and a model or references may be in the other.
            NormalizationOptions.of(run)
                .and(Normalization.NONE.withFold(run.has(CtcOptions.TOKENS))),
            Additions.of(Tidying.NONE.withLoopsEnded(run.find(END_LOOPS).orElse(false)), false));
    if (!run.has(Run.WEIGHTS)) {
      return given;
    }
    PassDescription stored =
        run.once(
            PassDescription.class, () -> WeightsFile.read(run.get(Run.WEIGHTS), run.encoding()));
    for (ModelArgument model : stored.models()) {
      run.guard().protect(model.file(), "a model of --weights", "");
    }
    stored
        .additions()
        .files()
        .values()
        .forEach(file -> run.guard().protect(file, "a file of --weights", ""));
    return stored.overriddenBy(given);
  }
}
