package io.relattice.internal.learn;

import io.relattice.error.RelatticeException;
import io.relattice.internal.description.PassDescription;
import io.relattice.internal.description.WeightsFile;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Tally;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.references.Corpus;
import io.relattice.internal.references.NormalizationAdvice;
import io.relattice.internal.references.References;
import io.relattice.internal.references.TranscriptOptions;
import io.relattice.internal.rescore.LoadedPass;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.internal.segments.Segmenter;
import io.relattice.internal.words.Normalization;
import io.relattice.internal.words.Sentences;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Learns the best second pass from transcribed speech, and writes it as a directory. */
public final class Learning {
  private final LearningData data;
  private final LearningSettings settings;
  private final Workspace workspace;
  private final Log log;
  private final Vocabulary words;

  private Learning(LearningData data, LearningSettings settings, Workspace workspace, Log log) {
    this.data = data;
    this.settings = settings;
    this.workspace = workspace;
    this.log = log;
    words = data.reading().table();
  }

  public static Outcome run(
      LearningData data, LearningSettings settings, Workspace workspace, Log log) {
    return new Learning(data, settings, workspace, log).run();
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
    PassDescription given = data.given().with(normalizationFor(read.references()));

    // One vocabulary for both sets' references lets one counter serve all folds.
    Vocabulary referenceWords = new Vocabulary();
    TranscribedSet trainingSet = read.under(given.normalization(), referenceWords);
    Optional<TranscribedSet> devSet =
        readDev.map(set -> set.under(given.normalization(), referenceWords));
    Segmenter segmenter = new SecondPass(given.load(data.models()), words).segmenter();
    List<Example> dev = devSet.map(set -> set.samples(segmenter, firstPass)).orElse(List.of());
    List<Example> training = without(dev, trainingSet.samples(segmenter, firstPass));
    References references = trainingSet.references();
    if (Stream.concat(training.stream(), dev.stream())
        .allMatch(sample -> sample.words().isEmpty())) {
      throw new RelatticeException(
          references.transcripts().name()
              + (references.describeLeftOut().isEmpty()
                  ? ": the references have no words"
                  : ": has no passage that the recognizer's output has too; are they of the same"
                      + " recordings?"));
    }

    Speakers trainers =
        Speakers.of(training, data.training().speakers(), devSet.isPresent() ? Log.SILENT : log);
    Speakers heldOut =
        data.heldOut().map(speech -> Speakers.of(dev, speech.speakers(), log)).orElse(trainers);
    Outcome outcome =
        heldOut.groups().size() < Speakers.FEWEST || training.isEmpty()
            ? Learner.tooLittle(given, Decimals.counted(training.size() + dev.size(), "utterance"))
            : learn(given, trainers, heldOut, references);
    Path system = workspace.startSystem();
    new SystemWriter(system, words, data.models()).write(outcome);
    workspace.publish(system);
    return outcome;
  }

  /** The user's, and what more the two sides need if their spellings differ much. */
  private Normalization normalizationFor(References references) {
    Optional<NormalizationAdvice> advice = references.advice();
    advice.ifPresent(
        needed ->
            log.note(
                "the references and the recognizer differ in "
                    + needed.difference()
                    + ", so words are compared as with "
                    + needed.lacking()));
    return advice.map(NormalizationAdvice::normalization).orElse(data.given().normalization());
  }

  private Outcome learn(
      PassDescription given, Speakers trainers, Speakers heldOut, References references) {
    boolean hasDev = data.heldOut().isPresent();
    List<Example> training = trainers.samples();
    List<Example> all =
        hasDev ? Stream.concat(training.stream(), heldOut.samples().stream()).toList() : training;
    TranscriptOptions reading = data.reading().with(given.normalization());
    TrainingTexts texts =
        new TrainingTexts(
            data.texts().stream().<Sentences>map(text -> new Corpus(text, reading)).toList(),
            training,
            all,
            workspace.scratch("text"));
    Split possible =
        hasDev
            ? Split.withHeldOut(training, heldOut, settings.seed())
            : Split.of(heldOut, settings.seed());
    Plan plan = Plan.of(possible, texts.tokens(), !hasDev, settings.seconds());
    Split split = possible.limitedTo(plan.roundCount());
    String described = describe(split, heldOut, plan, texts, references);
    described.lines().forEach(log::note);
    long finished = workspace.resume(fingerprint(given, all, texts));
    if (finished > 0) {
      log.note("resuming: an earlier run finished " + Decimals.counted(finished, "model"));
    }
    ComponentTrainer trainer =
        new ComponentTrainer(
            given, data.models(), references, plan, training, texts, workspace, settings, log);
    long transcripts = Example.tokens(training);
    return new Learner(
            given, data.models(), split, plan, references.counter(), trainer, settings, log)
        .learn(
            !hasDev,
            TrainingTexts.isWorthRetraining(transcripts, transcripts + texts.tokens()),
            described);
  }

  /** Ids alone would not tell: two sets may both count their utterances from 1. */
  private List<Example> without(List<Example> dev, List<Example> training) {
    Set<List<Object>> held = dev.stream().map(Learning::identity).collect(Collectors.toSet());
    Tally copies = new Tally();
    training.stream()
        .filter(sample -> held.contains(identity(sample)))
        .forEach(sample -> copies.add(sample.id()));
    copies.warn(log, "utterance", "in both the training and the held-out set, not trained on");
    return training.stream().filter(sample -> !held.contains(identity(sample))).toList();
  }

  private static List<Object> identity(Example sample) {
    return List.of(sample.id(), sample.words());
  }

  private String describe(
      Split split, Speakers speakers, Plan plan, TrainingTexts texts, References references) {
    return "Data: "
        + Example.counted(split.training())
        + " to train on"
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
        + ".\nHeld out: "
        + Decimals.grouped(split.tuning().size())
        + " to tune, in "
        + split.folds().size()
        + " folds, and "
        + Decimals.grouped(split.test().size())
        + " to test, from "
        + speakers.groups().size()
        + " "
        + speakers.basis()
        + ".\nPlan: "
        + plan.describe()
        + ". Each stays only if it helps.";
  }

  /** Changes with whatever a model depends on. */
  private long fingerprint(PassDescription given, List<Example> samples, TrainingTexts texts) {
    long hash =
        31 * texts.fingerprint()
            + Objects.hash(
                WeightsFile.format(given.with(List.of()), Optional.empty()),
                settings.seconds(),
                settings.seed());
    for (Example sample : samples) {
      Lattice lattice = sample.utterance().lattice();
      hash = 31 * hash + Objects.hash(identity(sample), sample.group());
      for (int arc = 0; arc < lattice.arcCount(); arc++) {
        hash =
            31 * (31 * hash + lattice.vocabulary().word(lattice.wordId(arc)).hashCode())
                + Float.hashCode(lattice.graphCost(arc) + lattice.acousticCost(arc));
      }
      for (int state = 0; state < lattice.stateCount(); state++) {
        hash =
            31 * hash
                + Float.hashCode(lattice.finalGraphCost(state) + lattice.finalAcousticCost(state));
      }
    }
    return hash;
  }
}
