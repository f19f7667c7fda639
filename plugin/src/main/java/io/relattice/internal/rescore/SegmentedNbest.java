package io.relattice.internal.rescore;

import io.relattice.internal.numerics.LogSum;
import io.relattice.internal.search.BestPath;
import io.relattice.internal.search.Concatenate;
import io.relattice.internal.search.Cuts;
import io.relattice.internal.search.LatticePath;
import io.relattice.internal.search.PathUnion;
import io.relattice.internal.search.Posteriors;
import io.relattice.internal.utterance.CostScales;
import io.relattice.lattice.Lattice;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The n-best stage of a long lattice, whose own best paths would differ in only a few places. The
 * lattice is cut, and each segment gets a list. Its hypotheses are scored between the rescored
 * words before them and the searched words after them, so that no model sees a sentence start or
 * end at a cut. A model's cost of a whole path is that of the searched best path, plus what each
 * segment's choice changed. Time is linear in the length.
 */
final class SegmentedNbest {
  /** Up to this many words, one list serves an utterance well enough. */
  private static final int LONG_WORDS = 50;

  private static final int LEFT_WORDS = 20;
  private static final int RIGHT_WORDS = 4;

  /** A path of a segment, with how it changes each model's cost, and their weighted sum. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Choice(LatticePath path, double[] changes, double added) {
    double cost() {
      return path.cost() + added;
    }
  }

  private final SecondPass pass;
  private final CostScales scales;
  private final NbestLists lists;
  // Automata that the search applied in full are left out: they may rule out a part of a sentence.
  private final List<BoundModel> models = new ArrayList<>();
  private final DoubleArrayList weights = new DoubleArrayList();
  private final List<List<Choice>> choices = new ArrayList<>();
  private double[] baseCosts = {};

  private SegmentedNbest(SecondPass pass, CostScales scales, NbestLists lists) {
    this.pass = pass;
    this.scales = scales;
    this.lists = lists;
    for (int i = 0; i < pass.models().size(); i++) {
      WeightedModel model = pass.models().get(i).weighted();
      if (!model.isIncremental() || model.weight() != pass.searchWeight(i)) {
        models.add(pass.models().get(i));
        weights.add(model.weight() - pass.searchWeight(i));
      }
    }
  }

  static boolean isLong(List<LatticePath> drawn) {
    return !drawn.isEmpty() && drawn.get(0).wordIds().length > LONG_WORDS;
  }

  /**
   * Cuts and scores the lattice of a long list. Empty if the list holds more of the probability
   * than segments would, as where paths never meet, or if a model rules out the words around a
   * segment.
   */
  static Optional<SegmentedNbest> of(
      List<LatticePath> drawn, SecondPass pass, CostScales scales, NbestLists lists) {
    Cuts cuts = new Cuts(drawn.get(0), scales);
    double[] entryCosts = Posteriors.costsGivenSource(drawn.get(0).lattice(), scales);
    double listCost =
        drawn.stream()
            .mapToDouble(
                path -> Arrays.stream(path.entries()).mapToDouble(entry -> entryCosts[entry]).sum())
            .reduce(Double.POSITIVE_INFINITY, LogSum::ofCosts);
    SegmentedNbest segmented = new SegmentedNbest(pass, scales, lists);
    return cuts.keptCost() < listCost && segmented.score(cuts.lattices())
        ? Optional.of(segmented)
        : Optional.empty();
  }

  int count() {
    return choices.size();
  }

  /** Every combination of the segments' hypotheses, with the models in its graph costs. */
  Lattice lattice() {
    List<Lattice> parts = new ArrayList<>();
    for (List<Choice> segment : choices) {
      double base = parts.isEmpty() ? weigh(baseCosts) : 0;
      parts.add(
          union(segment, segment.stream().mapToDouble(choice -> base + choice.added).toArray()));
    }
    return Concatenate.of(parts);
  }

