package io.relattice.internal.tune;

import static java.util.Objects.requireNonNull;

import io.relattice.internal.align.WordChanges;
import io.relattice.internal.description.PassDescription;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Progress;
import io.relattice.internal.parallel.Parallel;
import io.relattice.internal.references.ErrorCounter;
import io.relattice.internal.references.Transcribed;
import io.relattice.internal.rescore.Decision;
import io.relattice.internal.rescore.LoadedPass;
import io.relattice.internal.rescore.Rescoring;
import io.relattice.internal.rescore.RewriteStage;
import io.relattice.internal.rescore.ScoreCache;
import io.relattice.internal.rescore.ScoredPath;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.internal.utterance.Markup;
import io.relattice.lattice.Vocabulary;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ObjIntConsumer;

/**
 * Tunes second passes on held-out segments, and says how each does on those that did not choose its
 * weights. Each segment has its own loader of models, so that it is scored only by ones that have
 * not seen it.
 */
public final class CrossValidation {
  /**
   * A held-out segment.
   *
   * @param fold from 0; the segments of a recording or a speaker have the same
   */
  public record Item(
      Transcribed sample, WordChanges.Before firstPass, int fold, PassDescription.Loader models) {}

  /**
   * How a second pass does on each segment.
   *
   * @param losses its errors, where a right word that it breaks weighs more, in twentieths
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Score(int[] errors, int[] losses, int[] brokenWords) {
    public long broken() {
      return Arrays.stream(brokenWords).asLongStream().sum();
    }

    public long totalErrors() {
      return Arrays.stream(errors).asLongStream().sum();
    }

    public long totalLoss() {
      return Arrays.stream(losses).asLongStream().sum();
    }
  }

  /**
   * Tuned weights.
   *
   * @param losses of each segment, under weights that were fitted without its fold
   * @param decoded of a real decode with the weights, which also shows how well they draw the lists
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Tuned(PassDescription weights, int[] losses, Score decoded) {}

  private static final int LOSS_PER_ERROR = 20;

  /** With more folds than this, each fit leaves several out. */
  private static final int MOST_FITS = 4;

  private static final int DRAWS = 2;

  private final List<Item> items;
  private final ErrorCounter counter;
  private final int surplusPerBroken;
  private final int threads;
  private final Log log;
  private final List<ScoreCache> caches;

  /** There must be a segment. A broken word counts as {@code caution} errors. */
  public CrossValidation(
      List<Item> items, ErrorCounter counter, double caution, int threads, Log log) {
    surplusPerBroken = (int) Math.round(LOSS_PER_ERROR * (caution - 1));
    this.items = items;
    this.counter = counter;
    this.threads = threads;
    this.log = log;
    caches = items.stream().map(unused -> new ScoreCache()).toList();
  }

  /** The recording or speaker of each segment. */
  public List<String> groups() {
    return items.stream().map(item -> item.sample.reference().group()).toList();
  }

  /**
   * Draws lists with the weights of {@code start}, fits, draws again and fits on both.
   *
   * @param oldModel the index of the model that the graph costs contain, or -1
   */
  public Tuned tune(PassDescription start, int oldModel, String stage) {
    WeightSpace space =
        new WeightSpace(
            start,
            passOf(start, items.get(0)),
            items.stream().map(item -> item.sample.utterance()).toList());
    double[] first = space.first();
    List<Candidates> lists = items.stream().map(unused -> new Candidates(first.length)).toList();
    int[] folds = items.stream().mapToInt(item -> item.fold % MOST_FITS).toArray();
    int foldCount = Arrays.stream(folds).max().orElse(0) + 1;
    Progress progress = new Progress(log, stage, (DRAWS + 1L) * items.size());
    RiskFit.Point[] points = {new RiskFit.Point(first, 1)};
    for (int draw = 1; draw <= DRAWS; draw++) {
      forEach(
          space.toWeights(points[0].weights()),
          progress,
          (rescoring, i) -> draw(items.get(i), rescoring, space, lists.get(i)));
      RiskFit fit =
          new RiskFit(
              lists,
              folds,
              first.length,
              oldModel < 0 ? -1 : WeightSpace.MODELS + oldModel,
              LOSS_PER_ERROR);
      RiskFit.Point[] fitted = new RiskFit.Point[draw == DRAWS ? 1 + foldCount : 1];
      Parallel.forEach(
          fitted.length,
          threads,
          i -> {
            RiskFit.Point point = fit.without(i - 1, first);
            fitted[i] =
                new RiskFit.Point(
                    space.rounded(space.atLeastFloors(point.weights())), point.posteriorScale());
          });
      points = fitted;
    }
    int[] losses = new int[folds.length];
    for (int i = 0; i < losses.length; i++) {
      losses[i] =
          lists.get(i).size() == 0
              ? lossOf(items.get(i), new int[0])
              : lists.get(i).errorsAt(points[1 + folds[i]].weights());
    }
    Decision calibrated =
        new Decision(
            Optional.empty(), OptionalDouble.of(WeightSpace.rounded(points[0].posteriorScale())));
    PassDescription weights =
        space
            .toWeights(points[0].weights())
            .with(start.nbest().orElse(LoadedPass.DEFAULT_NBEST), calibrated);
    return new Tuned(weights, losses, score(weights, stage + ", decoding"));
  }

