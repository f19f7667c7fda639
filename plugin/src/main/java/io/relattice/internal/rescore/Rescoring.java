package io.relattice.internal.rescore;

import io.relattice.internal.confusion.Consensus;
import io.relattice.internal.confusion.TimedWord;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.Segment;
import io.relattice.internal.search.BestPath;
import io.relattice.internal.search.Intersection;
import io.relattice.internal.search.LatticePath;
import io.relattice.internal.search.NBest;
import io.relattice.internal.search.PathUnion;
import io.relattice.internal.search.Prune;
import io.relattice.internal.search.Reweight;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.NbestList;
import io.relattice.internal.utterance.Utterance;
import io.relattice.internal.votes.Count;
import io.relattice.lattice.Lattice;
import io.relattice.model.IncrementalModel.Scorer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The second pass over one segment: the lattice search, then the n-best stage if a model needs it.
 * If the models rule out every path, results are those of the first pass. Not thread-safe.
 */
public final class Rescoring {
  private final SecondPass pass;
  private final Utterance utterance;
  private final Lattice lattice;
  private final NormalizedLattice normalized;
  private final RewriteStage rewrites;
  private final CostScales scales;
  private final ColumnWeights columnWeights;
  private final @Nullable NbestList list;
  private final @Nullable Count votes;
  private final NbestLists lists;
  private boolean keptFirstPass;
  private boolean prunedToFit;
  private boolean banded;
  private int @Nullable [] bestWordIds;
  private @Nullable List<FiredRule> firings;

  /** {@code segment} is null if the utterance is all that is known of its recording. */
  Rescoring(
      SecondPass pass,
      Utterance utterance,
      @Nullable Segment segment,
      @Nullable ScoreCache cache,
      boolean rewrite) {
    this.pass = pass;
    columnWeights = pass.columnWeights(utterance);
    list = utterance.list();
    this.utterance =
        list == null || Arrays.equals(list.ownWeights(), columnWeights.weights())
            ? utterance
            : utterance.withLattice(list.toLattice(columnWeights.weights()));
    scales = pass.scales(utterance);
    votes = segment == null ? null : segment.votes();
    normalized =
        new NormalizedLattice(
            rewrite ? pass.rewritingStyle() : null, this.utterance.lattice(), scales, votes);
    lattice = normalized.lattice();
    rewrites =
        new RewriteStage(
            rewrite ? pass.settings().models() : List.of(),
            lattice,
            scales,
            model ->
                pass.names()
                    .of(
                        model,
                        segment != null
                            ? segment
                            : Segment.whole(Recording.of(utterance.id(), utterance.lattice()))));
    lists = new NbestLists(pass, outputScales(), this::searchedLattice, list == null, cache);
  }

  public Utterance utterance() {
    return utterance;
  }

  /** The paths that the models choose from: the utterance's own, and their rewrites. */
  public Lattice candidates() {
    return rewrites.lattice();
  }

  public ColumnWeights columnWeights() {
    return columnWeights;
  }

  /** The scales for {@link #lattice}, whose graph costs hold the word penalty already. */
  public CostScales outputScales() {
    return new CostScales(scales.acousticScale(), 0);
  }

  /**
   * The words that {@code decode} prints: the best path's, or those of minimum risk if the pass
   * says so.
   */
  public int[] chosenWordIds() {
    return pass.settings().decision().isMinimumRisk()
        ? transcripts(1, true, Double.NaN).stream()
            .flatMap(best -> best.words().stream())
            .mapToInt(TimedWord::wordId)
            .toArray()
        : bestPath().map(path -> written(path.wordIds())).orElse(new int[0]);
  }

  /** The best path, in normalized words if it was rewritten; empty only if the lattice is. */
  public Optional<LatticePath> bestPath() {
    if (pass.hasSentenceStage()) {
      return scoredPaths(1).stream().findFirst().map(ScoredPath::path);
    }
    Optional<Scorer> scorer = pass.searchScorer();
    if (scorer.isEmpty()) {
      return firstPassPath();
    } else if (pass.openFst().isPresent()) {
      return BestPath.of(searchedLattice(), outputScales());
    }
    return note(Intersection.search(candidates(), scorer.get(), scales, pass.settings().limits()))
        .or(this::firstPassPath);
  }

  /**
   * The lattice with the models and the word penalty in its graph costs. Rewrites leave its words
   * normalized.
   */
  public Lattice lattice() {
    if (!pass.hasSentenceStage()) {
      return searchedLattice();
    }
    Optional<SegmentedNbest> segmented = lists.segmented(pass.settings().nbest());
    if (segmented.isPresent()) {
      bestWordIds = scoredPaths(1).get(0).wordIds();
      return segmented.get().lattice();
    }
    List<ScoredPath> best = scoredPaths(pass.settings().nbest());
    if (best.isEmpty() || keptFirstPass) {
      return firstPassLattice();
    }
    double[] added =
        best.stream().mapToDouble(scored -> scored.cost() - scored.path().cost()).toArray();
    return PathUnion.of(
        best.get(0).path().lattice(), best.stream().map(ScoredPath::path).toList(), added);
  }

