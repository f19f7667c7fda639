package io.relattice.internal.learn;

import io.relattice.error.RelatticeException;
import io.relattice.internal.combine.LearnedVotes;
import io.relattice.internal.description.Additions;
import io.relattice.internal.description.ModelArgument;
import io.relattice.internal.description.PassDescription;
import io.relattice.internal.description.SystemFile;
import io.relattice.internal.description.WeightsFile;
import io.relattice.internal.habits.HabitCounter;
import io.relattice.internal.habits.SpeechProfile;
import io.relattice.internal.habits.WritingHabits;
import io.relattice.internal.lm.NgramModel;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Tally;
import io.relattice.internal.names.NameModel;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.Segment;
import io.relattice.internal.references.BestWords;
import io.relattice.internal.references.Corpus;
import io.relattice.internal.references.NormalizationAdvice;
import io.relattice.internal.references.References;
import io.relattice.internal.references.TranscriptOptions;
import io.relattice.internal.rescore.LoadedPass;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.internal.segments.Tidying;
import io.relattice.internal.votes.PlainVotes;
import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.Sentences;
import io.relattice.lattice.Vocabulary;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Learns the best second pass from transcribed speech, and writes it as a directory. */
public final class Learning {
  private static final double USUAL_BLANKS = 0.1;

  private final LearningData data;
  private final LearningSettings settings;
  private final Workspace workspace;
  private final Log log;
  private final Vocabulary words;
  private final Optional<NameModel> names;

  private Learning(LearningData data, LearningSettings settings, Workspace workspace, Log log) {
    this.data = data;
    this.settings = settings;
    this.workspace = workspace;
    this.log = log;
    words = data.reading().table();
    names = NameLearning.read(data.files(), settings.caution());
  }

  public static Outcome run(
      LearningData data, LearningSettings settings, Workspace workspace, Log log) {
    return new Learning(data, settings, workspace, log).run();
  }

  /**
   * The models for CTC output, of which the first n-gram model steers the search. If there is none,
   * one is trained on the texts.
   */
  public static PassDescription forSearch(
      PassDescription given,
      PassDescription.Loader loader,
      List<Sentences> texts,
      Workspace workspace,
      Log log) {
    Optional<ModelArgument> own =
        given.models().stream()
            .filter(
                model ->
                    model.weight().orElse(1) > 0
                        && loader.load(model).model() instanceof NgramModel)
            .findFirst();
    if (own.isEmpty() && texts.isEmpty()) {
      log.note(
          "no language model steers the search of the CTC output; --text or --model gives far"
              + " better lattices");
      return given;
    }
    ModelArgument steering =
        own.orElseGet(
            () ->
                new ModelArgument(
                    ComponentTrainer.ngramsOf(texts, workspace.scratch("ngram.rlm"), log), 1));
    return given
        .with(
            own.isPresent()
                ? given.models()
                : Stream.concat(Stream.of(steering), given.models().stream()).toList())
        .with(given.additions().with(Map.of(SystemFile.SEARCH_MODEL, steering.file())));
  }

  private Outcome run() {
    SecondPass firstPass =
        new SecondPass(
            LoadedPass.firstPass(
                data.given().acousticScale(), data.given().wordPenalty().orElse(0)),
            words);
    TranscribedSet read = TranscribedSet.read(data.training(), firstPass, settings, log);
    Optional<TranscribedSet> readDev =
        data.heldOut().map(speech -> TranscribedSet.read(speech, firstPass, settings, log));
    Normalization needed = normalizationFor(read.references());
    // Votes are cast without capitals and punctuation.
    Normalization normalization = read.voterCount() > 0 ? needed.and(Normalization.LOOSE) : needed;
    // One vocabulary for both sets' references lets one counter serve all folds.
    Vocabulary referenceWords = new Vocabulary();
    Outcome outcome =
        learn(
            read.under(normalization, referenceWords),
            readDev.map(set -> set.under(normalization, referenceWords)),
            firstPass);
    if (read.voterCount() > 0 && outcome.votes().isEmpty()) {
      // Plain votes may be worse than the first recognizer, and nothing showed that they are not.
      outcome = outcome.with(LearnedVotes.followingFirst(read.inputs()), List.of());
    }
    Path system = workspace.startSystem();
    new SystemWriter(system, words, data.models())
        .write(
            outcome, data.files(), data.given().additions().files().get(SystemFile.SEARCH_MODEL));
    workspace.publish(system, log);
    return outcome;
  }

