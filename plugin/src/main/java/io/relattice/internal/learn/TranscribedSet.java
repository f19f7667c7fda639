package io.relattice.internal.learn;

import io.relattice.internal.log.Log;
import io.relattice.internal.log.Tally;
import io.relattice.internal.parallel.Source;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.references.ErrorCounter;
import io.relattice.internal.references.References;
import io.relattice.internal.rescore.LatticeRun;
import io.relattice.internal.rescore.RunSummary;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.internal.segments.Segmenter;
import io.relattice.internal.words.Normalization;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.List;

/** Recordings in memory, each of which has a reference. */
final class TranscribedSet {
  private final List<Recording> recordings;
  private final References references;

  private TranscribedSet(List<Recording> recordings, References references) {
    this.recordings = recordings;
    this.references = references;
  }

  /** Reads all that have a reference, and keeps the first of them that fit into the budget. */
  static TranscribedSet read(
      LearningData.Speech speech, SecondPass firstPass, LearningSettings settings, Log log) {
    long mostArcs = Plan.mostArcs(settings.seconds());
    List<Recording> recordings = new ArrayList<>();
    Tally leftOut = new Tally();
    long[] arcs = {0};
    new LatticeRun(firstPass, new RunSummary(firstPass, settings.strict()), settings.threads(), log)
        .reading("reading lattices", speech.recordings())
        .overTranscribed(
            speech.references().whole(speech.recordings()),
            (whole, rescoring) -> whole.segment(),
            whole -> {
              arcs[0] += whole.utterance().lattice().arcCount();
              if (arcs[0] <= mostArcs || recordings.isEmpty()) {
                recordings.add(whole.recording());
              } else {
                leftOut.add(whole.recording().id());
              }
            });
    leftOut.warn(log, "lattice", "beyond what --time allows, left out");
    speech.references().reportPartners(log);
    return new TranscribedSet(recordings, speech.references());
  }

  References references() {
    return references;
  }

  /** The same recordings with references under another normalization, in ids of {@code words}. */
  TranscribedSet under(Normalization normalization, Vocabulary words) {
    return new TranscribedSet(recordings, references.under(normalization, words));
  }

  /** Cuts the recordings. Call it once, on a set that {@link #under} made. */
  List<Example> samples(Segmenter segmenter, SecondPass firstPass) {
    ErrorCounter counter = references.counter();
    return references.segments(Source.of(recordings), segmenter).toList().stream()
        .map(
            sample ->
                new Example(
                    sample,
                    counter.referenceWords().words(counter.reading(sample)),
                    counter
                        .errors(sample, firstPass.on(sample.utterance()).chosenWordIds())
                        .errors()))
        .toList();
  }
}
