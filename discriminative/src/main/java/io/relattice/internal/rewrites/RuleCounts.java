package io.relattice.internal.rewrites;

import io.relattice.internal.log.Log;
import io.relattice.internal.log.Progress;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.references.ErrorCounter;
import io.relattice.internal.rewrites.RuleCounter.Candidate;
import io.relattice.internal.rules.Rewrites;
import io.relattice.internal.rules.Rule;
import io.relattice.internal.rules.RuleSet;
import io.relattice.internal.rules.ScoreScale;
import io.relattice.internal.search.BestPath;
import io.relattice.internal.trainingdata.CostGaps;
import io.relattice.internal.utterance.CostScales;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The rules that a training set suggests. Counts are kept by folds of whole recordings or speakers,
 * so that a fold can be rewritten by rules that have not seen it: a trainer would learn to trust
 * rules that know the answer.
 */
public final class RuleCounts implements Serializable {
  /** The fold of an utterance that was not counted. */
  static final int NO_FOLD = -1;

  private static final long serialVersionUID = 1L;
  private static final int MOST_TARGETS = 6;

  // A rule may only drop words that were needless this often where it applies. Else it would be
  // used
  // on any word that a model doubts. In a list, the other hypotheses tell of each word too.
  private static final double LEAST_TO_DELETE = 0.3;
  private static final double LEAST_TO_DELETE_IN_LISTS = 0.05;
  // Leaves the rules with a probability over 0.01.
  private static final double WIDEST_BEAM = 4.6;
  private static final double NARROWEST_BEAM = 2;
  private static final double SIDE_PATHS_PER_WORD = 6;

  /** Rules for some utterances, with each one's index among all candidates and its utterances. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Selection(RuleSet rules, int[] candidates, int[] utterances) {}

  private final ScoreScale scale;
  private final String[] words;
  private final List<List<Candidate>> bySource;
  private final Object2IntOpenHashMap<String> foldsById = new Object2IntOpenHashMap<>();
  private final double leastToDelete;
  private final double beam;

  /**
   * Counts in normalized hypotheses, whose word ids are those of {@code latticeWords}.
   *
   * @param sample lattices of graph costs, by whose size the beam is set
   */
  public RuleCounts(
      List<Hypotheses> lists,
      List<Lattice> sample,
      ErrorCounter errors,
      Vocabulary latticeWords,
      Log log) {
    // A copy of an utterance is no second witness.
    Set<String> seen = new HashSet<>();
    List<Hypotheses> distinct = lists.stream().filter(list -> seen.add(list.id())).toList();
    leastToDelete =
        2 * distinct.stream().filter(list -> list.wordIds().length > 1).count() > distinct.size()
            ? LEAST_TO_DELETE_IN_LISTS
            : LEAST_TO_DELETE;
    CostGaps gaps = new CostGaps();
    distinct.forEach(list -> gaps.add(list.signedGap(errors)));
    scale = ScoreScale.of(gaps.costPerNat(), distinct.stream().mapToDouble(Hypotheses::bestCost));
    RuleCounter counter =
        new RuleCounter(errors.referenceWords(), latticeWords, scale.costPerNat());
    Progress progress = new Progress(log, "counting rewrites", 2L * distinct.size());
    assignFolds(distinct);
    for (Hypotheses list : distinct) {
      counter.countErrors(list, foldOf(list.id()));
      progress.advance(1);
    }
    bySource = counter.candidates();
    for (Hypotheses list : distinct) {
      counter.countSources(list, foldOf(list.id()));
      progress.advance(1);
    }
    words =
        IntStream.range(0, counter.words().size())
            .mapToObj(counter.words()::word)
            .toArray(String[]::new);
    beam = fitBeam(sample, select(NO_FOLD, counter.words(), WIDEST_BEAM).rules());
    log.detail(
        "rewrites: "
            + Decimals.format((float) scale.costPerNat())
            + " of cost per nat, beam "
            + Decimals.fixed(beam, 1));
  }

  ScoreScale scale() {
    return scale;
  }

  double beam() {
    return beam;
  }

  int foldOf(String utteranceId) {
    return foldsById.getInt(utteranceId);
  }

