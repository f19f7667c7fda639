package io.relattice.internal.learn;

import io.relattice.internal.align.WordChanges;
import io.relattice.internal.description.ModelArgument;
import io.relattice.internal.description.PassDescription;
import io.relattice.internal.log.Log;
import io.relattice.internal.names.NameModel;
import io.relattice.internal.parallel.Source;
import io.relattice.internal.recording.Segment;
import io.relattice.internal.references.BestWords;
import io.relattice.internal.references.ErrorCounter;
import io.relattice.internal.references.Transcribed;
import io.relattice.internal.rescore.LatticeRun;
import io.relattice.internal.rescore.RunSummary;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.internal.significance.Comparison;
import io.relattice.internal.tune.CrossValidation;
import io.relattice.internal.votes.Count;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.SentenceModel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Trains the planned components for each round, selects among them, tests the result, and trains
 * what was kept on everything.
 */
final class Learner {
  /**
   * A component with the file of its model in each round. The first one stands for all.
   *
   * @param surcharge what was added to the cost of each rule
   */
  private record Trained(Component component, List<Path> files, double surcharge) {}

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

  /** What corrections are trained at. */
  private OptionalDouble acousticScale = OptionalDouble.empty();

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
    firstPass = given.withoutSecondPass();
    loaders = IntStream.range(0, split.roundCount()).mapToObj(this::loaderOf).toList();
  }

  /** {@code earlier} are the trials that came before any model. */
  Outcome.Chosen learn(List<Trial> earlier, boolean hasText, Optional<NameModel> list) {
    Selection selection = select();
    String whyNoModel = selection.isSure() ? "" : NoGainReason.of(split, counter, hasText);
    PassDescription tested =
        trainedAgain(
            whyNoModel.isEmpty() ? selection.weights() : firstPass,
            plan::isTestedAnew,
            "test",
            split.unseenWith(List.of()));
    CrossValidation test =
        validation(split.test().stream().map(sample -> item(sample, 0, files)).toList());
    if (whyNoModel.isEmpty()
        && test.score(tested, "testing").totalErrors()
            > test.score(firstPass, "testing").totalErrors()) {
      whyNoModel =
          "what gained on the speech that tuned it added errors on the test speech, so it is no"
              + " sure gain. Transcribe more speech";
      tested = firstPass;
    }
    boolean helps = whyNoModel.isEmpty();
    long[] tuningErrors =
        helps
            ? Arrays.stream(selection.errors()).asLongStream().toArray()
            : split.tuning().stream().mapToLong(Example::firstPassErrors).toArray();
    List<Trial> trials = new ArrayList<>(earlier);
    selection.trials().forEach(trial -> trials.add(helps ? trial : trial.leftOut()));
    Set<Example> unseen = split.unseenWith(List.of());
    Optional<NameModel> names =
        list.map(
            model ->
                NameLearning.trained(
                    model,
                    split.training().stream().filter(sample -> !unseen.contains(sample)).toList()));
    if (names.isPresent()) {
      // The list is the user's wish, so it stays whatever it does.
      long[] before = tuningErrors.clone();
      int[] after =
          validation(tuningItems())
              .score(
                  NameLearning.added(helps ? selection.weights() : firstPass, names),
                  "finding names")
              .errors();
      Arrays.setAll(tuningErrors, i -> after[i]);
      trials.add(
          new Trial(
                  "the listed names",
                  Arrays.stream(before).sum() - Arrays.stream(tuningErrors).sum(),
                  Example.words(split.tuning()),
                  true)
              .noted(log));
    }
    TestResult result =
        result(
            test.decode(given.with(List.of()), "testing"),
            test.decode(NameLearning.added(tested, names), "testing"),
            tuningErrors);
    PassDescription shipped = trainedAgain(tested, plan::isShippedAnew, "all data", Set.of());
    Map<String, Component> components = new HashMap<>();
    for (ModelArgument model : shipped.models()) {
      Optional.ofNullable(trainedByFile.get(model.name()))
          .ifPresent(own -> components.put(model.name(), own.component));
    }
    return new Outcome.Chosen(
        shipped,
        components,
        trials,
        Optional.of(result),
        whyNoModel,
        names.map(NameModel::weights));
  }

  private Selection select() {
    List<Selection.Candidate> usersOwn = usersModels();
    Selection selection =
        new Selection(
            validation(tuningItems()), Example.words(split.tuning()), firstPass, oldModel(), log);
    if (plan.hasAlternatives()) {
      selection.tryScales();
    }
    acousticScale = selection.weights().acousticScale();
    List<Selection.Candidate> corrections = new ArrayList<>();
    for (Component component : plan.shares().keySet()) {
      if (component.isLanguageModel() && component != Component.NGRAM) {
        usersOwn.forEach(selection::tryAdding);
        usersOwn.clear();
      }
      if (component == Component.TRANSCRIPT_NGRAM) {
        selection.tryTogether();
      }
      List<Path> models = trainForRounds(component);
      if (component == Component.REWRITES) {
        selection.tryRules(
            corrections,
            surcharge -> candidate(component, models, surcharge),
            plan.hasAlternatives());
      } else if (component == Component.CORRECTIONS) {
        corrections.add(candidate(component, models, 0));
        selection.tryAdding(corrections.get(0));
      } else {
        selection.tryAdding(candidate(component, models, 0));
      }
    }
    usersOwn.forEach(selection::tryAdding);

    selection.tryDropping();
    List<ModelArgument> models = selection.weights().models();
    if (plan.hasAlternatives()) {
      selection.trySearches(
          models.stream().anyMatch(model -> !files.load(model).isIncremental()),
          models.stream()
              .allMatch(
                  model ->
                      trainedByFile.containsKey(model.name())
                          || files.load(model).isIncremental()));
    }
    return selection;
  }

  /**
   * The weights with some of the components trained anew, on all segments but those {@code unseen}.
   */
  private PassDescription trainedAgain(
      PassDescription weights, Predicate<Component> isAnew, String variant, Set<Example> unseen) {
    List<ModelArgument> models = new ArrayList<>();
    for (ModelArgument model : weights.models()) {
      Trained own = trainedByFile.get(model.name());
      if (own == null || !isAnew.test(own.component)) {
        models.add(model);
      } else {
        Path file =
            trainer.withDearerRules(
                trainer.train(own.component, variant, unseen, acousticScale), own.surcharge);
        trainedByFile.put(
            file.toString(), new Trained(own.component, List.of(file), own.surcharge));
        models.add(new ModelArgument(file, model.weight()));
      }
    }
    return weights.with(models);
  }

  private PassDescription.Loader loaderOf(int round) {
    return model -> {
      Trained own = trainedByFile.get(model.name());
      return files.load(
          own == null ? model : new ModelArgument(own.files.get(round), model.weight()));
    };
  }

  private List<Path> trainForRounds(Component component) {
    boolean shared = component.readsText() && !plan.textByRound();
    return IntStream.range(0, split.roundCount())
        .mapToObj(
            round ->
                trainer.train(
                    component,
                    shared ? "held out" : "round " + (round + 1),
                    split.unseenWith(shared ? split.tuning() : split.round(round)),
                    acousticScale))
        .toList();
  }

  private Selection.Candidate candidate(Component component, List<Path> trained, double surcharge) {
    List<Path> models =
        trained.stream().map(file -> trainer.withDearerRules(file, surcharge)).toList();
    ModelArgument model = new ModelArgument(models.get(0), component.isLanguageModel() ? 0 : 1);
    trainedByFile.put(model.name(), new Trained(component, models, surcharge));
    return new Selection.Candidate(component.toString(), model, component.isLanguageModel());
  }

  /** Loads them all, so that a bad one ends the run before any training. */
  private List<Selection.Candidate> usersModels() {
    List<Selection.Candidate> candidates = new ArrayList<>();
    for (ModelArgument model : given.models()) {
      SentenceModel loaded = files.load(model).model();
      if (oldModel().equals(Optional.of(model)) || firstPass.models().contains(model)) {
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
        items.add(item(sample, fold, loaders.get(fold / split.foldsPerRound())));
      }
    }
    return items;
  }

  /**
   * A word counts as broken if the first recognizer had it right, whatever the votes made of it.
   */
  private CrossValidation.Item item(Example sample, int fold, PassDescription.Loader models) {
    Count votes = sample.transcribed().segment().votes();
    int[] heard =
        votes == null ? sample.firstPass() : counter.inReferenceIds(votes.ballot().wordIdsOf(0));
    return new CrossValidation.Item(
        sample.transcribed(), new WordChanges.Before(sample.reference(), heard), fold, models);
  }

  private CrossValidation validation(List<CrossValidation.Item> items) {
    return new CrossValidation(items, counter, settings.caution(), settings.threads(), log);
  }

  /** Compares the words of the test segments with the recognizer's own, loops and all. */
  private TestResult result(int[][] heard, int[][] decoded, long[] tuningErrors) {
    List<Transcribed> samples = Example.transcribed(split.test());

    Arrays.setAll(
        heard,
        i ->
            samples.get(i).segment().isAltered()
                ? BestWords.heard(samples.get(i).segment())
                : heard[i]);
    Vocabulary words = new Vocabulary();
    Comparison comparison =
        Comparison.of(
            counter.score("the recognizer", samples, heard, words),
            counter.score("the learned system", samples, decoded, words),
            settings.seed(),
            settings.threads());
    List<Example> tuning = split.tuning();
    return TestResult.of(
        comparison,
        IntStream.range(0, decoded.length)
            .mapToObj(
                i ->
                    errors(
                        split.test().get(i), counter.errors(samples.get(i), decoded[i]).errors()))
            .toList(),
        IntStream.range(0, tuning.size())
            .mapToObj(i -> errors(tuning.get(i), tuningErrors[i]))
            .toList(),
        counter.normalization().characters());
  }

  private TestResult.Errors errors(Example sample, long after) {
    Segment segment = sample.transcribed().segment();
    return new TestResult.Errors(
        sample,
        segment.isAltered()
            ? counter.errors(sample.transcribed(), BestWords.heard(segment)).errors()
            : sample.firstPassErrors(),
        after);
  }

  private Optional<ModelArgument> oldModel() {
    return given.models().stream().filter(model -> model.weight().orElse(1) < 0).findFirst();
  }
}
