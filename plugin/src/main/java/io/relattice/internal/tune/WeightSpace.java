package io.relattice.internal.tune;

import io.relattice.internal.description.ModelArgument;
import io.relattice.internal.description.PassDescription;
import io.relattice.internal.rescore.ColumnWeights;
import io.relattice.internal.rescore.ScoredPath;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.internal.utterance.ScoreColumn;
import io.relattice.internal.utterance.Utterance;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * Lays weights, and the parts of a cost, out as vectors: graph (always 1), acoustic, word count,
 * models, columns.
 */
final class WeightSpace {
  private static final int ACOUSTIC = 1;
  private static final int WORDS = 2;
  static final int MODELS = 3;
  private static final MathContext DIGITS = new MathContext(5);

  private final PassDescription given;
  private final List<ScoreColumn> columns;
  private final double[] first;
  private final boolean hasOneScale;

  /** Starts from the weights that a decode with {@code given} would use. */
  WeightSpace(PassDescription given, SecondPass pass, List<Utterance> utterances) {
    this.given = given;
    ColumnWeights shared = pass.columnWeights(utterances.get(0));
    utterances.forEach(
        utterance -> shared.requireSame(pass.columnWeights(utterance), utterance.id()));
    columns =
        shared.columns().stream()
            .filter(column -> !column.name().equals(ScoreColumn.WORD_COUNT))
            .toList();
    double[] scales =
        utterances.stream()
            .mapToDouble(utterance -> pass.scales(utterance).acousticScale())
            .distinct()
            .toArray();
    hasOneScale = scales.length == 1;
    double tablePenalty =
        shared.columns().stream()
            .filter(column -> !columns.contains(column))
            .mapToDouble(column -> column.weight().orElse(0))
            .sum();
    DoubleArrayList weights =
        DoubleArrayList.of(1, scales[0], given.wordPenalty().orElse(tablePenalty));
    given.models().forEach(model -> weights.add(model.weight().orElse(1)));
    columns.forEach(column -> weights.add(column.weight().orElse(0)));
    first = weights.toDoubleArray();
  }

  double[] first() {
    return first;
  }

  /** The first weights spelled out, unless that would force one scale on lattices that differ. */
  PassDescription firstWeights() {
    PassDescription weights = toWeights(first);
    return hasOneScale
        ? weights
        : weights.with(OptionalDouble.empty(), first[WORDS], weights.models(), weights.columns());
  }

  double[] floors() {
    double[] floors = new double[first.length];
    Arrays.fill(floors, Double.NEGATIVE_INFINITY);
    floors[ACOUSTIC] = 0;
    return floors;
  }

  double[] atLeastFloors(double[] point) {
    double[] floors = floors();
    return IntStream.range(0, point.length)
        .mapToDouble(i -> Math.max(floors[i], point[i]))
        .toArray();
  }

  static double rounded(double weight) {
    return new BigDecimal(weight).round(DIGITS).doubleValue();
  }

  /** Of a hypothesis that was drawn with weights from here. */
  double[] features(ScoredPath hypothesis) {
    double[] features = new double[first.length];
    features[0] = hypothesis.graphCost();
    features[ACOUSTIC] = hypothesis.acousticCost();
    features[WORDS] = hypothesis.path().wordIds().length;
    System.arraycopy(hypothesis.modelCosts(), 0, features, MODELS, given.models().size());
    System.arraycopy(
        hypothesis.columnCosts(), 0, features, MODELS + given.models().size(), columns.size());
    return features;
  }

  /** To the digits that a person would want to read. */
  double[] rounded(double[] point) {
    return IntStream.range(0, point.length)
        .mapToDouble(i -> point[i] == first[i] ? point[i] : rounded(point[i]))
        .toArray();
  }

  PassDescription toWeights(double[] point) {
    int at = MODELS;
    List<ModelArgument> models = new ArrayList<>();
    for (ModelArgument model : given.models()) {
      models.add(model.withWeight(point[at++]));
    }
    Map<String, Double> columnWeights = new LinkedHashMap<>();
    for (ScoreColumn column : columns) {
      columnWeights.put(column.name(), point[at++]);
    }
    return given.with(
        OptionalDouble.of(Math.max(0, point[ACOUSTIC])), point[WORDS], models, columnWeights);
  }
}
