package io.relattice.internal.learn;

import io.relattice.error.RelatticeException;
import io.relattice.internal.align.ErrorCounts;
import io.relattice.internal.description.ModelArgument;
import io.relattice.internal.description.PassDescription;
import io.relattice.internal.log.Log;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.parallel.Source;
import io.relattice.internal.references.ErrorCounter;
import io.relattice.internal.references.Transcribed;
import io.relattice.internal.rescore.LatticeRun;
import io.relattice.internal.rescore.RunSummary;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.internal.significance.Comparison;
import io.relattice.internal.tune.CrossValidation;
import io.relattice.internal.utterance.CostScales;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.SentenceModel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Trains the planned components for each round, selects among them, tests the result, and trains
 * what was kept on everything.
 */
final class Learner {
  /**
   * Under this share of the first pass's errors between it and the oracle, choosing paths has
   * nothing to gain.
   */
  private static final double LEAST_ROOM = 0.1;

  private static final long LITTLE_DATA_WORDS = 10_000;

  /** A component with the file of its model in each round. The first one stands for all. */
  private record Trained(Component component, List<Path> files) {}

  private final PassDescription given;
  private final PassDescription firstPass;
  private final PassDescription.Loader files;
  private final Split split;
  private final Plan plan;
  private final ErrorCounter counter;
  private final ComponentTrainer trainer;
  private final LearningSettings settings;
  private final Log log;
  private final Map<String, Trained> trainedByFile = new HashMap<>();
  private final List<PassDescription.Loader> loaders;

  Learner(
      PassDescription given,
      PassDescription.Loader files,
      Split split,
      Plan plan,
      ErrorCounter counter,
      ComponentTrainer trainer,
      LearningSettings settings,
      Log log) {
    this.given = given;
    this.files = files;
    this.split = split;
    this.plan = plan;
    this.counter = counter;
    this.trainer = trainer;
    this.settings = settings;
    this.log = log;
    firstPass = given.with(List.of());
    loaders = IntStream.range(0, split.roundCount()).mapToObj(this::loaderOf).toList();
  }

  /** A system that changes nothing, for data that cannot even be split. */
  static Outcome tooLittle(PassDescription given, String data) {
    return new Outcome(
        given.with(List.of()),
        Map.of(),
        data,
        List.of(),
        0,
        Optional.empty(),
        "there are too few utterances to hold any out. It takes at least three");
  }

  /** With {@code retrains}, the held-out segments go back into a last training. */
  Outcome learn(boolean retrains, boolean retrainsText, String described) {
    List<Selection.Candidate> usersOwn = usersModels();
    Selection selection =
        new Selection(
            new CrossValidation(tuningItems(), counter, settings.threads(), log),
            firstPass,
            oldModel(),
            log);
    selection.tryScales();
    OptionalDouble acousticScale = selection.weights().acousticScale();
    List<Selection.Candidate> corrections = new ArrayList<>();
    for (Component component : plan.shares().keySet()) {
      trainForRounds(component, acousticScale)
          .ifPresent(
              candidate -> {
                selection.tryInPlaceOf(
                    component.isLanguageModel() ? List.of() : corrections, candidate);
                corrections.add(candidate);
              });
      if (component == Component.NGRAM) {
        usersOwn.forEach(selection::tryAdding);
      }
    }
    selection.tryDropping();
    List<ModelArgument> models = selection.weights().models();
    Optional<PassDescription> chosen =
        selection.finish(
            models.stream().anyMatch(model -> !files.load(model).isIncremental()),
            models.stream()
                .allMatch(
                    model ->
                        trainedByFile.containsKey(model.name())
                            || files.load(model).isIncremental()));
    TestResult test = test(chosen.orElse(firstPass));
    String whyUnchanged = "";
    if (chosen.isEmpty()) {
      whyUnchanged = whyNothingHelps(selection.firstPassErrors());
    } else if (test.comparison().change() > 0) {
      whyUnchanged =
          "what gained on the speech that tuned it added errors on the test speech, so there is too"
              + " little data to show a gain";
      test = test(firstPass);
    }
    PassDescription weights = whyUnchanged.isEmpty() ? chosen.orElseThrow() : firstPass;
    long words = split.tuning().stream().mapToLong(sample -> sample.words().size()).sum();
    List<ModelArgument> shipped = new ArrayList<>();
    Map<String, Component> components = new HashMap<>();
    for (ModelArgument model : weights.models()) {
      Trained own = trainedByFile.get(model.name());
      boolean again = own != null && retrains && (retrainsText || !own.component.readsText());
      ModelArgument last =
          own != null && again
              ? new ModelArgument(
                  trainer.train(own.component, "all data", Set.of(), acousticScale), model.weight())
              : model;
      shipped.add(last);
      if (own != null) {
        components.put(last.name(), own.component);
      }
    }
    return new Outcome(
        weights.with(shipped),
        components,
        described,
        selection.trials(),
        words,
        Optional.of(test),
        whyUnchanged);
  }

  private PassDescription.Loader loaderOf(int round) {
    return model -> {
      Trained own = trainedByFile.get(model.name());
      return files.load(
          own == null ? model : new ModelArgument(own.files.get(round), model.weight()));
    };
  }

