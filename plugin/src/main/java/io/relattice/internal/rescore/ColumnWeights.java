package io.relattice.internal.rescore;

import io.relattice.error.RelatticeException;
import io.relattice.internal.log.Failures;
import io.relattice.internal.log.Log;
import io.relattice.internal.utterance.NbestList;
import io.relattice.internal.utterance.ScoreColumn;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The weights that a run gives the columns of an n-best table: the user's, else the table's own. A
 * column that holds the costs of one of the run's models, or the table's word penalty when the run
 * has its own, is replaced by that and so is not counted twice.
 */
public final class ColumnWeights {
  /** Tells the columns of a model apart that was applied more than once. */
  static final String REPEAT_MARK = "#";

  private final double[] weights;
  private final int[] keptIndexes;
  private final List<ScoreColumn> kept = new ArrayList<>();
  private final List<String> missing;

  ColumnWeights(List<ScoreColumn> columns, LoadedPass settings, String utteranceId) {
    Map<String, Double> given = settings.columnWeights();
    weights = new double[columns.size()];
    keptIndexes =
        IntStream.range(0, weights.length)
            .filter(i -> !isReplaced(columns.get(i), settings))
            .toArray();
    for (int i : keptIndexes) {
      ScoreColumn column = columns.get(i);
      Double weight = given.get(column.name());
      ScoreColumn used =
          weight == null ? column : new ScoreColumn(column.name(), OptionalDouble.of(weight));
      weights[i] = used.weight().orElse(0);
      kept.add(used);
    }
    List<String> names = kept.stream().map(ScoreColumn::name).toList();
    missing =
        given.keySet().stream()
            .filter(name -> !names.contains(name) && !name.equals(ScoreColumn.WORD_COUNT))
            .sorted()
            .toList();
    for (String name : missing) {
      if (given.getOrDefault(name, 0.0) != 0) {
        throw new RelatticeException(
            "utterance "
                + utteranceId
                + ": a weight is given for the column "
                + Failures.quote(name)
                + ", but "
                + (columns.stream().anyMatch(column -> column.name().equals(name))
                    ? "a model of this run replaces that column; weigh the model"
                    : names.isEmpty()
                        ? "the input has no columns of scores"
                        : "the columns of scores are " + String.join(", ", names)));
      }
    }
  }

  /** The columns that were not replaced, with the weights that they get. */
  public List<ScoreColumn> columns() {
    return Collections.unmodifiableList(kept);
  }

  /** Fails unless another utterance has the same columns and weights. */
  public void requireSame(ColumnWeights other, String utteranceId) {
    if (!kept.equals(other.kept)) {
      throw new RelatticeException(
          "utterance "
              + utteranceId
              + ": has the columns of scores ["
              + other
              + "], and the first utterance has ["
              + this
              + "]; give inputs that have the same");
    }
  }

  @Override
  public String toString() {
    return kept.stream().map(ScoreColumn::heading).collect(Collectors.joining(", "));
  }

  /** One for each column of the table; not a copy. */
  double[] weights() {
    return weights;
  }

  double sum(double[] scores) {
    return NbestList.weightedSum(weights, scores);
  }

  /** Of a score for each column of the table, those of {@link #columns}. */
  double[] select(double[] scores) {
    return keptIndexes.length == scores.length
        ? scores
        : Arrays.stream(keptIndexes).mapToDouble(i -> scores[i]).toArray();
  }

  void warn(Log log) {
    missing.forEach(name -> log.warn("the input has no column named " + Failures.quote(name)));
    kept.stream()
        .filter(column -> column.weight().isEmpty())
        .forEach(
            column ->
                log.warn(
                    "the column "
                        + Failures.quote(column.name())
                        + " has no weight, and is not counted; decode with --column NAME:WEIGHT, or"
                        + " let tune find one"));
  }

  private static boolean isReplaced(ScoreColumn column, LoadedPass settings) {
    if (column.name().equals(ScoreColumn.WORD_COUNT)) {
      return settings.wordPenalty() != 0
          || settings.columnWeights().getOrDefault(column.name(), 1.0) == 0;
    }
    String file = column.name().replaceFirst(REPEAT_MARK + "\\d+$", "");
    return column.weight().isPresent()
        && settings.models().stream()
            .anyMatch(
                model -> model.name().equals(column.name()) || namesSameFile(file, model.name()));
  }

  /** A table may have been written in another directory; then only the file's name is left. */
  private static boolean namesSameFile(String written, String model) {
    try {
      Path file = Path.of(written);
      return Files.exists(file)
          ? Files.isSameFile(file, Path.of(model))
          : Objects.equals(file.getFileName(), Path.of(model).getFileName());
    } catch (IOException | InvalidPathException e) {
      return false;
    }
  }
}