  /** A transcript with times and confidences, and the cost of the path that it came from. */
  public record Transcript(List<TimedWord> words, double cost) {}

  /**
   * The best distinct word sequences with times and confidences, or the one of minimum risk.
   *
   * @param frameSeconds NaN leaves it to the input
   */
  public List<Transcript> transcripts(int count, boolean minimumRisk, double frameSeconds) {
    Decision decision = rewrites.calibrate(pass.settings().decision());
    Lattice weighed = decision.forPosteriors(lattice());
    // Spellings of one word must not split its votes.
    boolean normalizesLate = minimumRisk && pass.rewritingStyle() == null;
    NormalizedLattice written =
        normalizesLate
            ? new NormalizedLattice(pass.style(), weighed, outputScales(), votes)
            : normalized;
    Lattice rescored = normalizesLate ? written.lattice() : weighed;
    Function<int[], Origin> origins =
        wordIds -> {
          Origin path =
              minimumRisk ? Origin.closest(rescored, outputScales(), wordIds) : Origin.of(wordIds);
          return normalizesLate || rescored.isEmpty() ? path : path.after(originOf(path.wordIds()));
        };
    double seconds = utterance.frameSecondsUnless(frameSeconds);
    banded = Consensus.isBanded(rescored, outputScales());
    List<Transcript> transcripts = new ArrayList<>();
    for (LatticePath path :
        count == 1
            ? BestPath.of(rescored, outputScales()).stream().toList()
            : NBest.of(rescored, outputScales(), count)) {
      List<TimedWord> words =
          minimumRisk
              ? Consensus.minimumRisk(rescored, outputScales(), seconds)
              : Consensus.along(path, outputScales(), seconds);
      int[] wordIds = words.stream().mapToInt(TimedWord::wordId).toArray();
      Origin origin =
          rewrites.isEmpty() && (!normalizesLate || pass.style() == null)
              ? Origin.of(wordIds)
              : origins.apply(wordIds);
      transcripts.add(
          new Transcript(
              pass.finishing()
                  .apply(
                      OwnConfidences.apply(
                          list,
                          written.write(
                              OwnConfidences.ofVotes(votes, lattice.vocabulary(), words),
                              unused -> origin)),
                      firingsOf(origin)),
              path.cost() / decision.posteriorScale().orElse(1)));
    }
    return transcripts;
  }

  /** The best distinct word sequences, cheapest first. At least {@code count} are drawn. */
  public List<ScoredPath> hypotheses(int count) {
    return scoredPaths(count).stream()
        .map(scored -> scored.withWords(written(scored.wordIds())))
        .toList();
  }

  private int[] written(int[] wordIds) {
    return pass.finishing()
        .apply(
            normalized.write(wordIds, this::originOf),
            rewrites.isEmpty() ? rule -> {} : firingsOf(originOf(wordIds)));
  }

  /**
   * Where the further rules of a result go. Only those of the first one that is written are kept.
   */
  private Consumer<FiredRule> firingsOf(Origin origin) {
    if (firings != null) {
      return rule -> {};
    }
    firings = new ArrayList<>(origin.firings());
    return firings::add;
  }

  /** The rules that were applied to the chosen words. */
  List<FiredRule> firings() {
    return firings == null ? List.of() : firings;
  }

  private Origin originOf(int[] wordIds) {
    return keptFirstPass ? Origin.of(wordIds) : rewrites.originOf(wordIds);
  }

  private List<ScoredPath> scoredPaths(int count) {
    int drawnCount = pass.hasSentenceStage() ? Math.max(count, pass.settings().nbest()) : count;
    List<ScoredPath> scored =
        lists
            .segmented(drawnCount)
            .map(segmented -> segmented.best(count, this::score))
            .orElseGet(() -> score(lists.whole(drawnCount)));
    if (scored.isEmpty() && !lattice.isEmpty()) {
      keptFirstPass = true;
      scored = score(NBest.of(firstPassLattice(), outputScales(), count));
    }
    bestWordIds = scored.isEmpty() || keptFirstPass ? null : scored.get(0).wordIds();
    return scored.subList(0, Math.min(count, scored.size()));
  }

  /** Whether the models ruled out every path of the result that was asked for. */
  public boolean keptFirstPass() {
    return keptFirstPass;
  }

  public boolean wasPrunedToFit() {
    return prunedToFit;
  }

  boolean wasBanded() {
    return banded;
  }

  NbestLists lists() {
    return lists;
  }

