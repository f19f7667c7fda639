package io.relattice.internal.learn;

import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/**
 * The one scheme by which {@code learn} holds data out. Whole speakers or recordings are dealt into
 * folds. One fold tests, and chooses nothing. The others tune: in each round, models are trained
 * without the test fold and without some tuning folds, and are judged on those. Weights are fitted
 * on some tuning folds and judged on another.
 *
 * @param training all that the models of the final system are trained on
 */
record Split(
    List<Example> training, List<List<Example>> folds, int foldsPerRound, List<Example> test) {
  private static final int MOST_FOLDS = 10;
  private static final double TEST_SHARE = 0.14;

  /** Of a set that the user held out. */
  private static final int MOST_GIVEN_FOLDS = 4;

  /**
   * For lattices, and for single transcripts, which have no weights to tune. More would cost time
   * and change few decisions. Half as many test.
   */
  private static final double ENOUGH_TOKENS = 24_000;

  /**
   * Short lists are this much quicker to tune on, and their gains are smaller and harder to see.
   */
  static final int LIST_FACTOR = 4;

  static boolean areLattices(List<Example> samples) {
    return 2
            * samples.stream()
                .filter(sample -> sample.transcribed().segment().recording().isLattice())
                .count()
        > samples.size();
  }

  /** False if nearly all are single transcripts. */
  static boolean haveAlternatives(List<Example> samples) {
    return 20 * samples.stream().filter(Example::hasAlternatives).count() > samples.size();
  }

  /** The most tokens to tune on. */
  static double enoughTokens(List<Example> samples) {
    return areLattices(samples) || !haveAlternatives(samples)
        ? ENOUGH_TOKENS
        : LIST_FACTOR * ENOUGH_TOKENS;
  }

  /** Holds the folds out of the training set. */
  static Split of(Speakers speakers, long seed) {
    List<Example> training = speakers.samples();
    int others = speakers.groups().size() - 1;
    int perRound = others >= MOST_FOLDS ? 2 : 1;
    int foldCount = Math.min(others, perRound == 2 ? MOST_FOLDS : MOST_FOLDS / 2);
    double most = ENOUGH_TOKENS / Example.tokens(training);
    double test = Math.min(most / 2, TEST_SHARE);
    double even = (1 - test) / foldCount;
    // Of a large set, the last round's folds take what is over, and then only train.
    int tuned =
        most / perRound < even && foldCount >= 2 + perRound ? foldCount - perRound : foldCount;
    double[] shares = new double[1 + foldCount];
    shares[0] = test;
    Arrays.fill(shares, 1, 1 + tuned, tuned == foldCount ? even : most / perRound);
    Arrays.fill(shares, 1 + tuned, shares.length, (1 - test - tuned * most / perRound) / perRound);
    List<List<Example>> dealt = speakers.deal(shares, seed);
    return new Split(training, dealt.subList(1, 1 + tuned), perRound, dealt.get(0));
  }

  /** Tunes on some folds of the user's held-out set, in one round, and tests on another. */
  static Split withHeldOut(List<Example> training, Speakers heldOut, long seed) {
    double tuning = Math.min(enoughTokens(training) / Example.tokens(heldOut.samples()), 0.6);
    int foldCount = Math.min(MOST_GIVEN_FOLDS, Math.max(2, heldOut.groups().size() / 2));
    double[] shares = new double[1 + foldCount];
    Arrays.fill(shares, tuning / foldCount);
    shares[0] = 1 - tuning;
    List<List<Example>> dealt = heldOut.deal(shares, seed);
    return new Split(training, dealt.subList(1, dealt.size()), foldCount, dealt.get(0));
  }

  int roundCount() {
    return folds.size() / foldsPerRound;
  }

  /** Weights need two folds to be judged. */
  int fewestRounds() {
    return foldsPerRound == 1 ? 2 : 1;
  }

  /** The segments that a round tunes on. */
  List<Example> round(int index) {
    return folds.subList(index * foldsPerRound, (index + 1) * foldsPerRound).stream()
        .flatMap(List::stream)
        .toList();
  }

  /** The same with only the first rounds. */
  Split limitedTo(int rounds) {
    return new Split(training, folds.subList(0, rounds * foldsPerRound), foldsPerRound, test);
  }

  List<Example> tuning() {
    return folds.stream().flatMap(List::stream).toList();
  }

  /** What the models must not see that are judged on these segments. */
  Set<Example> unseenWith(List<Example> judged) {
    Set<Example> unseen = Collections.newSetFromMap(new IdentityHashMap<>());
    unseen.addAll(test);
    unseen.addAll(judged);
    return unseen;
  }
}
