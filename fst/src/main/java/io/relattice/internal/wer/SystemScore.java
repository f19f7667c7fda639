package io.relattice.internal.wer;

import io.relattice.error.RelatticeException;
import io.relattice.internal.io.Log;
import io.relattice.internal.io.Tally;
import io.relattice.internal.text.Transcripts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** One system's hypotheses, joined to the references by utterance id and aligned. */
public final class SystemScore {
  private final Transcripts references;
  private final Transcripts hypotheses;
  private final List<ErrorCounts> byUtterance = new ArrayList<>();
  private final Tally missing = new Tally();
  private final Tally unreferenced = new Tally();

  /**
   * Both must share one vocabulary. A missing hypothesis counts as an empty one.
   *
   * @throws RelatticeException if no id matches
   */
  public SystemScore(Transcripts references, Transcripts hypotheses) {
    this.references = references;
    this.hypotheses = hypotheses;
    references
        .byUtterance()
        .forEach(
            (id, reference) -> {
              if (!hypotheses.byUtterance().containsKey(id)) {
                missing.add(id);
              }
              byUtterance.add(ErrorCounts.of(reference, hypothesis(id)));
            });
    hypotheses.byUtterance().keySet().stream()
        .filter(id -> !references.byUtterance().containsKey(id))
        .forEach(unreferenced::add);
    if (missing.count() == byUtterance.size()) {
      throw new RelatticeException(
          "no utterance id matches: "
              + references.name()
              + " has "
              + (missing.isEmpty() ? "none" : missing.examples())
              + "; "
              + hypotheses.name()
              + " has "
              + (unreferenced.isEmpty() ? "none" : unreferenced.examples()));
    }
  }

  public String name() {
    return hypotheses.name();
  }

  public Transcripts references() {
    return references;
  }

  /** Empty if the system has none for the utterance. */
  public int[] hypothesis(String utteranceId) {
    return hypotheses.byUtterance().getOrDefault(utteranceId, new int[0]);
  }

  /** In the order of the references. */
  public List<ErrorCounts> byUtterance() {
    return Collections.unmodifiableList(byUtterance);
  }

  public ErrorCounts total() {
    return byUtterance.stream().reduce(ErrorCounts.NONE, ErrorCounts::plus);
  }

  public long missingCount() {
    return missing.count();
  }

  /** Warns of what found no partner. */
  public void report(Log log) {
    missing.warn(
        log,
        "reference",
        "without a hypothesis in " + hypotheses.name() + ", counted as deletions");
    unreferenced.warn(
        log, "utterance", "in " + hypotheses.name() + " without a reference, left out");
  }
}
