package io.relattice.internal.wsme;

import io.relattice.internal.capability.EstimatedNormalizer;
import io.relattice.internal.capability.Exportable;
import io.relattice.internal.capability.Sampleable;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.lm.BackoffModel;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Progress;
import io.relattice.internal.modelfile.ModelFile;
import io.relattice.internal.modelfile.ModelFileWriter;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.words.Sentences;
import io.relattice.model.SentenceModel;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/**
 * A whole-sentence maximum entropy model: a {@link Target} and the estimate of its Z.
 *
 * <p>Its file has the prior's sections under {@code prior.}, and the section {@code wsme}: the
 * {@link SentenceFeatures}, a float64 weight for each, the float64 ceiling and the {@link
 * Normalizer}.
 */
public final class WholeSentenceModel
    implements SentenceModel, Sampleable, EstimatedNormalizer, Exportable {
  /** The kind of its {@link ModelFile}. */
  public static final String KIND = "wsme";

  private static final String PRIOR = "prior.";
  private static final int CHAIN_STRIDE = 100;

  private final Target target;
  private final Normalizer normalizer;

  WholeSentenceModel(Target target, Normalizer normalizer) {
    this.target = target;
    this.normalizer = normalizer;
  }

  /**
   * Opens a model; {@code unknownCost} is for the words that a prior without an unknown word lacks.
   */
  public static WholeSentenceModel read(ModelFile file, double unknownCost) {
    BackoffModel prior =
        BackoffModel.read(file.requireKind(KIND), PRIOR).withUnknownCost(unknownCost);
    return read(new NgramPrior(prior), file.read(KIND));
  }

  static WholeSentenceModel read(NgramPrior prior, ByteInput input) {
    SentenceFeatures features = SentenceFeatures.read(input, prior.model().words().size());
    double[] weights = new double[features.size()];
    Arrays.setAll(weights, feature -> input.readDouble());
    double ceiling = input.readDouble();
    if (!Double.isFinite(Arrays.stream(weights).sum() + ceiling)) {
      throw input.error("the file is corrupt: a weight is no number");
    }
    return new WholeSentenceModel(
        new Target(prior, features, weights, ceiling), Normalizer.read(input));
  }

  @Override
  public List<String> exportFormats() {
    return List.of(BINARY);
  }

  @Override
  public void export(String format, ByteOutput output) {
    ModelFileWriter.write(
        output,
        KIND,
        file -> {
          target.prior.model().write(file, PRIOR);
          file.section(KIND, this::writeOwnSection);
        });
  }

  void writeOwnSection(ByteOutput output) {
    target.features.write(output);
    Arrays.stream(target.weights).forEach(output::writeDouble);
    normalizer.write(output.writeDouble(target.ceiling));
  }

  Target target() {
    return target;
  }

  @Override
  public int wordId(String word) {
    return target.prior.model().wordId(word);
  }

  @Override
  public double[] costs(int[][] sentences) {
    Target.Probe probe = target.newProbe();
    return Arrays.stream(sentences)
        .map(target.prior::withUnknownWord)
        .mapToDouble(
            sentence -> target.prior.cost(sentence) - probe.potential(sentence) + normalizer.logZ())
        .toArray();
  }

  @Override
  public Map<String, Object> perplexityFacts(int[][] sentences, double totalCost) {
    double tokens = Sentences.tokenCount(sentences);
    double priorCost =
        Arrays.stream(sentences)
            .map(target.prior::withUnknownWord)
            .mapToDouble(target.prior::cost)
            .sum();
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put(
        "perplexity_low",
        Math.exp((totalCost - sentences.length * normalizer.marginBelow()) / tokens));
    facts.put(
        "perplexity_high",
        Math.exp(
            (totalCost + sentences.length * normalizer.marginAbove(target.upperBound())) / tokens));
    facts.put("prior_perplexity", Math.exp(priorCost / tokens));
    addNormalizer(facts);
    return facts;
  }

  @Override
  public Map<String, Object> description() {
    Map<String, Object> facts = new LinkedHashMap<>();
    target
        .prior
        .model()
        .description()
        .forEach(
            (name, value) ->
                facts.put(
                    name.equals("words") || name.startsWith("unknown") ? name : "prior_" + name,
                    value));
    facts.put("features", target.features.size());
    facts.put("feature_kinds", target.features.census());
    addNormalizer(facts);
    facts.put(
        "steps_per_perfect_sample", Math.round(perfectSampler(Sampler.DEFAULT_BUDGET).meanSteps()));
    return facts;
  }

  /** The size of the model and what is known of Z, for a line of text. */
  public String summary() {
    return Decimals.counted(target.features.size(), "feature")
        + ", log Z "
        + Decimals.fixed(normalizer.logZ(), 3)
        + " with standard error "
        + Decimals.fixed(normalizer.standardError(), 3)
        + " and "
        + Decimals.grouped(Math.round(normalizer.effectiveSamples()))
        + " effective samples";
  }

  /** Perfect samples if the default budget allows them. */
  @Override
  public void sample(int count, long seed, int threads, Log log, Consumer<List<String>> sentences) {
    sampling(Optional.empty(), Sampler.DEFAULT_BUDGET).sample(count, seed, threads, log, sentences);
  }

  /**
   * Sampling by the given means; by default the perfect sampler, unless it would exceed the budget.
   */
  public Sampleable sampling(Optional<Sampler> sampler, int budget) {
    PerfectSampler perfect = perfectSampler(budget);
    boolean exact = sampler.map(Sampler.PERFECT::equals).orElseGet(perfect::isAffordable);
    return (count, seed, threads, log, sentences) -> {
      Progress progress = new Progress(log, "sampling", count);
      Consumer<int[]> sink =
          sentence -> {
            sentences.accept(target.prior.model().words().words(sentence));
            progress.advance(1);
          };
      if (exact) {
        perfect.run(count, new SplittableRandom(seed), threads, sink);
        log.note("the samples are perfect: exact and independent");
      } else {
        log.warn(
            "the samples are approximate and may repeat: every "
                + CHAIN_STRIDE
                + "th state of a Metropolis-Hastings chain"
                + (sampler.isEmpty()
                    ? ". Perfect ones would exceed --budget; raise it, or train with a lower"
                        + " --max-boost"
                    : ""));
        IndependenceChain chain =
            new IndependenceChain(target, new SplittableRandom(seed), threads);
        chain.run(CHAIN_STRIDE, CHAIN_STRIDE, burnedIn -> {});
        chain.run(count, CHAIN_STRIDE, sink);
      }
    };
  }

  private PerfectSampler perfectSampler(int budget) {
    return new PerfectSampler(target, normalizer.logZ(), budget);
  }

  private void addNormalizer(Map<String, Object> facts) {
    facts.put("log_z", normalizer.logZ());
    facts.put("log_z_standard_error", normalizer.standardError());
    facts.put("z_samples", normalizer.samples());
    facts.put("effective_sample_size", Math.round(normalizer.effectiveSamples()));
  }
}
