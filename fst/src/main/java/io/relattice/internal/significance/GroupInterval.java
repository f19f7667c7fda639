package io.relattice.internal.significance;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Half of a 95% interval for errors per word, where speakers or recordings are what a new sample
 * draws. A test set has few of them, which may agree by chance, so their spread is taken from all
 * the speech that was held out.
 */
public final class GroupInterval {
  /** Student's 97.5% point for one to five degrees of freedom. */
  private static final double[] QUANTILES = {12.71, 4.30, 3.18, 2.78, 2.57};

  /** The errors of a segment, or their change. */
  public record Count(String group, long errors, long words) {}

  private GroupInterval() {}

  /** In points, for the rate of a sample of {@code sampleWords}. NaN with fewer than two groups. */
  public static double margin(List<Count> heldOut, long sampleWords) {
    Map<String, Count> groups = new LinkedHashMap<>();
    heldOut.forEach(
        count ->
            groups.merge(
                count.group,
                count,
                (one, other) ->
                    new Count(one.group, one.errors + other.errors, one.words + other.words)));
    int freedom = groups.size() - 1;
    if (freedom < 1 || sampleWords == 0) {
      return Double.NaN;
    }
    // From six on, this is within 2% of the quantile.
    double quantile = freedom <= QUANTILES.length ? QUANTILES[freedom - 1] : 1.96 + 2.9 / freedom;
    double perWord = Math.max(variancePerWord(groups.values()), variancePerWord(heldOut));
    return 100 * quantile * Math.sqrt(perWord / sampleWords);
  }

  private static double variancePerWord(Collection<Count> counts) {
    double words = Math.max(1, counts.stream().mapToLong(Count::words).sum());
    double rate = counts.stream().mapToLong(Count::errors).sum() / words;
    double squares =
        counts.stream().mapToDouble(count -> Math.pow(count.errors - rate * count.words, 2)).sum();
    // The 1 allows for an error that was too rare to be seen.
    return (1 + squares) * counts.size() / (counts.size() - 1) / words;
  }
}
