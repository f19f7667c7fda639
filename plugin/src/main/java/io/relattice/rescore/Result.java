package io.relattice.rescore;

import io.relattice.internal.rescore.Rescoring;
import io.relattice.lattice.Lattice;
import java.util.List;
import java.util.Optional;

/** What the second pass made of one lattice. Immutable. */
public final class Result {
  private final String utteranceId;
  private final List<Hypothesis> hypotheses;
  private final boolean keptFirstPass;
  private final boolean prunedToFit;

  Result(Rescoring rescoring, int count) {
    utteranceId = rescoring.utterance().id();
    hypotheses = rescoring.hypotheses(count).stream().map(Hypothesis::new).toList();
    keptFirstPass = rescoring.keptFirstPass();
    prunedToFit = rescoring.wasPrunedToFit();
  }

  /** The id that the lattice had in its archive; empty if it was given as a {@link Lattice}. */
  public String utteranceId() {
    return utteranceId;
  }

  /** Distinct word sequences, cheapest first; none if the lattice is empty. */
  public List<Hypothesis> hypotheses() {
    return hypotheses;
  }

  /** The cheapest hypothesis, unless the lattice is empty. */
  public Optional<Hypothesis> best() {
    return hypotheses.stream().findFirst();
  }

  /** Whether the models ruled out every path, so that the costs are those of the first pass. */
  public boolean keptFirstPass() {
    return keptFirstPass;
  }

  /** Whether the search was pruned to stay within {@link Rescorer.Builder#maxArcs}. */
  public boolean wasPrunedToFit() {
    return prunedToFit;
  }
}