  Vocabulary newVocabulary() {
    Vocabulary vocabulary = new Vocabulary();
    Arrays.stream(words).forEach(vocabulary::add);
    return vocabulary;
  }

  /** Every candidate, as a rule without counts. */
  List<Rule> candidates() {
    return bySource.stream()
        .flatMap(List::stream)
        .map(candidate -> new Rule(candidate.source(), candidate.target(), 0, 0))
        .toList();
  }

  /** The rules that the other folds support. */
  Selection without(int fold, Vocabulary vocabulary) {
    return select(fold, vocabulary, beam);
  }

  /**
   * A group goes to the fold in which it starts, unless it is most of the data: then it is parted.
   */
  private void assignFolds(List<Hypotheses> lists) {
    Map<String, Integer> sizes = new HashMap<>();
    lists.forEach(list -> sizes.merge(list.source().group(), 1, Integer::sum));
    Map<String, Integer> foldsByGroup = new HashMap<>();
    foldsById.defaultReturnValue(NO_FOLD);
    for (Hypotheses list : lists) {
      String group = list.source().group();
      int own = (int) ((long) foldsById.size() * RuleCounter.FOLDS / lists.size());
      boolean isMost = 3L * sizes.getOrDefault(group, 0) > 2L * lists.size();
      foldsById.put(
          list.id(), isMost ? own : (int) foldsByGroup.computeIfAbsent(group, unused -> own));
    }
  }

  private Selection select(int fold, Vocabulary vocabulary, double mostCost) {
    double leastProbability = Math.exp(-mostCost);
    List<Rule> rules = new ArrayList<>();
    IntArrayList indexes = new IntArrayList();
    IntArrayList utterances = new IntArrayList();
    int first = 0;
    for (List<Candidate> rivals : bySource) {
      float sourceCount = sum(rivals.get(0).sourceCounts(), fold);
      int[] order = new int[rivals.size()];
      float[] counts = new float[order.length];
      for (int rival = 0; rival < order.length; rival++) {
        order[rival] = rival;
        counts[rival] = sum(rivals.get(rival).counts(), fold);
      }
      IntArrays.stableSort(order, (one, other) -> Float.compare(counts[other], counts[one]));
      int taken = 0;
      for (int rival : order) {
        Candidate candidate = rivals.get(rival);
        int witnesses = 0;
        for (int other = 0; other < RuleCounter.FOLDS; other++) {
          witnesses += other == fold ? 0 : candidate.utterances()[other];
        }
        Rule rule = new Rule(candidate.source(), candidate.target(), counts[rival], sourceCount);
        if (witnesses >= RuleCounter.LEAST_UTTERANCES
            && Rule.probability(counts[rival], sourceCount)
                > (rule.onlyDeletes()
                    ? Math.max(leastProbability, leastToDelete)
                    : leastProbability)
            && taken++ < MOST_TARGETS) {
          rules.add(rule);
          indexes.add(first + rival);
          utterances.add(witnesses);
        }
      }
      first += rivals.size();
    }
    return new Selection(
        new RuleSet(vocabulary, rules), indexes.toIntArray(), utterances.toIntArray());
  }

  /**
   * A lone transcript needs every rule, and a list has alternatives of its own. So the beam is as
   * wide as a budget of side paths allows, which also bounds the time of training.
   */
  private double fitBeam(List<Lattice> sample, RuleSet rules) {
    Rewrites widest = new Rewrites(rules, new double[0], 1, scale, WIDEST_BEAM);
    double[] costs = sample.stream().flatMapToDouble(widest::costsWithinBeam).sorted().toArray();
    double budget =
        SIDE_PATHS_PER_WORD
            * sample.stream()
                .mapToInt(
                    lattice ->
                        BestPath.of(lattice, new CostScales(0, 0)).orElseThrow().wordIds().length
                            + 1)
                .sum();
    return budget >= costs.length
        ? WIDEST_BEAM
        : Math.max(NARROWEST_BEAM, Math.round(10 * costs[(int) budget]) / 10.0);
  }

  private static float sum(float[] byFold, int leftOut) {
    float sum = 0;
    for (int fold = 0; fold < byFold.length; fold++) {
      sum += fold == leftOut ? 0 : byFold[fold];
    }
    return sum;
  }
}
