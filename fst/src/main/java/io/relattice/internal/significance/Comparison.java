package io.relattice.internal.significance;

import io.relattice.internal.align.WordChanges;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.references.SystemScore;

/**
 * Two systems on the same references, and whether they really differ.
 *
 * @param choseSecond whether these utterances chose the second system's weights or settings, so
 *     that they cannot also test it
 */
public record Comparison(
    SystemScore first,
    SystemScore second,
    MatchedPairs test,
    Bootstrap interval,
    boolean choseSecond) {
  private static final double LEVEL = 0.05;

  public static Comparison of(SystemScore first, SystemScore second, long seed, int threads) {
    return new Comparison(
        first,
        second,
        MatchedPairs.of(first, second, threads),
        Bootstrap.of(first, second, seed, threads),
        false);
  }

  /** The same, of utterances that the second system was tuned on. */
  public Comparison onTuningSet() {
    return new Comparison(first, second, test, interval, true);
  }

  /** The second system's error rate less the first's, in points. */
  public double change() {
    return second.total().errorRate() - first.total().errorRate();
  }

  /**
   * What the second system did to the words of the first. Both are held to the first one's reading
   * of the references.
   */
  public WordChanges wordChanges() {
    return first.references().marked().keySet().stream()
        .map(
            id ->
                new WordChanges.Before(first.reference(id), first.hypothesis(id))
                    .to(second.hypothesis(id)))
        .reduce(WordChanges.NONE, WordChanges::plus);
  }

  public boolean isSignificant() {
    return !choseSecond && test.p() < LEVEL;
  }

  /** The change and its interval in words. */
  public String describeChange() {
    String change = "The change is " + Decimals.signed(change(), 2) + " points";
    if (choseSecond) {
      return change + " on the utterances that chose the settings";
    }
    return change
        + (interval.isKnown()
            ? "; 95% bootstrap interval "
                + Decimals.signed(interval.low(), 2)
                + " to "
                + Decimals.signed(interval.high(), 2)
            : "; a bootstrap needs at least " + Bootstrap.FEWEST_UTTERANCES + " utterances");
  }

  /** The test and its verdict in words. */
  public String describeTest() {
    if (choseSecond) {
      return "Expect less on new speech. To test the gain, decode other utterances with both"
          + " systems and compare them with relattice wer";
    }
    double p = test.p();
    String segments = Decimals.counted(test.segments(), "segment");
    return (test.isUniform()
            ? "The systems differ alike in "
                + (test.segments() > 1 ? "all " : "")
                + segments
                + ", and the sign test gives "
            : "The matched-pair test over "
                + segments
                + " gives z = "
                + Decimals.fixed(test.z(), 3)
                + ", ")
        + (p < 0.001 ? "p < 0.001; " : "p = " + Decimals.fixed(p, 3) + "; ")
        + (isSignificant()
            ? (test.z() > 0 ? second : first).name() + " is significantly better"
            : "the difference is not significant at 5%");
  }
}
