package io.relattice.internal.learn;

import static java.util.Objects.requireNonNull;

import io.relattice.internal.combine.LearnedVotes;
import io.relattice.internal.combine.VoterHabits;
import io.relattice.internal.combine.WeightedVotes;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Progress;
import io.relattice.internal.parallel.Parallel;
import io.relattice.internal.references.ErrorCounter;
import io.relattice.internal.references.Transcribed;
import io.relattice.internal.segments.Tidying;
import io.relattice.internal.significance.ErrorGain;
import io.relattice.internal.votes.Ballot;
import io.relattice.internal.votes.Count;
import io.relattice.internal.votes.VoteModel;
import io.relattice.internal.voting.Calibration;
import io.relattice.internal.voting.JudgedBallot;
import io.relattice.internal.voting.VoteTrainer;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Learns the votes of several recognizers. Every segment then gets the lattice of a model that has
 * not seen its speaker, so that later steps meet the votes as they will be on new speech.
 */
final class VoteLearning {
  private static final int FOLDS = 5;

  /**
   * One ballot in so many is also trained on without one of the recognizers, which may be missing.
   */
  private static final int BALLOTS_PER_DROPOUT = 6;

  /** In standard deviations: the votes must surely beat the first recognizer. */
  private static final double EVIDENCE = 2;

  private final List<Example> samples = new ArrayList<>();
  private final IntArrayList foldOfSample = new IntArrayList();
  private final List<JudgedBallot> ballots = new ArrayList<>();
  private final IntArrayList foldOfBallot = new IntArrayList();
  private final List<String> inputs;
  private final int threads;
  private final Log log;
  private final ErrorCounter counter;
  private final WeightedVotes[] models;
  private final Calibration calibration = new Calibration();

  VoteLearning(Speakers speakers, ErrorCounter counter, LearningSettings settings, Log log) {
    this.log = log;
    this.counter = counter;
    threads = settings.threads();
    double[] shares = new double[Math.min(FOLDS, speakers.groups().size())];
    Arrays.fill(shares, 1);
    List<List<Example>> folds = speakers.deal(shares, settings.seed());
    for (int fold = 0; fold < folds.size(); fold++) {
      for (Example sample : folds.get(fold)) {
        samples.add(sample);
        foldOfSample.add(fold);
        JudgedBallot.of(
                ballotOf(sample), sample.group(), sample.reference(), counter::inReferenceIds)
            .ifPresent(ballots::add);
        foldOfBallot.addAll(Collections.nCopies(ballots.size() - foldOfBallot.size(), fold));
      }
    }
    inputs = samples.get(0).transcribed().segment().recording().voterInputs();
    List<JudgedBallot> all = new ArrayList<>(ballots);
    IntArrayList foldOfEach = new IntArrayList(foldOfBallot);
    for (int index = 0; index < ballots.size(); index += BALLOTS_PER_DROPOUT) {
      all.add(ballots.get(index).without(index / BALLOTS_PER_DROPOUT % inputs.size()));
      foldOfEach.add(foldOfBallot.getInt(index));
    }
    VoteTrainer trainer = new VoteTrainer(all);
    // The last one has seen everything.
    models = new WeightedVotes[folds.size() + 1];
    Progress progress = new Progress(log, "learning the votes", models.length);
    Parallel.forEach(
        models.length,
        threads,
        fold -> {
          models[fold] = trainer.train(index -> foldOfEach.getInt(index) != fold);
          progress.advance(1);
        });
  }

  /** For each segment, the same with the lattice of the votes that did not see it. */
  UnaryOperator<Example> counted(Function<Transcribed, Example> examples) {
    IdentityHashMap<Example, Example> counted = new IdentityHashMap<>();
    for (int i = 0; i < samples.size(); i++) {
      Transcribed old = samples.get(i).transcribed();
      Count count = Count.of(ballotOf(samples.get(i)), models[foldOfSample.getInt(i)]);
      calibration.add(count, samples.get(i).reference(), counter::inReferenceIds);
      counted.put(
          samples.get(i),
          examples.apply(new Transcribed(old.segment().with(count), old.reference())));
    }
    return sample -> requireNonNull(counted.get(sample));
  }

  /** What the votes do against the first recognizer, tidied as it would be alone. */
  Trial trial(UnaryOperator<Example> counted) {
    int[] before =
        samples.stream()
            .mapToInt(
                sample ->
                    (int)
                        counter
                            .errors(sample.transcribed(), ballotOf(sample).wordIdsOf(0))
                            .errors())
            .toArray();
    int[] after =
        samples.stream().map(counted).mapToInt(sample -> (int) sample.firstPassErrors()).toArray();
    ErrorGain gain = ErrorGain.of(before, after, samples.stream().map(Example::group).toList());
    return new Trial(
            "the votes of the " + inputs.size() + " recognizers",
            gain.saved(),
            Example.words(samples),
            gain.exceeds(EVIDENCE))
        .noted(log);
  }

  /** What each recognizer adds to all the others, whose votes are learned anew without it. */
  List<Trial> contributions() {
    long words =
        IntStream.range(0, ballots.size())
            .filter(this::isJudging)
            .mapToLong(
                index ->
                    Arrays.stream(ballots.get(index).said()).mapToInt(said -> said.length).sum())
            .sum();
    long[] errors = new long[inputs.size() + 1];
    Progress progress = new Progress(log, "finding what each recognizer adds", errors.length);
    Parallel.forEach(
        errors.length,
        threads,
        voter -> {
          errors[voter] =
              errorsOf(
                  voter == inputs.size()
                      ? ballots
                      : ballots.stream().map(ballot -> ballot.without(voter)).toList());
          progress.advance(1);
        });
    return IntStream.range(0, inputs.size())
        .mapToObj(
            voter ->
                new Trial(
                    "  what " + inputs.get(voter) + " adds to the others",
                    errors[voter] - errors[inputs.size()],
                    words,
                    true))
        .toList();
  }

  /**
   * Call it after {@link #counted}. Unless they {@code help}, the others only fill in for the first
   * recognizer.
   */
  LearnedVotes result(List<Tidying> tidyings, OptionalDouble acousticScale, boolean help) {
    VoterHabits habits = new VoterHabits(inputs.size());
    samples.forEach(sample -> habits.add(ballotOf(sample)));
    return new LearnedVotes(
        inputs,
        tidyings,
        habits,
        acousticScale,
        help ? Optional.of(calibration.applyTo(models[models.length - 1])) : Optional.empty());
  }

  private boolean isJudging(int ballot) {
    return foldOfBallot.getInt(ballot) % 2 == 1;
  }

  private long errorsOf(List<JudgedBallot> all) {
    VoteModel model =
        new VoteTrainer(
                IntStream.range(0, all.size())
                    .filter(index -> !isJudging(index))
                    .mapToObj(all::get)
                    .toList())
            .train(index -> true);
    long errors = 0;
    for (int index = 0; index < all.size(); index++) {
      if (isJudging(index)) {
        Count count = Count.of(all.get(index).ballot(), model);
        for (int at = 0; at < count.probabilities().length; at++) {
          errors += all.get(index).errors(at)[count.winner(at)];
        }
      }
    }
    return errors;
  }

  private static Ballot ballotOf(Example sample) {
    return requireNonNull(sample.transcribed().segment().votes()).ballot();
  }
}