  private Outcome learn(
      TranscribedSet trainingSet, Optional<TranscribedSet> devSet, SecondPass firstPass) {
    References references = trainingSet.references();
    Normalization normalization = references.counter().normalization();
    boolean characters = normalization.characters();
    TidyingChoice tidying =
        new TidyingChoice(
            Stream.concat(Stream.of(trainingSet), devSet.stream()).toList(), settings.caution());
    PassDescription given =
        data.given()
            .with(normalization)
            .with(
                Additions.of(tidying.chosen(), characters).with(data.given().additions().files()));
    SecondPass cutting = new SecondPass(given.load(data.models()), words);
    List<Tidying> tidyings =
        IntStream.range(0, trainingSet.voterCount())
            .mapToObj(
                voter ->
                    voter == 0
                        ? tidying
                        : new TidyingChoice(
                            List.of(trainingSet.ofVoter(voter)), settings.caution()))
            .map(TidyingChoice::chosen)
            .toList();
    Function<Recording, List<Segment>> cut =
        tidyings.isEmpty()
            ? cutting.segmenter()::cutForTraining
            : cutting.combiner(tidyings, new PlainVotes(), given.acousticScale())::cut;
    List<Example> allDev = devSet.map(set -> set.samples(cut, firstPass)).orElse(List.of());
    List<Example> allTraining = trainingSet.samples(cut, firstPass);
    requireWords(allTraining, allDev, references);
    warnOfBlanks(
        allTraining,
        sample -> sample.words().isEmpty() && sample.firstPass().length > 0,
        "with an empty reference, whose words all count as errors");
    warnOfBlanks(
        allTraining,
        sample -> sample.firstPass().length == 0 && !sample.words().isEmpty(),
        "in which the recognizer heard nothing, so that there is nothing to mend");
    MisplacedReferences training =
        MisplacedReferences.in(allTraining, references.transcripts().name(), log);
    MisplacedReferences dev =
        MisplacedReferences.in(
            allDev, devSet.orElse(trainingSet).references().transcripts().name(), log);
    String size =
        "Data: "
            + Example.counted(Stream.concat(allTraining.stream(), allDev.stream()).toList())
            + ".";
    if (!training.whyNone().isEmpty() || !dev.whyNone().isEmpty()) {
      return Outcome.nothing(
          given, size, training.whyNone().isEmpty() ? dev.whyNone() : training.whyNone());
    }
    Sides sides = Sides.of(training.rest(), dev.rest(), data, characters, log);
    if (!sides.canBeSplit()) {
      return Outcome.nothing(
          given,
          size,
          "there are too few utterances to hold any out. It takes at least three, with different"
              + " words");
    }

    List<Trial> trials =
        new ArrayList<>(tidying.trials(Example.words(allTraining) + Example.words(allDev), log));
    if (!tidyings.isEmpty()) {
      VoteLearning voting = new VoteLearning(sides.training(), references.counter(), settings, log);
      UnaryOperator<Example> counted =
          voting.counted(sample -> trainingSet.example(sample, firstPass));
      Trial trial = voting.trial(counted);
      LearnedVotes votes = voting.result(tidyings, given.acousticScale(), trial.kept());
      if (!trial.kept()) {
        return learn(
                trainingSet.ofFirst().under(normalization, new Vocabulary()), devSet, firstPass)
            .with(votes, List.of(trial));
      }
      List<Trial> ofVotes =
          Stream.concat(Stream.of(trial), voting.contributions().stream()).toList();
      Speakers speakers = sides.training().replacing(counted);
      return learnModels(given, new Sides(speakers, speakers, false), trainingSet, trials)
          .with(votes, ofVotes);
    }
    return learnModels(given, sides, trainingSet, trials);
  }

  private static WritingHabits habitsOf(TranscribedSet set, List<Example> samples) {
    Normalization normalization = set.references().counter().normalization();
    HabitCounter habits = new HabitCounter();
    if (!normalization.characters() && (normalization.fold() || normalization.stripPunctuation())) {
      set.countHabits(samples, habits);
    }
    return habits.habits(normalization);
  }

  /** A few are usual, as noise has no words. */
  private void warnOfBlanks(List<Example> samples, Predicate<Example> isBlank, String what) {
    Tally blank = new Tally();
    samples.stream().filter(isBlank).forEach(sample -> blank.add(sample.id()));
    if (blank.count() > USUAL_BLANKS * samples.size()) {
      blank.warn(log, "utterance", what);
    }
  }

  private static void requireWords(
      List<Example> training, List<Example> dev, References references) {
    if (Example.words(training) + Example.words(dev) == 0) {
      throw new RelatticeException(
          references.transcripts().name()
              + (references.describeLeftOut().isEmpty()
                  ? ": the references have no words"
                  : ": has no passage that the recognizer's output has too; are they of the same"
                      + " recordings?"));
    }
  }

  /** The user's, and what more the two sides need if their spellings differ much. */
  private Normalization normalizationFor(References references) {
    boolean lacksSpaces = references.lacksSpaces();
    if (lacksSpaces) {
      log.note(
          "the text has no spaces between its words, so each character counts as one, as with"
              + " --cer");
    }
    Normalization characters = Normalization.NONE.withCharacters(lacksSpaces);
    Optional<NormalizationAdvice> advice = references.advice(characters);
    advice.ifPresent(
        needed ->
            log.note(
                "the references and the recognizer differ in "
                    + needed.difference()
                    + ", so words are compared as with "
                    + needed.lacking()));
    return advice
        .map(NormalizationAdvice::normalization)
        .orElse(data.given().normalization().and(characters));
  }

