package io.relattice.internal.corrections;

import io.relattice.internal.automaton.FailureAutomaton;
import io.relattice.internal.automaton.NgramCompiler;
import io.relattice.internal.capability.ExportOptions;
import io.relattice.internal.capability.Exportable;
import io.relattice.internal.capability.Normalizing;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.modelfile.ModelFile;
import io.relattice.internal.modelfile.ModelFileWriter;
import io.relattice.internal.openfst.FailureFst;
import io.relattice.internal.rules.Rewrites;
import io.relattice.internal.rules.Rule;
import io.relattice.internal.words.ModelWords;
import io.relattice.internal.words.Normalization;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.IncrementalModel;
import io.relattice.model.IncrementalModel.Scorer;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A discriminative n-gram model, as the automaton of D/α₀. Words that it lacks match only the empty
 * n-gram. It may have rewrites too, which the second pass applies before any model scores a word.
 *
 * <p>Its file has the sections of a {@link FailureAutomaton}; {@code settings}, with float64 α₀,
 * acoustic scale (NaN for none) and cost of the empty n-gram, then int32 n-gram count and order;
 * and {@code weights} (see {@link NgramWeights}), which decoding does not read. Optional sections
 * hold its {@link Provenance} and its {@link Rewrites}.
 */
public final class CorrectionModel implements IncrementalModel, Exportable, Normalizing {
  public static final String KIND = "corrections";

  /** The cost of a phrase that is listed without one. It makes its paths 55 times as probable. */
  public static final double DEFAULT_BOOST = -4;

  private static final String REWRITES = "rewrites";
  private static final String PROVENANCE = "provenance";

  /** An n-gram and what each occurrence adds to a path's cost. */
  public record Correction(List<String> words, double cost) {}

  private record Header(
      double alpha0, double acousticScale, double tokenCost, int ngramCount, int order) {}

  private final FailureAutomaton automaton;
  private final Header header;
  private final Supplier<NgramWeights> weights;
  private final Optional<Rewrites> rewrites;
  private final Provenance provenance;

  private CorrectionModel(
      FailureAutomaton automaton,
      Header header,
      Supplier<NgramWeights> weights,
      Optional<Rewrites> rewrites,
      Provenance provenance) {
    this.rewrites = rewrites;
    this.provenance = provenance;
    this.automaton = automaton;
    this.header = header;
    this.weights = weights;
  }

  /** Compiles weights, rounded to floats; {@code wordOfToken} spells their tokens. */
  public static CorrectionModel of(
      NgramWeights trained, IntFunction<String> wordOfToken, OptionalDouble acousticScale) {
    Vocabulary words = ModelWords.create();
    NgramWeights compact = trained.compact(token -> words.add(wordOfToken.apply(token)));
    NgramFeatures features = compact.features();
    double[] rounded =
        IntStream.range(0, features.size())
            .mapToDouble(ngram -> (float) compact.weight(ngram))
            .toArray();
    NgramWeights weights = new NgramWeights(features, rounded, (float) compact.alpha0());
    float[] arcCosts = new float[features.size()];
    for (int ngram = 0; ngram < arcCosts.length; ngram++) {
      arcCosts[ngram] = (float) (weights.arcCost(ngram) / weights.alpha0());
    }
    Header header =
        new Header(
            weights.alpha0(),
            acousticScale.orElse(Double.NaN),
            arcCosts[NgramFeatures.EMPTY],
            (int) weights.weightedNgrams().count(),
            weights.weightedNgrams().map(features::order).max().orElse(0));
    return new CorrectionModel(
        NgramCompiler.compile(words, features.trie(), arcCosts, new float[arcCosts.length]),
        header,
        () -> weights,
        Optional.empty(),
        Provenance.NONE);
  }

  /** The same n-grams with other rewrites and another provenance. */
  public CorrectionModel with(Optional<Rewrites> rules, Provenance origin) {
    return new CorrectionModel(automaton, header, weights, rules.map(Rewrites::compact), origin);
  }

  /** The same model, whose rules each cost so many nats more. */
  public CorrectionModel withDearerRules(double nats) {
    return with(rewrites.map(own -> own.dearerBy(nats)), provenance);
  }

  /**
   * What a boost list with these lines gives: each phrase, its words parted by spaces, adds its
   * weight to a path's cost, so a negative weight favours it.
   *
   * @throws io.relattice.error.RelatticeException if a phrase is empty or too long, or a weight is
   *     no usable number
   */
  public static CorrectionModel boosting(Map<String, Double> weightsByPhrase) {
    return listing(weightsByPhrase, Map.of());
  }

  /** The same with rules, each as if its line had no weight. */
  public static CorrectionModel listing(
      Map<String, Double> weightsByPhrase, Map<String, String> targetsBySource) {
    return CorrectionText.of(weightsByPhrase, targetsBySource);
  }

  /** Maps a model file. */
  public static CorrectionModel read(ModelFile file) {
    FailureAutomaton automaton = FailureAutomaton.read(file.requireKind(KIND), "");
    ByteInput input = file.read("settings");
    Header header =
        new Header(
            input.readDouble(),
            input.readDouble(),
            input.readDouble(),
            input.readInt(),
            input.readInt());
    return new CorrectionModel(
        automaton,
        header,
        () -> NgramWeights.readNgrams(file.read("weights"), automaton.words().size()),
        file.has(REWRITES) ? Optional.of(Rewrites.read(file.read(REWRITES))) : Optional.empty(),
        file.has(PROVENANCE) ? Provenance.read(file.read(PROVENANCE)) : Provenance.NONE);
  }

