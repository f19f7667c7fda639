package io.relattice.internal.tune;

import static java.util.Objects.requireNonNull;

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
import io.relattice.lattice.Vocabulary;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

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
  public record Item(Transcribed sample, int fold, PassDescription.Loader models) {}

  /**
   * Tuned weights.
   *
   * @param errors of each segment, under weights that were fitted without its fold
   * @param decodedErrors those of a real decode with the weights, which also shows how well they
   *     draw the lists
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Tuned(PassDescription weights, int[] errors, int[] decodedErrors) {}

  /** With more folds than this, each fit leaves several out. */
  private static final int MOST_FITS = 4;

  private static final int DRAWS = 2;

  private final List<Item> items;
  private final ErrorCounter counter;
  private final int threads;
  private final Log log;
  private final List<ScoreCache> caches;

  /** There must be a segment. */
  public CrossValidation(List<Item> items, ErrorCounter counter, int threads, Log log) {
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
          (rescoring, i) -> draw(items.get(i).sample, rescoring, space, lists.get(i)));
      RiskFit fit =
          new RiskFit(
              lists, folds, first.length, oldModel < 0 ? -1 : WeightSpace.MODELS + oldModel);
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
    int[] errors = new int[folds.length];
    for (int i = 0; i < errors.length; i++) {
      errors[i] =
          lists.get(i).size() == 0
              ? errorsOf(i, new int[0])
              : lists.get(i).errorsAt(points[1 + folds[i]].weights());
    }
    Decision calibrated =
        new Decision(
            Optional.empty(), OptionalDouble.of(WeightSpace.rounded(points[0].posteriorScale())));
    PassDescription weights =
        space
            .toWeights(points[0].weights())
            .with(start.nbest().orElse(LoadedPass.DEFAULT_NBEST), calibrated);
    return new Tuned(weights, errors, errors(weights, stage + ", decoding"));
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

  /** The errors of {@link #decode} in each segment. */
  public int[] errors(PassDescription weights, String stage) {
    int[][] words = decode(weights, stage);
    return IntStream.range(0, words.length).map(i -> errorsOf(i, words[i])).toArray();
  }

  private void draw(Transcribed sample, Rescoring rescoring, WeightSpace space, Candidates list) {
    for (ScoredPath hypothesis : rescoring.hypotheses(LoadedPass.DEFAULT_NBEST)) {
      list.add(
          hypothesis.wordIds(),
          hypothesis.acousticCost(),
          space.features(hypothesis),
          () -> (int) counter.errors(sample, hypothesis.wordIds()).errors());
    }
  }

  private int errorsOf(int index, int[] wordIds) {
    return (int) counter.errors(items.get(index).sample, wordIds).errors();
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
                  .on(items.get(i).sample.utterance(), caches.get(i)),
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