  private Outcome learnModels(
      PassDescription given, Sides sides, TranscribedSet set, List<Trial> trials) {
    References references = set.references();
    List<Example> training = sides.training().samples();
    WritingHabits habits = habitsOf(set, training);
    List<Example> all =
        sides.isHeldOutGiven()
            ? Stream.concat(training.stream(), sides.heldOut().samples().stream()).toList()
            : training;
    TranscriptOptions reading = data.reading().with(given.normalization());
    TrainingTexts texts =
        new TrainingTexts(
            data.texts().stream().<Sentences>map(text -> new Corpus(text, reading)).toList(),
            training,
            all,
            workspace.scratch("text"));
    Split possible = sides.split(settings.seed());
    Plan plan = Plan.of(possible, texts.tokens(), !sides.isHeldOutGiven(), settings);
    if (workspace.holds(given.additions().files().get(SystemFile.SEARCH_MODEL))) {
      // The search has a model of the same text already, which is tried in its place.
      plan.shares().remove(Component.NGRAM);
    }
    Split split = possible.limitedTo(plan.roundCount());
    String described = describe(split, sides.heldOut(), plan, texts, references);
    described.lines().forEach(log::note);
    long finished = workspace.resume(fingerprint(given, all, texts));
    if (finished > 0) {
      log.note("resuming: an earlier run finished " + Decimals.counted(finished, "model"));
    }
    ComponentTrainer trainer =
        new ComponentTrainer(
            given, data.models(), references, plan, training, texts, workspace, settings, log);
    Outcome.Chosen chosen =
        new Learner(given, data.models(), split, plan, references.counter(), trainer, settings, log)
            .learn(trials, !data.texts().isEmpty(), names);
    // Only a rule makes a spoken mark go.
    WritingHabits writing =
        chosen.components().containsValue(Component.REWRITES)
            ? habits
            : new WritingHabits(habits.cases(), Map.of());
    return new Outcome(
        chosen,
        described,
        writing,
        chosen.whyNoModel().isEmpty()
                || set.voterCount() > 0
                || !writing.isEmpty()
                || !given.additions().tidying().equals(given.additions().tidying().onlyLoops())
            ? profileOf(all, given)
            : Optional.empty(),
        Optional.empty());
  }

  private Optional<SpeechProfile> profileOf(List<Example> samples, PassDescription given) {
    Map<List<String>, List<String>> tokens = new LinkedHashMap<>();
    for (Example sample : samples) {
      tokens
          .computeIfAbsent(List.of(sample.group(), sample.id()), unused -> new ArrayList<>())
          .addAll(
              words.words(
                  sample.transcribed().segment().recording().isSpelled()
                      ? BestWords.of(sample.utterance())
                      : BestWords.heard(sample.transcribed().segment())));
    }
    return SpeechProfile.of(
        List.copyOf(tokens.values()),
        given.acousticScale().orElse(samples.get(0).utterance().ownScales().acousticScale()),
        given.normalization().characters());
  }

  private String describe(
      Split split, Speakers speakers, Plan plan, TrainingTexts texts, References references) {
    return "Data: "
        + Example.counted(split.training())
        + " to learn from"
        + (data.texts().isEmpty()
            ? ""
            : ", and "
                + Decimals.counted(texts.tokens(), "token")
                + " of text"
                + (texts.copies() > 0
                    ? " beside "
                        + Decimals.counted(texts.copies(), "line")
                        + " of it that repeat a transcript"
                    : ""))
        + references.describeLeftOut()
        + ".\nHeld out"
        + (data.heldOut().isPresent() ? "" : " of those")
        + ": "
        + Decimals.grouped(split.tuning().size())
        + " to choose the settings and "
        + Decimals.grouped(split.test().size())
        + " to test the result, drawn from "
        + speakers.groups().size()
        + " "
        + speakers.basis()
        + ".\nTo be tried: "
        + plan.describe()
        + ". Each is kept only if it helps.";
  }

  /** Changes with whatever a model depends on. */
  private long fingerprint(PassDescription given, List<Example> samples, TrainingTexts texts) {
    long hash =
        31 * texts.fingerprint()
            + Objects.hash(
                WeightsFile.format(
                    given.with(List.of()).with(given.additions().with(Map.of())), Optional.empty()),
                settings.seconds(),
                settings.insistsOnRewrites(),
                settings.seed());
    for (Example sample : samples) {
      hash =
          31 * (31 * hash + Objects.hash(sample.id(), sample.words(), sample.group()))
              + Workspace.fingerprint(sample.utterance().lattice());
    }
    return hash;
  }
}
