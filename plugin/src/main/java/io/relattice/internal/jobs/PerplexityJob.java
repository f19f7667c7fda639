package io.relattice.internal.jobs;

import io.relattice.error.RelatticeException;
import io.relattice.internal.capability.EstimatedNormalizer;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Failures;
import io.relattice.internal.log.Progress;
import io.relattice.internal.log.Tally;
import io.relattice.internal.nbest.Cells;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.options.LoadingOptions;
import io.relattice.internal.options.MixOptions;
import io.relattice.internal.options.NormalizationOptions;
import io.relattice.internal.options.ReferenceOptions;
import io.relattice.internal.parallel.Parallel;
import io.relattice.internal.report.ErrorFacts;
import io.relattice.internal.rescore.WeightedModel;
import io.relattice.internal.settings.Job;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.internal.words.Sentences;
import io.relattice.internal.words.WordMapping;
import io.relattice.io.Input;
import io.relattice.io.Options;
import io.relattice.io.Output;
import io.relattice.io.Summary;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.IncrementalModel;
import io.relattice.model.IncrementalModel.Scorer;
import io.relattice.model.SentenceModel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Measures how well a language model predicts a text. */
public final class PerplexityJob extends Job {
  private static final Setting<Input> TEXT =
      Setting.input("text", "TEXT", "One sentence on each line, or transcripts.")
          .positional()
          .required();
  private static final Setting<Path> MODEL =
      Setting.path("model", "FILE", "A language model of any kind.").inShortHelp();
  private static final Setting<Output> PER_SENTENCE =
      Setting.output(
          "per-sentence", "OUT", "Write each sentence's cost as TSV; - for standard output.");

  public static final List<Section> SETTINGS =
      List.of(
          Section.of(
              "Model and output", TEXT, MODEL, Run.WORDS, PER_SENTENCE, ReferenceOptions.NO_IDS),
          NormalizationOptions.SECTION,
          MixOptions.SECTION,
          LoadingOptions.SECTION);

  public PerplexityJob(Options options) {
    super(options, SETTINGS);
  }

  private static final int BATCH = 256;

  @Override
  protected Summary work() {
    WeightedModel named = MixOptions.loadOr(run, MODEL, "--model FILE");
    SentenceModel model = named.model();
    if (!model.isLanguageModel()) {
      throw new RelatticeException(
          named.name()
              + ": only corrects other costs, and so has no perplexity; compare word error rates"
              + " with decode and wer");
    }
    Vocabulary textWords = new Vocabulary();
    int[][] spelled = ReferenceOptions.text(run, run.get(TEXT)).read(textWords::add);
    WordMapping modelIds = new WordMapping(textWords, model::wordId);
    int[][] sentences = Arrays.stream(spelled).map(modelIds::map).toArray(int[][]::new);
    double[] costs = costs(model, sentences);
    Tally unknown = new Tally();
    Arrays.stream(spelled)
        .flatMapToInt(Arrays::stream)
        .filter(wordId -> modelIds.applyAsInt(wordId) < 0)
        .forEach(wordId -> unknown.add(textWords.word(wordId)));
    unknown.warn(run.log(), "word", named.lacking());
    Tally impossible = new Tally();
    IntStream.range(0, costs.length)
        .filter(i -> !Double.isFinite(costs[i]))
        .forEach(
            i -> impossible.add(Failures.quote(String.join(" ", textWords.words(spelled[i])))));
    impossible.warn(run.log(), "sentence", "that " + named.name() + " rules out");
    if (run.has(PER_SENTENCE)) {
      run.write(
          run.get(PER_SENTENCE),
          output -> printSentences(spelled, sentences, costs, textWords, output));
    }
    return run.summary(
        run.has(MODEL) ? "" : "applied " + named.name(),
        facts(model, sentences, Arrays.stream(costs).sum(), unknown.count()));
  }

  private static void printSentences(
      int[][] spelled, int[][] sentences, double[] costs, Vocabulary textWords, ByteOutput output) {
    output.println("cost\ttokens\tunknown\twords");
    for (int i = 0; i < costs.length; i++) {
      output
          .print(Decimals.fixed(costs[i], 4))
          .print('\t')
          .print(sentences[i].length + 1)
          .print('\t');
      output.print(Arrays.stream(sentences[i]).filter(wordId -> wordId < 0).count()).print('\t');
      output.println(Cells.quote(String.join(" ", textWords.words(spelled[i]))));
    }
  }

  private double[] costs(SentenceModel model, int[][] sentences) {
    double[] costs = new double[sentences.length];
    Progress progress = new Progress(run.log(), "scoring", sentences.length);
    Parallel.forEach(
        (sentences.length + BATCH - 1) / BATCH,
        run.threads(),
        batch -> {
          int from = batch * BATCH;
          double[] some =
              model.costs(
                  Arrays.copyOfRange(sentences, from, Math.min(sentences.length, from + BATCH)));
          System.arraycopy(some, 0, costs, from, some.length);
          progress.advance(some.length);
        });
    return costs;
  }

  /** Leaves out what unknown words cost, as SRILM does, though they still serve as history. */
  private static double knownCost(Scorer scorer, int[] sentence) {
    double sum = 0;
    long state = scorer.start();
    for (int wordId : sentence) {
      double cost = scorer.advance(state, wordId);
      if (!Double.isFinite(cost)) {
        return cost;
      }
      sum += wordId < 0 ? 0 : cost;
      state = scorer.nextState();
    }
    return sum + scorer.finalCost(state);
  }

  private static Map<String, Object> facts(
      SentenceModel model, int[][] sentences, double cost, long unknown) {
    long tokens = Sentences.tokenCount(sentences);
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("perplexity", ErrorFacts.rounded(Math.exp(cost / tokens)));
    facts.put("tokens", tokens);
    facts.put("sentences", sentences.length);
    facts.put("unknown_words", unknown);
    facts.put("cost", ErrorFacts.rounded(cost));
    if (unknown > 0 && model instanceof IncrementalModel incremental) {
      double known =
          Arrays.stream(sentences)
              .mapToDouble(sentence -> knownCost(incremental.scorer(), sentence))
              .sum();
      facts.put(
          "perplexity_of_known_words", ErrorFacts.rounded(Math.exp(known / (tokens - unknown))));
    }
    if (model instanceof EstimatedNormalizer estimated) {
      estimated
          .perplexityFacts(sentences, cost)
          .forEach(
              (name, value) ->
                  facts.put(
                      name, value instanceof Double number ? ErrorFacts.rounded(number) : value));
    }
    return facts;
  }
}