  /** Weights that were not fitted to these segments. */
  public Tuned asGiven(PassDescription weights, String stage) {
    Score score = score(weights, stage);
    return new Tuned(weights, score.losses, score);
  }

  /** The words that {@code decode} gives for each segment. */
  public int[][] decode(PassDescription weights, String stage) {
    int[][] words = new int[items.size()][];
    forEach(
        weights,
        new Progress(log, stage, words.length),
        (rescoring, i) -> words[i] = rescoring.chosenWordIds());
    return words;
  }

  public Score score(PassDescription weights, String stage) {
    Score score = new Score(new int[items.size()], new int[items.size()], new int[items.size()]);
    forEach(
        weights,
        new Progress(log, stage, items.size()),
        (rescoring, i) -> {
          int[] words = rescoring.chosenWordIds();
          score.errors[i] = (int) counter.errors(items.get(i).sample, words).errors();
          score.brokenWords[i] =
              (int) items.get(i).firstPass.to(counter.inReferenceIds(words)).broken();
          score.losses[i] = loss(score.errors[i], score.brokenWords[i]);
        });
    return score;
  }

  private void draw(Item item, Rescoring rescoring, WeightSpace space, Candidates list) {
    for (ScoredPath hypothesis : rescoring.hypotheses(LoadedPass.DEFAULT_NBEST)) {
      list.add(
          hypothesis.wordIds(),
          hypothesis.acousticCost(),
          space.features(hypothesis),
          () -> lossOf(item, hypothesis.wordIds()));
    }
  }

  private int lossOf(Item item, int[] wordIds) {
    WordChanges changes = item.firstPass.to(counter.inReferenceIds(wordIds));
    long errors =
        Markup.isPlain(item.sample.reference().marked())
            ? item.firstPass.errors() - changes.saved()
            : counter.errors(item.sample, wordIds).errors();
    return loss(errors, changes.broken());
  }

  private int loss(long errors, long broken) {
    return (int) Math.min(Integer.MAX_VALUE, LOSS_PER_ERROR * errors + surplusPerBroken * broken);
  }

  private void forEach(PassDescription weights, Progress progress, ObjIntConsumer<Rescoring> work) {
    Map<PassDescription.Loader, SecondPass> passes = new HashMap<>();
    items.forEach(item -> passes.computeIfAbsent(item.models, unused -> passOf(weights, item)));
    Parallel.forEach(
        items.size(),
        threads,
        i -> {
          work.accept(
              requireNonNull(passes.get(items.get(i).models))
                  .on(items.get(i).sample.segment(), caches.get(i)),
              i);
          progress.advance(1);
        });
  }

  private static SecondPass passOf(PassDescription weights, Item item) {
    LoadedPass loaded = weights.load(item.models);
    Vocabulary words = item.sample.utterance().lattice().vocabulary();
    RewriteStage.numberNewWords(loaded.models(), words);
    return new SecondPass(loaded, words);
  }
}
