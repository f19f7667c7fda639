package io.relattice.internal.wer;

import io.relattice.internal.io.Decimals;

/** Two systems on the same references, and whether they really differ. */
public record Comparison(
    SystemScore first, SystemScore second, MatchedPairs test, Bootstrap interval) {
  private static final double LEVEL = 0.05;

  public static Comparison of(SystemScore first, SystemScore second, long seed, int threads) {
    return new Comparison(
        first, second, MatchedPairs.of(first, second), Bootstrap.of(first, second, seed, threads));
  }

  /** The second system's error rate less the first's, in points. */
  public double change() {
    return second.total().errorRate() - first.total().errorRate();
  }

  public boolean isSignificant() {
    return test.p() < LEVEL;
  }

  /** The change and its interval in words. */
  public String describeChange() {
    return "The change is "
        + signed(change())
        + " points; 95% bootstrap interval "
        + signed(interval.low())
        + " to "
        + signed(interval.high());
  }

  /** The test and its verdict in words. */
  public String describeTest() {
    double p = test.p();
    return "The matched-pair test over "
        + Decimals.counted(test.segments(), "segment")
        + " gives z = "
        + Decimals.fixed(test.z(), 3)
        + (p < 0.001 ? ", p < 0.001; " : ", p = " + Decimals.fixed(p, 3) + "; ")
        + (isSignificant()
            ? (test.z() > 0 ? second : first).name() + " is significantly better"
            : "the difference is not significant at 5%");
  }

  private static String signed(double points) {
    return (points > 0 ? "+" : "") + Decimals.fixed(points, 2);
  }
}