  /**
   * The parameters, whose tokens are ids of {@link #words}. A mapped model reads them anew at each
   * call.
   */
  public NgramWeights weights() {
    return weights.get();
  }

  public Vocabulary words() {
    return automaton.words();
  }

  public Optional<Rewrites> rewrites() {
    return rewrites;
  }

  /** The words that it expects lattices to have: those that it names, and its rules do not add. */
  public Stream<String> expectedWords() {
    Set<String> expected = new LinkedHashSet<>();
    IntStream.range(ModelWords.FIRST_WORD, words().size())
        .mapToObj(words()::word)
        .forEach(expected::add);
    rewrites
        .map(Rewrites::rules)
        .ifPresent(
            own -> {
              own.rules()
                  .forEach(
                      rule -> expected.addAll(own.words().words(Rule.withoutMarks(rule.source()))));
              own.rules()
                  .forEach(rule -> own.words().words(rule.target()).forEach(expected::remove));
            });
    return expected.stream();
  }

  /**
   * The phrases that a person listed, as the sources of rules or as boosts, with any sentence
   * marks. What was trained is not among them.
   */
  public Stream<List<String>> listedPhrases() {
    Stream<List<String>> sources =
        rewrites.stream()
            .map(Rewrites::rules)
            .flatMap(
                own ->
                    own.rules().stream()
                        .filter(rule -> !rule.isCounted())
                        .map(rule -> own.words().words(rule.source())));
    if (acousticScale().isPresent() || rewrites.filter(Rewrites::isLearned).isPresent()) {
      return sources;
    }
    NgramWeights boosts = weights();
    return Stream.concat(
        sources,
        boosts.weightedNgrams().mapToObj(ngram -> words().words(boosts.features().tokens(ngram))));
  }

  /** The models that it was trained on top of. */
  public List<BaseModel> baseModels() {
    return provenance.baseModels();
  }

  @Override
  public Normalization normalization() {
    return provenance.normalization();
  }

  @Override
  public List<String> writtenForms() {
    return provenance.writtenForms();
  }

  /** The number of n-grams that have a weight. */
  public int ngramCount() {
    return header.ngramCount;
  }

  /** The n-grams with the largest costs of either sign, largest first. */
  public List<Correction> strongest(int count) {
    NgramWeights all = weights();
    return Arrays.stream(byStrength(all))
        .limit(count)
        .mapToObj(
            ngram ->
                new Correction(
                    words().words(all.features().tokens(ngram)), all.weight(ngram) / all.alpha0()))
        .toList();
  }

  /** A sentence mark that a lattice holds as a word is the token of that name. */
  @Override
  public int wordId(String word) {
    int wordId = words().idOf(word);
    return wordId > Vocabulary.EPSILON ? wordId : UNKNOWN_WORD;
  }

  @Override
  public Scorer scorer() {
    return automaton.scorer(UNKNOWN_WORD, header.tokenCost, header.tokenCost);
  }

  @Override
  public boolean isLanguageModel() {
    return false;
  }

  @Override
  public OptionalDouble acousticScale() {
    return Double.isNaN(header.acousticScale)
        ? OptionalDouble.empty()
        : OptionalDouble.of(header.acousticScale);
  }

  @Override
  public Map<String, Object> description() {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("order", header.order);
    facts.put("ngrams", header.ngramCount);
    rewrites.ifPresent(own -> facts.put("rules", own.rules().rules().size()));
    facts.put("words", words().size() - ModelWords.FIRST_WORD);
    facts.put("alpha0", (float) header.alpha0);
    acousticScale().ifPresent(scale -> facts.put("acoustic_scale", scale));
    if (!baseModels().isEmpty()) {
      facts.put(
          "trained_on_top_of",
          baseModels().stream().map(BaseModel::describe).collect(Collectors.joining(", ")));
    }
    if (!normalization().isNone()) {
      facts.put("normalization", normalization().toString());
    }
    facts.put("states", automaton.stateCount());
    facts.put("arcs", automaton.arcCount());
    return facts;
  }

  @Override
  public List<String> exportFormats() {
    // Rewrites weigh what the whole lattice says, which no fixed machine can.
    return rewrites.isPresent() ? List.of(BINARY, "text") : List.of(BINARY, "text", "openfst");
  }

  @Override
  public void export(String format, ByteOutput output) {
    export(format, ExportOptions.defaults(), output);
  }

  @Override
  public void export(String format, ExportOptions options, ByteOutput output) {
    if (format.equals("openfst")) {
      FailureFst.write(automaton, header.tokenCost, options.table(), output);
      return;
    }
    if (!format.equals(BINARY)) {
      CorrectionWriter.write(this, output);
      return;
    }
    ModelFileWriter.write(
        output,
        KIND,
        // A reader of format 1 would pass over these sections, and give other words.
        rewrites.isPresent() || !normalization().isNone() ? 2 : 1,
        file -> {
          automaton.write(file, "");
          file.section(
              "settings",
              section ->
                  section
                      .writeDouble(header.alpha0)
                      .writeDouble(header.acousticScale)
                      .writeDouble(header.tokenCost)
                      .writeInt(header.ngramCount)
                      .writeInt(header.order));
          file.section("weights", weights()::writeNgrams);
          rewrites.ifPresent(own -> file.section(REWRITES, own::write));
          if (!provenance.equals(Provenance.NONE)) {
            file.section(PROVENANCE, provenance::write);
          }
        });
  }

  static int[] byStrength(NgramWeights weights) {
    int[] ngrams = weights.weightedNgrams().toArray();
    IntArrays.stableSort(
        ngrams,
        (first, second) ->
            Double.compare(Math.abs(weights.weight(second)), Math.abs(weights.weight(first))));
    return ngrams;
  }
}
