package io.relattice.internal.filter;

import io.relattice.internal.log.Log;
import io.relattice.internal.log.Tally;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.Utterance;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Operations in order, and what they did to the utterances of one run. */
public final class OperationChain {
  private final List<Operation> operations;
  private final Map<String, Tally> warnings = new LinkedHashMap<>();
  private long written;
  private long leftOut;
  private long arcsRead;
  private long arcsWritten;

  public OperationChain(List<Operation> operations) {
    this.operations = List.copyOf(operations);
  }

  /** Applies the operations, on any thread. */
  public Filtering apply(Utterance utterance, CostScales scales) {
    Filtering filtering = new Filtering(utterance.id(), utterance.lattice(), scales);
    for (int i = 0; i < operations.size() && filtering.isSelected(); i++) {
      operations.get(i).apply(filtering);
    }
    return filtering;
  }

  /** Counts a result. Call it in input order. */
  public void count(Filtering done) {
    arcsRead += done.arcsRead();
    if (done.isSelected()) {
      written++;
      arcsWritten += done.lattice().arcCount();
    } else {
      leftOut++;
    }
    done.warnings()
        .forEach(
            predicate -> warnings.computeIfAbsent(predicate, unused -> new Tally()).add(done.id()));
  }

  /** Gives the warnings, and returns the filter's part of the summary line. */
  public String finish(Log log) {
    operations.forEach(operation -> operation.report(log));
    warnings.forEach((predicate, tally) -> tally.warn(log, "lattice", predicate));
    if (written == 0 && leftOut > 0) {
      log.warn("no utterance was selected, so the output is empty");
    }
    StringJoiner line = new StringJoiner("; ");
    if (leftOut > 0) {
      line.add(Decimals.grouped(written) + " selected");
    }
    line.add(
        Decimals.counted(arcsRead, "arc") + " read, " + Decimals.grouped(arcsWritten) + " written");
    warnings.forEach(
        (predicate, tally) -> line.add(Decimals.grouped(tally.count()) + " " + predicate));
    return line.toString();
  }
}
