package io.relattice.internal.names;

import io.relattice.internal.align.Alignment;
import io.relattice.internal.align.WordChanges;
import io.relattice.internal.numerics.LogSum;
import io.relattice.internal.optimize.Lbfgs;
import io.relattice.internal.optimize.Objective;
import io.relattice.internal.utterance.Markup;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;

/**
 * Learns from transcripts which sounds a recognizer confuses, and how to weigh its matches. Both
 * start from the usual values and move only as far as the data asks. Neither depends on any one
 * name.
 */
public final class NameTrainer {
  /** A segment's best tokens, and the tokens of its reference. */
  public record Sample(
      String recordingId, HeardRecording recording, List<String> heard, List<String> reference) {}

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Judged(double[] features, boolean isRight) {}

  private static final double LEAST_LOG_ODDS = -7;
  private static final double PRIOR_PRECISION = 30;
  private static final int MOST_STEPS = 100;
  private static final double TOLERANCE = 1e-7;

  /** A cost of 1 makes a confusion e to this power rarer. */
  private static final double NATS_PER_COST = 4;

  /** The usual cost counts as much as so many sightings. */
  private static final double PRIOR_SIGHTINGS = 5;

  private static final double LEAST_COST = 0.15;
  private static final double MOST_COST = 1.2;
  private static final double LEAST_CHANGE = 0.05;

  private NameTrainer() {}

  /** The segments of a recording must follow each other. */
  public static NameWeights train(NameModel start, List<Sample> samples) {
    SoundCosts costs = confusions(samples, start.names().lexicon());
    NameModel model = start.with(new NameWeights(NameWeights.DEFAULT.all(), costs));
    List<Judged> matches = new ArrayList<>();
    for (int from = 0, to; from < samples.size(); from = to) {
      Sample first = samples.get(from);
      NameModel.InRecording names = model.in(first.recordingId, first.recording);
      for (to = from;
          to < samples.size() && samples.get(to).recordingId.equals(first.recordingId);
          to++) {
        addMatches(names, samples.get(to), matches);
      }
    }
    return new NameWeights(
        Lbfgs.start(likelihood(matches), NameWeights.DEFAULT.all()).minimize(MOST_STEPS, TOLERANCE),
        costs);
  }

  private static void addMatches(NameModel.InRecording names, Sample sample, List<Judged> matches) {
    Vocabulary ids = new Vocabulary();
    List<String> reference = ListedName.wordsOf(sample.reference);
    WordChanges.Before before =
        new WordChanges.Before(idsOf(reference, ids), idsOf(ListedName.wordsOf(sample.heard), ids));
    for (NameMatch match :
        names.search(Markup.toLattice(idsOf(sample.heard, ids), ids), LEAST_LOG_ODDS).matches()) {
      List<String> name =
          ListedName.wordsOf(
              List.of((String.join(" ", match.name().words()) + match.ending()).split(" ", -1)));
      boolean isRight = false;
      if (Collections.indexOfSubList(reference, name) >= 0) {
        List<String> changed = new ArrayList<>(sample.heard);
        int at = Collections.indexOfSubList(changed, match.source());
        changed.subList(at, at + match.source().size()).clear();
        changed.addAll(at, name);
        WordChanges changes = before.to(idsOf(ListedName.wordsOf(changed), ids));
        isRight = changes.saved() > 0 && changes.broken() == 0;
      }
      matches.add(new Judged(match.features(), isRight));
    }
  }

