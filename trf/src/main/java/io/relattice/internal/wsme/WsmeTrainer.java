package io.relattice.internal.wsme;

import io.relattice.error.RelatticeException;
import io.relattice.internal.classes.WordClasses;
import io.relattice.internal.lm.BackoffModel;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Progress;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.words.Sentences;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Trains by turns of sampling from the model and improving its weights. Features are chosen in the
 * first iterations: against the prior, and then against the model, whose new weights upset counts
 * that the prior had right. The last iterations' weights are averaged, which cancels most of the
 * samples' noise.
 */
public final class WsmeTrainer {
  private static final int SELECTIONS = 3;
  private static final int MOST_PILOT_SAMPLES = 100_000;
  private static final int PILOT_SAMPLES_PER_BOOST = 30;
  private static final int LEAST_PILOT_SAMPLES = 10_000;
  private static final double WIDE_MARGIN = 0.5;
  private static final double NOTABLE_CHANGE = 0.001;
  private static final int PROBED_SENTENCES = 1000;

  private final NgramPrior prior;
  private final WsmeSettings settings;
  private final SplittableRandom random;
  private final int threads;
  private final Log log;

  public WsmeTrainer(BackoffModel prior, WsmeSettings settings, long seed, int threads, Log log) {
    this.prior = new NgramPrior(prior);
    this.settings = settings;
    // `sample` and the like start from the plain seed, and must not meet the same sentences.
    random = new SplittableRandom(~seed);
    this.threads = threads;
    this.log = log;
  }

  /** Trains on sentences in the prior's ids. Held-out sentences are only reported on. */
  public WholeSentenceModel train(int[][] sentences, Optional<int[][]> dev, WordClasses classes) {
    int[][] text = possible(sentences, "training");
    reportRenormalization(text);
    PerplexityCurve curve = new PerplexityCurve(prior, log);
    curve.watch("training", text);
    dev.ifPresent(held -> curve.watch("dev", possible(held, "dev")));
    log.progress("collecting features", Double.NaN);
    FeatureSelection selection =
        new FeatureSelection(prior, text, classes, settings, random.split(), threads);
    log.detail("candidate features: " + selection.candidates().census());
    Target trained = iterate(text, selection, curve);
    Target target = trained.withCeiling(fitCeiling(trained).potential());
    Normalizer normalizer =
        Normalizer.estimate(target, settings.normalizerSamples(), random.split(), threads, log);
    double margin = normalizer.marginAbove(target.upperBound());
    if (margin > WIDE_MARGIN) {
      log.warn(
          "log Z may be "
              + Decimals.fixed(margin, 1)
              + " above its estimate, so perplexities are uncertain; raise --z-samples or lower"
              + " --max-boost");
    }
    curve.warnOfLosses(target, normalizer.logZ() - normalizer.marginBelow());
    return new WholeSentenceModel(target, normalizer);
  }

  private Target iterate(int[][] sentences, FeatureSelection selection, PerplexityCurve curve) {
    Target target =
        new Target(prior, selection.candidates().retain(feature -> false), new double[0], 0);
    int selectionGap = Math.max(1, settings.iterations() / (2 * SELECTIONS));
    int firstAveraged = Math.min(settings.iterations() - 1, SELECTIONS * selectionGap);
    double[] average = new double[0];
    Progress progress =
        new Progress(log, "fitting weights", (long) settings.iterations() * settings.samples());
    for (int iteration = 0; iteration < settings.iterations(); iteration++) {
      Ceiling ceiling = fitCeiling(target);
      target = target.withCeiling(ceiling.potential());
      Sample text = Sample.ofText(sentences, target);
      Sample sample = draw(target, ceiling.logZ(), progress);
      curve.report(iteration, target, ceiling.logZ(), sample);
      if (iteration % selectionGap == 0 && iteration / selectionGap < SELECTIONS) {
        // Later selections keep some room.
        double share = (SELECTIONS + iteration / selectionGap + 1) / (2.0 * SELECTIONS);
        target =
            selection.extend(
                target, text, sample, (int) Math.ceil(share * settings.maxFeatures()), threads);
        log.detail("features: " + target.features.census());
      }
      target = new Target(prior, target.features, improve(target, text, sample), target.ceiling);
      average =
          iteration <= firstAveraged
              ? target.weights
              : include(average, target.weights, iteration - firstAveraged + 1);
    }
    return new Target(prior, target.features, average, target.ceiling);
  }

  private static double[] include(double[] average, double[] weights, int count) {
    return IntStream.range(0, weights.length)
        .mapToDouble(i -> average[i] + (weights[i] - average[i]) / count)
        .toArray();
  }

  private Ceiling fitCeiling(Target target) {
    double samples =
        Math.max(
            LEAST_PILOT_SAMPLES,
            Math.min(MOST_PILOT_SAMPLES, PILOT_SAMPLES_PER_BOOST * settings.maxBoost()));
    return Ceiling.fit(target, settings.maxBoost(), (int) samples, random.split(), threads);
  }

  private Sample draw(Target target, double logZ, Progress progress) {
    Sample sample = new Sample();
    Consumer<int[]> sink = sample.andThen(sentence -> progress.advance(1));
    if (settings.sampler() == Sampler.PERFECT) {
      new PerfectSampler(target, logZ, settings.budget())
          .run(settings.samples(), random.split(), threads, sink);
    } else {
      IndependenceChain chain = new IndependenceChain(target, random.split(), threads);
      chain.run(1, Math.max(1, settings.samples() / 20), burnedIn -> {});
      chain.run(settings.samples(), 1, sink);
    }
    return sample;
  }

  private double[] improve(Target target, Sample text, Sample sample) {
    FeatureRows textRows = new FeatureRows(text, target.features, threads);
    FeatureRows sampleRows = new FeatureRows(sample, target.features, threads);
    SampledLikelihood likelihood =
        new SampledLikelihood(
            textRows, sampleRows, target.weights, settings.sigma(), settings.maxWeight());
    return settings.method() == WsmeSettings.Method.IIS
        ? IterativeScaling.improve(likelihood)
        : GradientSearch.improve(likelihood);
  }

  private void reportRenormalization(int[][] text) {
    int[][] some = Arrays.copyOf(text, Math.min(text.length, PROBED_SENTENCES));
    double change =
        Math.expm1(
            (Arrays.stream(some).mapToDouble(prior::cost).sum()
                    - Arrays.stream(prior.model().costs(some)).sum())
                / Sentences.tokenCount(some));
    if (Math.abs(change) > NOTABLE_CHANGE) {
      log.warn(
          "the prior's probabilities do not sum to 1, so each history's are divided by their sum;"
              + " this changes its perplexity by about "
              + Decimals.fixed(100 * change, 1)
              + "%");
    }
  }

  /** No weight can make a sentence possible that the prior rules out. */
  private int[][] possible(int[][] sentences, String role) {
    int[][] possible =
        Arrays.stream(sentences)
            .map(prior::withUnknownWord)
            .filter(sentence -> Double.isFinite(prior.cost(sentence)))
            .toArray(int[][]::new);
    if (possible.length == 0) {
      throw new RelatticeException(
          "the prior rules out every "
              + role
              + " sentence; use a prior that was made for such text");
    } else if (possible.length < sentences.length) {
      log.warn(
          "left out "
              + Decimals.counted(sentences.length - possible.length, role + " sentence")
              + " that the prior rules out");
    }
    return possible;
  }
}
