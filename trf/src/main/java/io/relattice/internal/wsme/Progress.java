package io.relattice.internal.wsme;

import io.relattice.internal.io.Decimals;
import io.relattice.internal.io.Log;
import io.relattice.internal.text.Corpus;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Reports the perplexity of some texts as training goes on. The figures are rough, since Z comes
 * from few samples.
 */
final class Progress {
  private record Text(String name, List<int[]> sentences, double priorCost, long tokens) {}

  private final List<Text> texts;
  private final Log log;

  Progress(Prior prior, Map<String, int[][]> named, Log log) {
    texts =
        named.entrySet().stream()
            .map(
                text ->
                    new Text(
                        text.getKey(),
                        List.of(text.getValue()),
                        Arrays.stream(text.getValue()).mapToDouble(prior::cost).sum(),
                        Corpus.tokenCount(text.getValue())))
            .toList();
    this.log = log;
  }

  void report(int iteration, Target target, double logZ, Sample sample) {
    StringBuilder line =
        new StringBuilder(iteration == 0 ? "the prior: " : "iteration " + iteration + ": ");
    Target.Probe probe = target.newProbe();
    for (Text text : texts) {
      double cost =
          text.priorCost
              + text.sentences.stream()
                  .mapToDouble(sentence -> logZ - probe.potential(sentence))
                  .sum();
      double perplexity = Math.exp(cost / text.tokens);
      log.plot("Perplexity by iteration", text.name, iteration, perplexity);
      line.append(text.name)
          .append(" perplexity ")
          .append(Decimals.fixed(perplexity, 2))
          .append(", ");
    }
    log.progress(line + Decimals.counted(sample.size(), "sample") + " without immediate repeats");
  }
}
