package io.relattice.internal.corrections;

import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.words.ModelWords;
import io.relattice.lattice.Vocabulary;
import io.relattice.model.SentenceModel;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A model that corrections were trained on top of.
 *
 * @param probeCost its cost of a {@linkplain #probe sample sentence}, by which it is known under
 *     another name or in another format
 */
public record BaseModel(String fileName, double weight, double probeCost) {
  private static final int PROBE_WORDS = 8;
  private static final double TOLERANCE = 0.005;

  /** Describes a model by the words of the corrections. */
  public static BaseModel of(String name, double weight, SentenceModel model, Vocabulary words) {
    String fileName = name.substring(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
    double cost = model.costs(new int[][] {probe(words).mapToInt(model::wordId).toArray()})[0];
    return new BaseModel(fileName, weight, Double.isFinite(cost) ? (float) cost : 0);
  }

  /** Whether the other stands for this one. Tuning may have changed its weight. */
  public boolean isServedBy(BaseModel other) {
    return weight * other.weight > 0
        && (fileName.equals(other.fileName)
            || Math.abs(probeCost - other.probeCost) < TOLERANCE * Math.abs(probeCost));
  }

  /** As {@code --model} takes it. */
  public String describe() {
    return fileName + ":" + Decimals.format((float) weight);
  }

  /** The shortest words, which most models know. */
  private static Stream<String> probe(Vocabulary words) {
    return IntStream.range(ModelWords.FIRST_WORD, words.size())
        .mapToObj(words::word)
        .sorted(Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()))
        .limit(PROBE_WORDS);
  }
}
