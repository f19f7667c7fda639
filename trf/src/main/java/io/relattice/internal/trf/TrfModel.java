package io.relattice.internal.trf;

import io.relattice.internal.capability.EstimatedNormalizer;
import io.relattice.internal.capability.Exportable;
import io.relattice.internal.capability.Sampleable;
import io.relattice.internal.features.FeatureIndex;
import io.relattice.internal.features.Template;
import io.relattice.internal.field.Field;
import io.relattice.internal.field.Normalizers;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Progress;
import io.relattice.internal.modelfile.ModelFile;
import io.relattice.internal.modelfile.ModelFileWriter;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.words.ModelWords;
import io.relattice.internal.words.Sentences;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.SentenceModel;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A trans-dimensional random field: a sentence of j words has the probability π(j) exp(λ·f) / Z(j).
 * Costs use normalizers that were found apart from training; the trained ones are kept to compare.
 *
 * <p>The file has the sections {@code words} ({@link ModelWords}), {@code features} ({@link
 * FeatureIndex}), {@code weights} (a float32 each), {@code lengths} ({@link Lengths}) and {@code
 * normalizers} (the independent and then the trained {@link Normalizers}).
 */
public final class TrfModel implements SentenceModel, EstimatedNormalizer, Sampleable, Exportable {
  public static final String KIND = "trf";

  private final Vocabulary words;
  private final FeatureIndex features;
  private final float[] weights;
  private final Lengths lengths;
  private final Normalizers normalizers;
  private final Normalizers trained;
  private final int unknownWordId;
  private final double unknownCost;

  TrfModel(
      Vocabulary words,
      FeatureIndex features,
      float[] weights,
      Lengths lengths,
      Normalizers normalizers,
      Normalizers trained,
      double unknownCost) {
    this.words = words;
    this.features = features;
    this.weights = weights;
    this.lengths = lengths;
    this.normalizers = normalizers;
    this.trained = trained;
    this.unknownWordId = ModelWords.unknownWordId(words);
    this.unknownCost = unknownCost;
  }

  /** Reads a model. If it has no {@code <unk>}, a word that it lacks costs {@code unknownCost}. */
  public static TrfModel read(ModelFile file, double unknownCost, int threads) {
    Vocabulary words = ModelWords.read(file.read("words"));
    FeatureIndex features = FeatureIndex.read(file.read("features"), words.size(), threads);
    if (words.size() == ModelWords.FIRST_WORD || !Field.isSortedByClass(features)) {
      throw file.corrupt("expected words in the order of their classes");
    }
    float[] weights = file.read("weights").readFloats(features.size());
    if (!IntStream.range(0, weights.length)
        .allMatch(i -> Math.abs(weights[i]) <= Field.MAX_WEIGHT)) {
      throw file.corrupt("a weight is out of range");
    }
    ByteInput normalizers = file.read("normalizers");
    return new TrfModel(
        words,
        features,
        weights,
        Lengths.read(file.read("lengths")),
        Normalizers.read(normalizers),
        Normalizers.read(normalizers),
        unknownCost);
  }

  @Override
  public List<String> exportFormats() {
    return List.of(BINARY);
  }

  @Override
  public void export(String format, ByteOutput output) {
    ModelFileWriter.write(output, KIND, this::write);
  }

  /** Adds the sections that {@link #read} reads. */
  public void write(ModelFileWriter file) {
    file.section("words", section -> ModelWords.write(words, section));
    file.section("features", features::write);
    file.section("weights", section -> section.writeFloats(weights));
    file.section("lengths", lengths::write);
    file.section(
        "normalizers",
        section -> List.of(normalizers, trained).forEach(each -> each.write(section)));
  }

  public Lengths lengths() {
    return lengths;
  }

  public Normalizers normalizers() {
    return normalizers;
  }

  @Override
  public int wordId(String word) {
    return ModelWords.wordId(words, word);
  }

