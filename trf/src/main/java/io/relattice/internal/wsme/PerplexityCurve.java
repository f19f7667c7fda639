package io.relattice.internal.wsme;

import io.relattice.internal.log.Log;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.words.Sentences;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Reports the perplexity of some texts as training goes on. The figures are rough, since Z comes
 * from few samples.
 */
final class PerplexityCurve {
  private record Text(String name, List<int[]> sentences, double priorCost, long tokens) {
    /** What the target takes off the prior's cost. */
    double gain(Target target, double logZ) {
      return sentences.stream().mapToDouble(target.newProbe()::potential).sum()
          - sentences.size() * logZ;
    }
  }

  private final List<Text> texts = new ArrayList<>();
  private final NgramPrior prior;
  private final Log log;

  PerplexityCurve(NgramPrior prior, Log log) {
    this.prior = prior;
    this.log = log;
  }

  void watch(String name, int[][] sentences) {
    texts.add(
        new Text(
            name,
            List.of(sentences),
            Arrays.stream(sentences).mapToDouble(prior::cost).sum(),
            Sentences.tokenCount(sentences)));
  }

  void report(int iteration, Target target, double logZ, Sample sample) {
    StringBuilder line =
        new StringBuilder(iteration == 0 ? "the prior: " : "iteration " + iteration + ": ");
    for (Text text : texts) {
      double perplexity = Math.exp((text.priorCost - text.gain(target, logZ)) / text.tokens);
      log.plot("Perplexity by iteration", text.name, iteration, perplexity);
      line.append(text.name)
          .append(" perplexity ")
          .append(Decimals.fixed(perplexity, 2))
          .append(", ");
    }
    log.detail(line + Decimals.counted(sample.size(), "sample") + " without immediate repeats");
  }

  /** Warns of each text that the prior predicts better, even at the lowest likely log Z. */
  void warnOfLosses(Target target, double lowestLogZ) {
    for (Text text : texts) {
      if (target.features.size() > 0 && text.gain(target, lowestLogZ) < 0) {
        log.warn(
            "the model predicts the "
                + text.name
                + " text worse than its prior does; raise --significance or --samples, or lower"
                + " --sigma");
      }
    }
  }
}