  /** Empty if the data does not suit the component. */
  private Optional<Selection.Candidate> trainForRounds(
      Component component, OptionalDouble acousticScale) {
    boolean shared = component.readsText() && !plan.textByRound();
    List<Path> models = new ArrayList<>();
    try {
      for (int round = 0; round < split.roundCount(); round++) {
        models.add(
            trainer.train(
                component,
                shared ? "held out" : "round " + (round + 1),
                split.unseenWith(shared ? split.tuning() : split.round(round)),
                acousticScale));
      }
    } catch (RelatticeException e) {
      // A full disk ends the run; too few words or no lattice with a path do not.
      if (e.getCause() instanceof IOException) {
        throw e;
      }
      log.warn("no " + component + " can be trained: " + e.getMessage());
      return Optional.empty();
    }
    ModelArgument model = new ModelArgument(models.get(0), component.isLanguageModel() ? 0 : 1);
    trainedByFile.put(model.name(), new Trained(component, models));
    return Optional.of(
        new Selection.Candidate(component.toString(), model, component.isLanguageModel()));
  }

  /** Loads them all, so that a bad one ends the run before any training. */
  private List<Selection.Candidate> usersModels() {
    List<Selection.Candidate> candidates = new ArrayList<>();
    for (ModelArgument model : given.models()) {
      SentenceModel loaded = files.load(model).model();
      if (oldModel().equals(Optional.of(model))) {
        continue;
      }
      if (SeenTranscripts.by(loaded, split.tuning())) {
        log.warn(
            model.name()
                + " has seen the held-out transcripts, so they cannot weigh it, and it is left"
                + " out; give its text as --text, or give --dev-lattices that it has not seen");
      } else {
        if (!SeenTranscripts.canTell(loaded)) {
          log.warn(
              "whether "
                  + model.name()
                  + " has seen the held-out transcripts cannot be told; if it has, it gets too"
                  + " much weight, and the promised error rate is too low");
        }
        candidates.add(
            new Selection.Candidate(
                String.valueOf(model.file().getFileName()),
                loaded.isLanguageModel() ? model.withWeight(0) : model,
                loaded.isLanguageModel()));
      }
    }
    // The first pass's own checks find a model that does not fit the lattices' words.
    if (!given.models().isEmpty()) {
      List<Transcribed> some = Example.transcribed(split.tuning().stream().limit(100).toList());
      SecondPass pass =
          new SecondPass(given.load(files), some.get(0).utterance().lattice().vocabulary());
      new LatticeRun(pass, new RunSummary(pass, false), settings.threads(), log)
          .overTranscribed(Source.of(some), (sample, rescoring) -> sample, unused -> {});
    }
    return candidates;
  }

  private List<CrossValidation.Item> tuningItems() {
    List<CrossValidation.Item> items = new ArrayList<>();
    for (int fold = 0; fold < split.folds().size(); fold++) {
      for (Example sample : split.folds().get(fold)) {
        items.add(
            new CrossValidation.Item(
                sample.transcribed(), fold, loaders.get(fold / split.foldsPerRound())));
      }
    }
    return items;
  }

  private TestResult test(PassDescription weights) {
    List<Transcribed> samples = Example.transcribed(split.test());
    CrossValidation decoder =
        new CrossValidation(
            samples.stream().map(sample -> new CrossValidation.Item(sample, 0, files)).toList(),
            counter,
            settings.threads(),
            log);
    Vocabulary words = new Vocabulary();
    Comparison comparison =
        Comparison.of(
            counter.score("the first pass", samples, decoder.decode(firstPass, "testing"), words),
            counter.score("the learned system", samples, decoder.decode(weights, "testing"), words),
            settings.seed(),
            settings.threads());

    return TestResult.of(comparison, split.test());
  }

  private String whyNothingHelps(long errors) {
    long words = split.tuning().stream().mapToLong(sample -> sample.words().size()).sum();
    CostScales scales = new CostScales(CostScales.DEFAULT_ACOUSTIC_SCALE, 0);
    long oracle =
        split.tuning().stream()
            .mapToLong(
                sample ->
                    counter
                        .errors(sample.transcribed(), counter.oracle(sample.transcribed(), scales))
                        .errors())
            .sum();
    String rates =
        "the first pass has "
            + Decimals.fixed(ErrorCounts.percent(errors, words), 2)
            + "% errors, and the best choice among its alternatives "
            + Decimals.fixed(ErrorCounts.percent(oracle, words), 2)
            + "%";
    if (errors == 0) {
      return "the first pass makes no error on the held-out utterances";
    } else if (errors - oracle < LEAST_ROOM * errors) {
      return "there is no room below the oracle ("
          + rates
          + "), and its errors do not repeat. Have the recognizer write more alternatives";
    }
    long transcribed = Example.tokens(split.training());
    return transcribed < LITTLE_DATA_WORDS
        ? "there is too little data to show a gain ("
            + rates
            + "). Transcribe more, or give --text of the domain"
        : "its errors do not repeat, and no language model predicts them ("
            + rates
            + "). Give more --text of the domain";
  }

  private Optional<ModelArgument> oldModel() {
    return given.models().stream().filter(model -> model.weight().orElse(1) < 0).findFirst();
  }
}