  @Override
  public double[] costs(int[][] sentences) {
    return costs(sentences, normalizers);
  }

  private double[] costs(int[][] sentences, Normalizers chosen) {
    int[][] mapped = Arrays.stream(sentences).map(this::withUnknownWord).toArray(int[][]::new);
    double[] costs = features.potentials(mapped, weights);
    for (int i = 0; i < costs.length; i++) {
      int length = mapped[i].length;
      // An unknown word has no features; its fixed cost replaces its share of the normalizer.
      costs[i] =
          chosen.logNormalizer(length)
              - lengths.logProbability(length)
              - costs[i]
              + countUnknown(mapped[i]) * (unknownCost - chosen.slope());
    }
    return costs;
  }

  @Override
  public Map<String, Object> perplexityFacts(int[][] sentences, double totalCost) {
    double tokens = (double) Sentences.tokenCount(sentences);
    double costError =
        normalizers.standardError(
            Arrays.stream(sentences).mapToInt(sentence -> sentence.length).toArray());
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("normalizers", methodName());
    facts.put("standard_error", Math.exp(totalCost / tokens) * costError / tokens);
    facts.put("trained_zeta_perplexity", perplexity(sentences, trained));
    return facts;
  }

  @Override
  public void sample(int count, long seed, int threads, Log log, Consumer<List<String>> sentences) {
    sample(lengths::draw, count, seed, threads, log, sentences);
  }

  /** Samples with the lengths drawn by other means. */
  public void sample(
      ToIntFunction<SplittableRandom> drawLength,
      int count,
      long seed,
      int threads,
      Log log,
      Consumer<List<String>> sentences) {
    log.note("sampling approximately, by sequential Monte Carlo and Gibbs sweeps");
    Field field = new Field(features, threads);
    field.setWeights(weights);
    Progress progress = new Progress(log, "sampling", count);
    SentenceSampler.sample(
        field,
        drawLength,
        count,
        seed,
        wordIds -> {
          sentences.accept(words.words(wordIds));
          progress.advance(1);
        });
  }

  @Override
  public Map<String, Object> description() {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("words", words.size() - ModelWords.FIRST_WORD);
    if (features.templates().stream().anyMatch(Template::usesClasses)) {
      facts.put("classes", features.classSymbol(words.size() - 1) + 1 - ModelWords.FIRST_WORD);
    }
    facts.put("features", features.size());
    facts.put(
        "templates",
        features.templates().stream().map(Template::toString).collect(Collectors.joining("+")));
    facts.put("longest_sentence", lengths.longest());
    facts.put("normalizers", methodName());
    if (unknownWordId == Vocabulary.ABSENT) {
      facts.put("unknown_cost", unknownCost);
    }
    return facts;
  }

  /** One line about the model, with its perplexity on {@code dev} unless that is empty. */
  public String summary(int[][] dev) {
    String size = Decimals.counted(features.size(), "feature");
    return dev.length == 0
        ? size
        : size
            + "; dev perplexity "
            + Decimals.fixed(perplexity(dev, normalizers), 2)
            + " by "
            + methodName()
            + " normalizers, "
            + Decimals.fixed(perplexity(dev, trained), 2)
            + " by the trained ones";
  }

  private double perplexity(int[][] sentences, Normalizers chosen) {
    return Math.exp(
        Arrays.stream(costs(sentences, chosen)).sum() / Sentences.tokenCount(sentences));
  }

  private String methodName() {
    return normalizers.method().name().toLowerCase(Locale.ROOT);
  }

  private int[] withUnknownWord(int[] sentence) {
    return unknownWordId == Vocabulary.ABSENT || countUnknown(sentence) == 0
        ? sentence
        : Arrays.stream(sentence).map(wordId -> wordId < 0 ? unknownWordId : wordId).toArray();
  }

  private static int countUnknown(int[] sentence) {
    int count = 0;
    for (int wordId : sentence) {
      count += wordId < 0 ? 1 : 0;
    }
    return count;
  }
}
