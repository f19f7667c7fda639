package io.relattice.internal.tune;

import io.relattice.internal.align.ErrorCounts;
import io.relattice.internal.description.PassDescription;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Progress;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.parallel.Parallel;
import io.relattice.internal.references.ErrorCounter;
import io.relattice.internal.references.Transcribed;
import io.relattice.internal.rescore.LoadedPass;
import io.relattice.internal.rescore.Rescoring;
import io.relattice.internal.rescore.RunSummary;
import io.relattice.internal.rescore.ScoreCache;
import io.relattice.internal.rescore.ScoredPath;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.lattice.Vocabulary;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Alternates between decoding, which adds the hypotheses that it draws to each utterance's list,
 * and optimizing the weights on those lists, until decoding gives what the lists promised. Every
 * figure that it reports comes from a real decode. Models score a word sequence once.
 */
public final class Tuner {
  private static final int MOST_ROUNDS = 10;
  private static final int MOST_ROUNDS_WITHOUT_GAIN = 3;
  // Starting points are fewer on large lists, which are slower to search and smoother too.
  private static final long NUMBERS_FOR_ALL_STARTS = 20_000_000;
  private static final int FEWEST_STARTS = 4;
  private static final int MOST_STARTS = 24;
  private static final String CHART = "WER by round";

  /**
   * The outcome; {@code after} never has more errors than {@code before}.
   *
   * @param summary of the first decode, as {@code decode} gives it
   */
  public record Result(
      Decoded before, Decoded after, int rounds, long hypotheses, String summary) {}

  /** How the tuner runs. The result does not depend on {@code threads}. */
  public record Options(int threads, long seed, boolean strict, Log log) {}

  private final List<Transcribed> samples;
  private final ErrorCounter counter;
  private final PassDescription.Loader loader;
  private final Options options;
  private final Vocabulary words;
  private final WeightSpace space;
  private final List<Candidates> lists;
  private final List<ScoreCache> caches;
  // The errors of the utterances that have no hypothesis in the lists, in the latest decode.
  private long ruledOutErrors;

  /** There must be a segment. */
  public Tuner(
      List<Transcribed> samples,
      ErrorCounter counter,
      PassDescription given,
      PassDescription.Loader loader,
      Options options) {
    this.samples = samples;
    this.counter = counter;
    this.loader = loader;
    this.options = options;
    words = samples.get(0).utterance().lattice().vocabulary();
    space =
        new WeightSpace(
            given, passOf(given), samples.stream().map(Transcribed::utterance).toList());
    lists = samples.stream().map(unused -> new Candidates(space.first().length)).toList();
    caches = samples.stream().map(unused -> new ScoreCache()).toList();
  }

  public Result run() {
    PassDescription firstWeights = space.firstWeights();
    RunSummary firstRun = new RunSummary(passOf(firstWeights), options.strict);
    Decoded before = decode(firstWeights, firstRun);
    String summary = firstRun.finish(options.log);
    options.log.plot(CHART, "decoded", 0, before.errors().errorRate());
    Decoded best = before;
    double[] bestPoint = space.first();
    int round = 0;
    for (int lastGain = 0; round < MOST_ROUNDS && round - lastGain < MOST_ROUNDS_WITHOUT_GAIN; ) {
      Optimizer optimizer = new Optimizer(lists, space.first(), bestPoint, space.floors());
      double[] point =
          space.rounded(optimizer.search(starts(), options.seed + round, options.threads));
      long promised = optimizer.errorsAt(point);
      if (promised >= optimizer.errorsAt(bestPoint)) {
        break;
      }
      long known = hypotheses();
      Decoded decoded = decode(space.toWeights(point), null);
      report(++round, promised, known, decoded.errors());
      if (decoded.errors().errors() < best.errors().errors()) {
        best = decoded;
        bestPoint = point;
        lastGain = round;
      }
      // The first lists were drawn with untuned weights, so agreeing with them alone is not enough.
      if (hypotheses() == known
          || (round > 1 && decoded.errors().errors() - ruledOutErrors <= promised)) {
        break;
      }
    }
    return new Result(before, best, round, hypotheses(), summary);
  }

  private void report(int round, long promised, long hypotheses, ErrorCounts decoded) {
    long expected = promised + ruledOutErrors;
    options.log.plot(CHART, "on the lists", round, ErrorCounts.percent(expected, decoded.words()));
    options.log.plot(CHART, "decoded", round, decoded.errorRate());
    options.log.detail(
        "round "
            + round
            + ": "
            + Decimals.counted(expected, "error")
            + " on lists of "
            + Decimals.grouped(hypotheses)
            + " hypotheses; decoded "
            + ErrorCounts.describe(decoded.errors(), decoded.words()));
  }

  private Decoded decode(PassDescription weights, @Nullable RunSummary summary) {
    SecondPass pass = passOf(weights);
    int[][] best = new int[samples.size()][];
    RunSummary.Observation[] observed = new RunSummary.Observation[best.length];
    Progress progress = new Progress(options.log, "tuning", best.length);
    Parallel.forEach(
        best.length,
        options.threads,
        i -> {
          Rescoring rescoring = pass.on(samples.get(i).utterance(), caches.get(i));
          best[i] = drawAndDecode(samples.get(i), rescoring, pass.settings(), lists.get(i));
          progress.advance(1);
          if (summary != null) {
            observed[i] = summary.observe(samples.get(i).segment(), rescoring);
          }
        });

    ErrorCounts total = ErrorCounts.NONE;
    ruledOutErrors = 0;
    for (int i = 0; i < best.length; i++) {
      ErrorCounts errors = counter.errors(samples.get(i), best[i]);
      if (summary != null) {
        summary.add(observed[i]);
      }

      total = total.plus(errors);
      ruledOutErrors += lists.get(i).size() == 0 ? errors.errors() : 0;
    }
    return new Decoded(weights, best, total);
  }

  private int[] drawAndDecode(
      Transcribed sample, Rescoring rescoring, LoadedPass settings, Candidates list) {
    List<ScoredPath> drawn = rescoring.hypotheses(settings.nbest());
    for (ScoredPath hypothesis : drawn) {
      list.add(
          hypothesis.wordIds(),
          hypothesis.acousticCost(),
          space.features(hypothesis),
          () -> (int) counter.errors(sample, hypothesis.wordIds()).errors());
    }
    // With an n-best stage, this very list is what decode chooses from.
    return (settings.hasSentenceStage() && !settings.decision().isMinimumRisk())
        ? drawn.stream().findFirst().map(ScoredPath::wordIds).orElse(new int[0])
        : rescoring.chosenWordIds();
  }

  private SecondPass passOf(PassDescription weights) {
    return new SecondPass(weights.load(loader), words);
  }

  private int starts() {
    return (int)
        Math.max(
            FEWEST_STARTS,
            Math.min(
                MOST_STARTS,
                NUMBERS_FOR_ALL_STARTS / Math.max(1, hypotheses() * space.first().length)));
  }

  private long hypotheses() {
    return lists.stream().mapToLong(Candidates::size).sum();
  }
}
