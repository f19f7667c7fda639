package io.relattice.internal.rescore;

import java.util.OptionalDouble;

/**
 * What a caller needs of each recording.
 *
 * @param words whether the words that {@code decode} prints are needed
 * @param transcripts how many word sequences with times and confidences
 * @param frameSeconds for their times; NaN leaves it to the input
 * @param hypotheses how many word sequences with the parts of their costs
 * @param latticeBeam if the rescored lattice is needed, how much of it
 */
public record Wanted(
    boolean words,
    int transcripts,
    boolean minimumRisk,
    double frameSeconds,
    int hypotheses,
    OptionalDouble latticeBeam,
    boolean changes) {
  public static final Wanted WORDS =
      new Wanted(true, 0, false, Double.NaN, 0, OptionalDouble.empty());

  public Wanted(
      boolean words,
      int transcripts,
      boolean minimumRisk,
      double frameSeconds,
      int hypotheses,
      OptionalDouble latticeBeam) {
    this(words, transcripts, minimumRisk, frameSeconds, hypotheses, latticeBeam, false);
  }

  /** The same, and how the chosen words differ from the recognizer's. */
  public Wanted withChanges() {
    return new Wanted(words, transcripts, minimumRisk, frameSeconds, hypotheses, latticeBeam, true);
  }

  public static Wanted transcripts(int count, boolean minimumRisk, double frameSeconds) {
    return new Wanted(false, count, minimumRisk, frameSeconds, 0, OptionalDouble.empty());
  }

  public static Wanted hypotheses(int count) {
    return new Wanted(false, 0, false, Double.NaN, count, OptionalDouble.empty());
  }

  public static Wanted lattice(double beam) {
    return new Wanted(false, 0, false, Double.NaN, 0, OptionalDouble.of(beam));
  }
}
