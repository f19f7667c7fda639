package io.relattice.internal.references;

import static java.util.Objects.requireNonNull;

import io.relattice.error.RelatticeException;
import io.relattice.internal.align.ClosestReadings;
import io.relattice.internal.align.ErrorCounts;
import io.relattice.internal.format.TranscriptFormat;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Progress;
import io.relattice.internal.log.Tally;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One system's hypotheses, joined to the references by utterance id and aligned. */
public final class SystemScore {
  private final Transcripts references;
  private final Transcripts hypotheses;
  private final List<ErrorCounts> byUtterance = new ArrayList<>();
  private final Map<String, ClosestReadings.Pair> readings = new HashMap<>();
  private final Tally missing = new Tally();
  private final Tally unreferenced = new Tally();

  /**
   * Both must share one vocabulary. A missing hypothesis counts as an empty one.
   *
   * @throws RelatticeException if no id matches
   */
  public SystemScore(Transcripts references, Transcripts hypotheses) {
    this(references, hypotheses, Log.SILENT);
  }

  /** The same, with progress. */
  public SystemScore(Transcripts references, Transcripts hypotheses, Log log) {
    Progress progress = new Progress(log, "aligning", references.marked().size());
    this.references = references;
    this.hypotheses = hypotheses;
    references
        .marked()
        .forEach(
            (id, reference) -> {
              if (!hypotheses.byUtterance().containsKey(id)) {
                missing.add(id);
              }
              int[] hypothesis = hypotheses.marked().getOrDefault(id, new int[0]);
              ClosestReadings.Pair pair = closest(id, reference, hypothesis);
              readings.put(id, pair);
              progress.advance(1);
              byUtterance.add(pair.errors(references.format().isOfSclite()));
            });
    hypotheses.byUtterance().keySet().stream()
        .filter(id -> !references.byUtterance().containsKey(id))
        .forEach(unreferenced::add);
    // A ctm has no line for silence.
    boolean silent = hypotheses.format() == TranscriptFormat.CTM && unreferenced.isEmpty();
    if (missing.count() == byUtterance.size() && (byUtterance.isEmpty() || !silent)) {
      throw new RelatticeException(
          "no utterance id matches: "
              + references.name()
              + " has "
              + (missing.isEmpty() ? "none" : missing.examples())
              + "; "
              + hypotheses.name()
              + " has "
              + (unreferenced.isEmpty() ? "none" : unreferenced.examples())
              + hint(references));
    }
  }

  private ClosestReadings.Pair closest(String id, int[] reference, int[] hypothesis) {
    try {
      return ClosestReadings.of(reference, hypothesis, references.words());
    } catch (OutOfMemoryError e) {
      throw new RelatticeException(
          references.name()
              + ", utterance "
              + id
              + ": out of memory while aligning its alternatives; cut it into segments, or set"
              + " RELATTICE_OPTS=-Xmx8g",
          e);
    }
  }

  public String name() {
    return hypotheses.name();
  }

  public Transcripts references() {
    return references;
  }

  /** The reading of an utterance's reference that the system comes closest to. */
  public int[] reference(String utteranceId) {
    return requireNonNull(readings.get(utteranceId)).reference();
  }

  /** Empty if the system has none for the utterance, which must have a reference. */
  public int[] hypothesis(String utteranceId) {
    return requireNonNull(readings.get(utteranceId)).hypothesis();
  }

  /** What may help when no id matches. */
  static String hint(Transcripts references) {
    return switch (references.format()) {
      case STM, CTM ->
          ". Kaldi's utterances are found in recordings with --segments and"
              + " --reco2file-and-channel";
      default -> ". If a file has no ids, --by-line joins by position";
    };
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