  Optional<LatticePath> firstPassPath() {
    return BestPath.of(lattice, scales);
  }

  /** The best words that the models led to, if they were applied. */
  int @Nullable [] bestWordIds() {
    return bestWordIds;
  }

  /** The arcs of {@link #lattice()} that lie on a path within the beam of the best. */
  public Lattice lattice(double latticeBeam) {
    return pass.hasSentenceStage() ? pruned(lattice(), latticeBeam) : searchedLattice(latticeBeam);
  }

  private Lattice pruned(Lattice whole, double latticeBeam) {
    return Double.isFinite(latticeBeam) ? Prune.toBeam(whole, outputScales(), latticeBeam) : whole;
  }

  private Lattice searchedLattice() {
    return searchedLattice(Double.POSITIVE_INFINITY);
  }

  private Lattice searchedLattice(double latticeBeam) {
    Optional<Scorer> scorer = pass.searchScorer();
    if (scorer.isEmpty()) {
      return pruned(firstPassLattice(), latticeBeam);
    }
    Optional<Lattice> byOpenFst = pass.openFst().flatMap(this::composeBy);
    if (byOpenFst.isPresent()) {
      return pruned(byOpenFst.get(), latticeBeam);
    }
    Intersection composed =
        Intersection.compose(
            candidates(),
            scorer.get(),
            scales,
            pass.settings().limits().forLatticeBeam(latticeBeam));
    return note(composed).isPresent()
        ? composed.toLattice(latticeBeam)
        : pruned(firstPassLattice(), latticeBeam);
  }

  /** Empty if the lattice grows too large, for then it has to be pruned as it is composed. */
  private Optional<Lattice> composeBy(OpenFstEngine engine) {
    Optional<Lattice> composed =
        engine.apply(penalized(candidates()), pass.settings().limits().maxArcs());
    keptFirstPass = composed.isPresent() && composed.get().isEmpty() && !lattice.isEmpty();
    bestWordIds =
        composed
            .flatMap(result -> BestPath.of(result, outputScales()))
            .map(LatticePath::wordIds)
            .orElse(null);
    return keptFirstPass ? Optional.of(firstPassLattice()) : composed;
  }

  private Lattice firstPassLattice() {
    return penalized(lattice);
  }

  private Lattice penalized(Lattice paths) {
    return scales.wordPenalty() == 0 ? paths : Reweight.of(paths, 1, 1, scales.wordPenalty());
  }

  private Optional<LatticePath> note(Intersection search) {
    Optional<LatticePath> best = search.bestPath();
    prunedToFit |= search.wasPrunedToFit();
    keptFirstPass = best.isEmpty() && !lattice.isEmpty();
    bestWordIds = best.map(LatticePath::wordIds).orElse(null);
    return best;
  }

  /** Gives paths of the searched lattice their full costs, and drops those that are ruled out. */
  private List<ScoredPath> score(List<LatticePath> paths) {
    if (paths.isEmpty()) {
      return List.of();
    }
    int[][] sentences = paths.stream().map(LatticePath::wordIds).toArray(int[][]::new);
    return score(paths, lists.costs(pass.models(), sentences));
  }

  private List<ScoredPath> score(List<LatticePath> paths, double[][] costsByModel) {
    int[][] sentences = paths.stream().map(LatticePath::wordIds).toArray(int[][]::new);
    Function<int[], double[]> columnScores =
        list == null
            ? unused -> new double[0]
            : normalized
                .normalized(list)
                .scoresByWords(columnWeights.weights(), scales.acousticScale());

    List<ScoredPath> scored = new ArrayList<>();
    for (int i = 0; i < sentences.length; i++) {
      LatticePath path = paths.get(i);
      Origin origin = originOf(sentences[i]);
      double[] modelCosts = new double[costsByModel.length];
      double searched = 0;
      double wanted = 0;
      for (int model = 0; model < modelCosts.length; model++) {
        modelCosts[model] = costsByModel[model][i] + origin.cost(model);
        if (!keptFirstPass) {
          searched += CostScales.weigh(pass.searchWeight(model), modelCosts[model]);
          wanted +=
              CostScales.weigh(pass.settings().models().get(model).weight(), modelCosts[model]);
        }
      }
      if (Double.isFinite(wanted)) {
        double[] scores = columnScores.apply(origin.wordIds());
        double graphCost =
            path.graphCost()
                - searched
                - columnWeights.sum(scores)
                - scales.wordPenalty() * sentences[i].length;
        scored.add(
            new ScoredPath(
                path,
                sentences[i],
                path.cost() + (wanted - searched),
                graphCost,
                path.acousticCost(),
                modelCosts,
                columnWeights.select(scores)));
      }
    }
    scored.sort(Comparator.comparingDouble(ScoredPath::cost));
    return scored;
  }
}
