package io.relattice.internal.rescore;

import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.nbest.Cells;
import io.relattice.internal.nbest.TableHeader.Role;
import io.relattice.internal.nbest.TableReader;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.utterance.ScoreColumn;
import io.relattice.lattice.Vocabulary;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** Writes hypotheses as the TSV that {@link TableReader} reads. */
public final class NbestTable {
  private NbestTable() {}

  /** The header, for an input with these columns. */
  public static String header(LoadedPass settings, List<ScoreColumn> columns) {
    StringJoiner line = new StringJoiner("\t", "", "\n");
    Stream.of(Role.UTTERANCE, Role.RANK, Role.COST, Role.GRAPH, Role.ACOUSTIC, Role.ACOUSTIC_SCALE)
        .forEach(role -> line.add(role.heading()));
    Set<String> names = new HashSet<>();
    if (settings.wordPenalty() != 0) {
      line.add(
          new ScoreColumn(ScoreColumn.WORD_COUNT, OptionalDouble.of(settings.wordPenalty()))
              .heading());
    }
    for (ScoreColumn column : columns) {
      names.add(column.name());
      line.add(Cells.quote(column.heading()));
    }
    for (WeightedModel model : settings.models()) {
      String plain = model.name().replaceAll("\\p{Cntrl}", "?");
      String name = plain;
      for (int repeat = 2; !names.add(name); repeat++) {
        name = plain + ColumnWeights.REPEAT_MARK + repeat;
      }
      line.add(Cells.quote(new ScoreColumn(name, OptionalDouble.of(model.weight())).heading()));
    }
    return line.add(Role.WORDS.heading()).toString();
  }

  /** The rows of a recording's hypotheses. An empty lattice has one, of infinite cost. */
  public static byte[] rows(Recording recording, Rescored rescored, LoadedPass settings) {
    ByteOutput output = new ByteOutput();
    String id = Cells.quote(recording.id());
    String scale = Decimals.exact(rescored.scales().acousticScale());
    List<ScoredPath> hypotheses = rescored.hypotheses();
    if (hypotheses.isEmpty()) {
      int scores =
          (settings.wordPenalty() != 0 ? 1 : 0)
              + rescored.columns().columns().size()
              + settings.models().size();
      output
          .print(id)
          .print("\t1\tinf\tinf\t0\t")
          .print(scale)
          .print("\t0".repeat(scores))
          .print("\t\n");
    }
    int rank = 0;
    for (ScoredPath hypothesis : hypotheses) {
      output.print(id).print('\t').print(++rank);
      printCosts(output, hypothesis.cost(), hypothesis.graphCost(), hypothesis.acousticCost());
      output.print('\t').print(scale);
      if (settings.wordPenalty() != 0) {
        output.print('\t').print(hypothesis.wordIds().length);
      }
      printCosts(output, hypothesis.columnCosts());
      // Models that rule out every path are not applied, and so are no part of the cost.
      printCosts(
          output,
          rescored.keptFirstPass()
              ? new double[settings.models().size()]
              : hypothesis.modelCosts());
      output.print('\t').print(wordsCell(recording.words(), hypothesis.wordIds())).print('\n');
    }
    return output.toByteArray();
  }

  private static void printCosts(ByteOutput output, double... costs) {
    for (double cost : costs) {
      output.print('\t').print((float) cost);
    }
  }

  private static String wordsCell(Vocabulary words, int[] wordIds) {
    StringJoiner joined = new StringJoiner(" ");
    for (int wordId : wordIds) {
      joined.add(words.word(wordId));
    }
    return Cells.quote(joined.toString());
  }
}
