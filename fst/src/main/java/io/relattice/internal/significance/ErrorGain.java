package io.relattice.internal.significance;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * How many errors one system saves against another on the same segments.
 *
 * @param deviation the standard deviation that chance alone would give that count
 */
public record ErrorGain(long saved, double deviation) {
  /**
   * Segments of one recording or speaker gain alike, so the spread between groups counts where it
   * is the larger. With few groups it may be small by chance, and that between segments counts.
   */
  public static ErrorGain of(int[] before, int[] after, List<String> groups) {
    long saved = 0;
    double bySegment = 0;
    for (int i = 0; i < before.length; i++) {
      saved += before[i] - after[i];
      bySegment += Math.pow(before[i] - after[i], 2);
    }
    Map<String, Double> surpluses = new LinkedHashMap<>();
    for (int i = 0; i < before.length; i++) {
      surpluses.merge(
          groups.get(i), before[i] - after[i] - (double) saved / before.length, Double::sum);
    }
    int count = surpluses.size();
    double byGroup =
        count < 2 || count == before.length
            ? 0
            : surpluses.values().stream().mapToDouble(each -> each * each).sum()
                * count
                / (count - 1);
    return new ErrorGain(saved, Math.sqrt(Math.max(bySegment, byGroup)));
  }

  /** The same as if all segments were independent. */
  public static ErrorGain bySegment(int[] before, int[] after) {
    return of(before, after, Collections.nCopies(before.length, ""));
  }

  /** Whether it is more than so many standard deviations. */
  public boolean exceeds(double deviations) {
    return saved > deviations * deviation;
  }
}