  /** The best combinations, as {@code scoring} makes them of paths and each model's costs. */
  List<ScoredPath> best(
      int count, BiFunction<List<LatticePath>, double[][], List<ScoredPath>> scoring) {
    List<LatticePath> paths = new ArrayList<>();
    List<double[]> costsByPath = new ArrayList<>();
    for (List<Choice> chosen :
        Combinations.best(choices, Choice::cost, choice -> choice.path.wordIds(), count)) {
      paths.add(join(chosen));
      costsByPath.add(
          IntStream.range(0, models.size())
              .mapToDouble(
                  model ->
                      baseCosts[model]
                          + chosen.stream().mapToDouble(choice -> choice.changes[model]).sum())
              .toArray());
    }
    int[][] sentences = paths.stream().map(LatticePath::wordIds).toArray(int[][]::new);
    return scoring.apply(
        paths,
        pass.models().stream()
            .map(
                model ->
                    models.contains(model)
                        ? costsByPath.stream()
                            .mapToDouble(costs -> costs[models.indexOf(model)])
                            .toArray()
                        : model.costs(sentences))
            .toArray(double[][]::new));
  }

  private boolean score(List<Lattice> segments) {
    IntArrayList searched = new IntArrayList();
    int[] ends = new int[segments.size()];
    for (int i = 0; i < ends.length; i++) {
      searched.addElements(
          searched.size(), BestPath.of(segments.get(i), scales).orElseThrow().wordIds());
      ends[i] = searched.size();
    }
    baseCosts =
        Arrays.stream(lists.costs(models, new int[][] {searched.toIntArray()}))
            .mapToDouble(costs -> costs[0])
            .toArray();
    IntArrayList rescored = new IntArrayList();
    for (int i = 0; i < ends.length; i++) {
      List<Choice> segment =
          scoreSegment(
              lists.draw(segments.get(i)),
              searched.subList(i == 0 ? 0 : ends[i - 1], ends[i]).toIntArray(),
              rescored.subList(Math.max(0, rescored.size() - LEFT_WORDS), rescored.size()),
              searched.subList(ends[i], Math.min(searched.size(), ends[i] + RIGHT_WORDS)));
      if (segment.isEmpty() || !Double.isFinite(weigh(baseCosts))) {
        return false;
      }
      choices.add(segment);
      lists.segmentDone();
      rescored.addElements(rescored.size(), segment.get(0).path.wordIds());
    }
    return true;
  }

  /** The paths that the models allow, cheapest first. */
  private List<Choice> scoreSegment(
      List<LatticePath> paths, int[] base, IntList left, IntList right) {
    int[][] sentences =
        Stream.concat(paths.stream().map(LatticePath::wordIds), Stream.of(base))
            .map(
                words ->
                    Stream.of(left.intStream(), Arrays.stream(words), right.intStream())
                        .flatMapToInt(part -> part)
                        .toArray())
            .toArray(int[][]::new);
    double[][] costsByModel = lists.costs(models, sentences);
    return IntStream.range(0, paths.size())
        .mapToObj(
            i -> {
              double[] changes =
                  Arrays.stream(costsByModel)
                      .mapToDouble(costs -> costs[i] - costs[paths.size()])
                      .toArray();
              return new Choice(paths.get(i), changes, weigh(changes));
            })
        .filter(choice -> Double.isFinite(choice.added))
        .sorted(Comparator.comparingDouble(Choice::cost))
        .toList();
  }

  private double weigh(double[] costs) {
    return IntStream.range(0, costs.length)
        .mapToDouble(i -> CostScales.weigh(weights.getDouble(i), costs[i]))
        .sum();
  }

  private LatticePath join(List<Choice> chosen) {
    return BestPath.of(
            Concatenate.of(
                chosen.stream().map(choice -> union(List.of(choice), new double[1])).toList()),
            scales)
        .orElseThrow();
  }

  private static Lattice union(List<Choice> segment, double[] addedCosts) {
    return PathUnion.of(
        segment.get(0).path.lattice(), segment.stream().map(Choice::path).toList(), addedCosts);
  }
}
