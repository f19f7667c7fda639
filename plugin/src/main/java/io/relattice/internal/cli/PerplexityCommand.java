package io.relattice.internal.cli;

import io.relattice.error.RelatticeException;
import io.relattice.internal.capability.EstimatedNormalizer;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.Decimals;
import io.relattice.internal.io.Tally;
import io.relattice.internal.parallel.Parallel;
import io.relattice.internal.rescore.WeightedModel;
import io.relattice.internal.text.Corpus;
import io.relattice.internal.text.WordMapping;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.SentenceModel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "perplexity",
    description = "Measure how well a language model predicts a text.",
    footer = "  relattice perplexity --model big.arpa.gz test.txt")
final class PerplexityCommand extends BaseCommand {
  private static final int BATCH = 256;

  @Parameters(paramLabel = "TEXT", description = "One sentence on each line.")
  private String text = "";

  @Option(names = "--model", paramLabel = "FILE", description = "A language model of any kind.")
  private @Nullable Path file;

  @Mixin private MixOptions mix = new MixOptions();

  @Option(
      names = "--per-sentence",
      paramLabel = "OUT",
      description = "Write each sentence's cost as TSV; - for standard output.")
  private @Nullable String perSentence;

  @Option(names = "--json", description = "Print one JSON object.")
  private boolean json;

  @Mixin private WordsOption words = new WordsOption();
  @Mixin private LoadingOptions loading = new LoadingOptions();

  @Override
  String run() {
    WeightedModel named = mix.loadOr(file, "--model FILE", this, loading, words.vocabulary(this));
    SentenceModel model = named.model();
    if (!model.isLanguageModel()) {
      throw new RelatticeException(
          named.name()
              + ": only corrects other costs, and so has no perplexity; compare word error rates"
              + " with decode and wer");
    }
    Vocabulary textWords = new Vocabulary();
    int[][] spelled;
    try (ByteInput input = open(text)) {
      spelled = Corpus.read(input, textWords::add);
    }
    WordMapping modelIds = new WordMapping(textWords, model::wordId);
    int[][] sentences = Arrays.stream(spelled).map(modelIds::map).toArray(int[][]::new);
    double[] costs = costs(model, sentences);
    Tally unknown = new Tally();
    Arrays.stream(spelled)
        .flatMapToInt(Arrays::stream)
        .filter(wordId -> modelIds.applyAsInt(wordId) < 0)
        .forEach(wordId -> unknown.add(textWords.word(wordId)));
    unknown.warn(console(), "word", named.lacking());
    if (perSentence != null) {
      write(
          perSentence,
          output -> {
            output.println("cost\ttokens\tunknown\twords");
            for (int i = 0; i < costs.length; i++) {
              output.println(
                  Decimals.fixed(costs[i], 4)
                      + "\t"
                      + (sentences[i].length + 1)
                      + "\t"
                      + Arrays.stream(sentences[i]).filter(id -> id < 0).count()
                      + "\t"
                      + String.join(" ", textWords.words(spelled[i])));
            }
          });
    }
    printFacts(facts(model, sentences, Arrays.stream(costs).sum(), unknown.count()), json);
    return file == null ? "applied " + named.name() : "";
  }

  private double[] costs(SentenceModel model, int[][] sentences) {
    double[] costs = new double[sentences.length];
    Parallel.forEach(
        (sentences.length + BATCH - 1) / BATCH,
        threads(),
        batch -> {
          int from = batch * BATCH;
          double[] some =
              model.costs(
                  Arrays.copyOfRange(sentences, from, Math.min(sentences.length, from + BATCH)));
          System.arraycopy(some, 0, costs, from, some.length);
        });
    return costs;
  }

  private static Map<String, Object> facts(
      SentenceModel model, int[][] sentences, double cost, long unknown) {
    long tokens = Corpus.tokenCount(sentences);
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("perplexity", ErrorFacts.rounded(Math.exp(cost / tokens)));
    facts.put("tokens", tokens);
    facts.put("sentences", sentences.length);
    facts.put("unknown_words", unknown);
    facts.put("cost", ErrorFacts.rounded(cost));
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
