package io.relattice.internal.format;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One hypothesis as a recognizer wrote it.
 *
 * @param graphCost NaN if it has no score
 * @param times the start and end of each word in seconds, or empty
 * @param confidences one for each word that has times, or NaN
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Alternative(
    List<String> words, double graphCost, double acousticCost, float[] times, float[] confidences) {
  private static final float[] NONE = {};

  public Alternative(List<String> words, double graphCost, double acousticCost) {
    this(words, graphCost, acousticCost, NONE, NONE);
  }

  public Alternative(List<String> words, double cost) {
    this(words, cost, 0);
  }

  /** One word. */
  public static Alternative timed(
      String word, double cost, double start, double end, double confidence) {
    return new Alternative(
        List.of(word),
        cost,
        0,
        new float[] {(float) start, (float) end},
        new float[] {(float) confidence});
  }

  /** Some of the words, at another cost. */
  public Alternative slice(int from, int to, double cost) {
    return times.length == 0
        ? new Alternative(words.subList(from, to), cost)
        : new Alternative(
            words.subList(from, to),
            cost,
            0,
            Arrays.copyOfRange(times, 2 * from, 2 * to),
            Arrays.copyOfRange(confidences, from, to));
  }

  /** These one after the other. It has times only if all their words have. */
  public static Alternative joined(List<Alternative> parts) {
    List<String> words = new ArrayList<>();
    FloatArrayList times = new FloatArrayList();
    FloatArrayList confidences = new FloatArrayList();
    double graphCost = 0;
    double acousticCost = 0;
    for (Alternative part : parts) {
      words.addAll(part.words);
      times.addElements(times.size(), part.times);
      confidences.addElements(confidences.size(), part.confidences);
      graphCost += Double.isNaN(part.graphCost) ? 0 : part.graphCost;
      acousticCost += part.acousticCost;
    }
    return confidences.size() == words.size()
        ? new Alternative(
            words, graphCost, acousticCost, times.toFloatArray(), confidences.toFloatArray())
        : new Alternative(words, graphCost, acousticCost);
  }
}