  /**
   * Logistic regression. One list cannot tell what the size of a list does, so the bias takes that.
   */
  private static Objective likelihood(List<Judged> matches) {
    double[] usual = NameWeights.DEFAULT.all();
    return (point, gradient) -> {
      double loss = 0;
      for (int i = 0; i < point.length; i++) {
        gradient[i] =
            (i == MatchFeature.BIAS.index() ? 1 : PRIOR_PRECISION) * (point[i] - usual[i]);
        loss += gradient[i] * (point[i] - usual[i]) / 2;
      }
      NameWeights weights = new NameWeights(point, SoundCosts.DEFAULT);
      for (Judged match : matches) {
        double logOdds = weights.logOdds(match.features);
        loss -= LogSum.ofCosts(0, match.isRight ? logOdds : -logOdds);
        double slope = 1 / (1 + Math.exp(-logOdds)) - (match.isRight ? 1 : 0);
        for (int i = 0; i < point.length; i++) {
          gradient[i] += slope * match.features[i];
        }
      }
      gradient[MatchFeature.LIST_SIZE.index()] = 0;
      return loss;
    };
  }

  /**
   * Compares the sounds that differ in misheard words with what the usual costs would lead one to
   * expect.
   */
  private static SoundCosts confusions(List<Sample> samples, Pronunciations lexicon) {
    Map<String, Integer> seen = new TreeMap<>();
    Map<Character, Integer> said = new TreeMap<>();
    for (Alignment.Step step : soundSteps(samples, lexicon)) {
      char one = step.isInsertion() ? SoundCosts.NONE : (char) step.reference();
      char other = step.isDeletion() ? SoundCosts.NONE : (char) step.hypothesis();
      said.merge(one, 1, Integer::sum);
      said.putIfAbsent(other, 0);
      if (one != other && one != SoundCosts.NONE) {
        seen.merge(one + "" + other, 1, Integer::sum);
      }
    }
    Map<String, Double> expected = new TreeMap<>();
    said.forEach(
        (one, count) ->
            said.keySet().stream()
                .filter(other -> !other.equals(one) && one != SoundCosts.NONE)
                .forEach(
                    other ->
                        expected.put(
                            one + "" + other,
                            count * Math.exp(-NATS_PER_COST * SoundCosts.DEFAULT.of(one, other)))));
    double scale =
        seen.values().stream().mapToInt(count -> count).sum()
            / expected.values().stream().mapToDouble(count -> count).sum();
    Map<String, Float> learned = new TreeMap<>();
    expected.forEach(
        (pair, count) -> {
          double change =
              Math.log(
                      (scale * count + PRIOR_SIGHTINGS)
                          / (seen.getOrDefault(pair, 0) + PRIOR_SIGHTINGS))
                  / NATS_PER_COST;
          if (Math.abs(change) > LEAST_CHANGE) {
            learned.put(
                pair,
                (float)
                    Math.max(
                        LEAST_COST,
                        Math.min(
                            MOST_COST,
                            SoundCosts.DEFAULT.of(pair.charAt(0), pair.charAt(1)) + change)));
          }
        });
    return new SoundCosts(learned);
  }

  /**
   * Each pair of a word and one like it that was heard for it counts once, as names are rare words.
   */
  private static List<Alignment.Step> soundSteps(List<Sample> samples, Pronunciations lexicon) {
    Vocabulary ids = new Vocabulary();
    Set<Alignment.Step> pairs = new LinkedHashSet<>();
    samples.forEach(
        sample ->
            pairs.addAll(
                Alignment.of(
                    idsOf(ListedName.wordsOf(sample.reference), ids),
                    idsOf(ListedName.wordsOf(sample.heard), ids))));
    List<Alignment.Step> steps = new ArrayList<>();
    for (Alignment.Step pair : pairs) {
      if (!pair.isCorrect() && !pair.isInsertion() && !pair.isDeletion()) {
        IntFunction<int[]> sounds =
            word -> lexicon.soundsOf(List.of(ids.word(word))).chars().toArray();
        List<Alignment.Step> own =
            Alignment.of(sounds.apply(pair.reference()), sounds.apply(pair.hypothesis()));
        if (2 * own.stream().filter(Alignment.Step::isCorrect).count() > own.size()) {
          steps.addAll(own);
        }
      }
    }
    return steps;
  }

  private static int[] idsOf(List<String> words, Vocabulary ids) {
    return words.stream().mapToInt(ids::add).toArray();
  }
}
