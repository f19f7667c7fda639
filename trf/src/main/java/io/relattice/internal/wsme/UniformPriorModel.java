package io.relattice.internal.wsme;

import io.relattice.internal.capability.EstimatedNormalizer;
import io.relattice.internal.capability.Exportable;
import io.relattice.internal.capability.Sampleable;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Log;
import io.relattice.internal.modelfile.ModelFile;
import io.relattice.internal.modelfile.ModelFileWriter;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.trf.TrfModel;
import io.relattice.internal.words.Sentences;
import io.relattice.model.SentenceModel;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The whole-sentence model exp(λ·f) / Z, which has no prior and, unlike a TRF, no table of lengths
 * (Wang, Ou and Tan, 2015, section 5.3).
 *
 * <p>Its likelihood is that of each sentence given its length, which a TRF with the same weights
 * maximizes, times that of the lengths, which {@link ImpliedLengths} fits. So its file has the
 * sections of a {@link TrfModel}.
 */
public final class UniformPriorModel
    implements SentenceModel, Sampleable, EstimatedNormalizer, Exportable {
  /** The kind of its {@link ModelFile}. */
  public static final String KIND = "wsme-uniform";

  private static final int ERROR_LENGTHS = 2000;

  private final TrfModel field;
  private final ImpliedLengths lengths;

  /** The model that has the TRF's features and weights. */
  public UniformPriorModel(TrfModel field) {
    this.field = field;
    lengths =
        ImpliedLengths.fit(
            field.normalizers(),
            Math.exp(field.lengths().logProbability(0)),
            field.lengths().mean());
  }

  @Override
  public int wordId(String word) {
    return field.wordId(word);
  }

  @Override
  public double[] costs(int[][] sentences) {
    double[] costs = field.costs(sentences);
    for (int i = 0; i < costs.length; i++) {
      costs[i] +=
          field.lengths().logProbability(sentences[i].length)
              - lengths.logProbability(sentences[i].length);
    }
    return costs;
  }

  @Override
  public Map<String, Object> perplexityFacts(int[][] sentences, double totalCost) {
    double tokens = (double) Sentences.tokenCount(sentences);
    double margin = sentences.length * Normalizer.NORMAL_95 * standardError();
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("perplexity_low", Math.exp((totalCost - margin) / tokens));
    facts.put("perplexity_high", Math.exp((totalCost + margin) / tokens));
    addNormalizer(facts);
    return facts;
  }

  @Override
  public Map<String, Object> description() {
    Map<String, Object> facts = new LinkedHashMap<>(field.description());
    facts.put("prior", "uniform");
    addNormalizer(facts);
    return facts;
  }

  @Override
  public void sample(int count, long seed, int threads, Log log, Consumer<List<String>> sentences) {
    field.sample(lengths::draw, count, seed, threads, log, sentences);
  }

  @Override
  public List<String> exportFormats() {
    return List.of(BINARY);
  }

  @Override
  public void export(String format, ByteOutput output) {
    ModelFileWriter.write(output, KIND, field::write);
  }

  /** The size of the model and what is known of Z, for a line of text. */
  public String summary() {
    return field.summary(new int[0][])
        + ", log Z "
        + Decimals.fixed(lengths.logZ(), 3)
        + " with standard error "
        + Decimals.fixed(standardError(), 3);
  }

  /**
   * The error of log Z is the mean, over the model's lengths, of the errors of their log
   * normalizers.
   */
  private double standardError() {
    SplittableRandom random = new SplittableRandom(0);
    return field
            .normalizers()
            .standardError(
                IntStream.generate(() -> lengths.draw(random)).limit(ERROR_LENGTHS).toArray())
        / ERROR_LENGTHS;
  }

  private void addNormalizer(Map<String, Object> facts) {
    facts.put("log_z", lengths.logZ());
    facts.put("log_z_standard_error", standardError());
  }
}
