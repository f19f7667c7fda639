package io.relattice.internal.learn;

import io.relattice.internal.align.WordChanges;
import io.relattice.internal.habits.HabitCounter;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Tally;
import io.relattice.internal.parallel.Source;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.Segment;
import io.relattice.internal.references.BestWords;
import io.relattice.internal.references.ErrorCounter;
import io.relattice.internal.references.References;
import io.relattice.internal.references.Transcribed;
import io.relattice.internal.rescore.LatticeRun;
import io.relattice.internal.rescore.RunSummary;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.internal.segments.Segmenter;
import io.relattice.internal.segments.Tidying;
import io.relattice.internal.words.Normalization;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;

/** Recordings in memory, each of which has a reference. */
final class TranscribedSet {
  private final List<Transcribed> wholes;
  private final References references;

  private TranscribedSet(List<Transcribed> wholes, References references) {
    this.wholes = wholes;
    this.references = references;
  }

  /** Reads all that have a reference, and keeps the first of them that fit into the budget. */
  static TranscribedSet read(
      LearningData.Speech speech, SecondPass firstPass, LearningSettings settings, Log log) {
    long mostArcs = Plan.mostArcs(settings.seconds());
    List<Transcribed> recordings = new ArrayList<>();
    Tally leftOut = new Tally();
    long[] arcs = {0};
    new LatticeRun(firstPass, new RunSummary(firstPass, settings.strict()), settings.threads(), log)
        .reading("reading lattices", speech.recordings())
        .overTranscribed(
            speech.references().whole(speech.recordings()),
            (whole, rescoring) -> whole,
            whole -> {
              arcs[0] += whole.utterance().lattice().arcCount();
              if (arcs[0] <= mostArcs || recordings.isEmpty()) {
                recordings.add(whole);
              } else {
                leftOut.add(whole.id());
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
    return new TranscribedSet(wholes, references.under(normalization, words));
  }

  /** The recognizers of its recordings; 0 unless several are combined. */
  int voterCount() {
    return inputs().size();
  }

  /** Their names. */
  List<String> inputs() {
    return wholes.get(0).segment().recording().voterInputs();
  }

  /** The recordings as one of the recognizers has them, for {@link #changes} alone. */
  TranscribedSet ofVoter(int voter) {
    List<Transcribed> own = new ArrayList<>();
    for (Transcribed whole : wholes) {
      Recording recording = whole.segment().recording().voters().get(voter).recording();
      if (recording != null) {
        own.add(
            new Transcribed(
                new Segment(recording, 0, 1, whole.utterance(), null, false, false),
                whole.reference()));
      }
    }
    return new TranscribedSet(own, references);
  }

  /** The recordings that the first recognizer has, without the others. */
  TranscribedSet ofFirst() {
    return new TranscribedSet(
        wholes.stream()
            .filter(whole -> whole.segment().recording().voters().get(0).recording() != null)
            .map(
                whole ->
                    new Transcribed(
                        Segment.whole(whole.segment().recording().withVoters(List.of())),
                        whole.reference()))
            .toList(),
        references);
  }

  /** Cuts the recordings. Call it once, on a set that {@link #under} made. */
  List<Example> samples(Function<Recording, List<Segment>> cut, SecondPass firstPass) {
    List<Recording> recordings = wholes.stream().map(whole -> whole.segment().recording()).toList();
    return references.join(Source.of(recordings), cut).toList().stream()
        .map(sample -> example(sample, firstPass))
        .toList();
  }

  Example example(Transcribed sample, SecondPass firstPass) {
    ErrorCounter counter = references.counter();
    int[] reading = counter.reading(sample);
    int[] best = firstPass.on(sample.utterance()).chosenWordIds();
    int[] compared = counter.compared(best);
    // A word that no reference has still needs an id of its own.
    int[] inReferenceIds = counter.referenceIds().map(compared);
    Arrays.setAll(
        inReferenceIds, i -> inReferenceIds[i] < 0 ? -2 - compared[i] : inReferenceIds[i]);
    return new Example(
        sample,
        counter.referenceWords().words(reading),
        reading,
        inReferenceIds,
        counter.errors(sample, best).errors());
  }

  /** What tidying in one way does to each recording that another way leaves with other words. */
  List<WordChanges> changes(Tidying before, Tidying after) {
    List<WordChanges> changes = new ArrayList<>();
    if (wholes.isEmpty()) {
      return changes;
    }
    Vocabulary words = wholes.get(0).segment().recording().words();
    Segmenter first = Segmenter.ANYWHERE.after(before, words);
    Segmenter second = Segmenter.ANYWHERE.after(after, words);
    for (Transcribed whole : wholes) {
      Recording recording = whole.segment().recording();
      List<Segment> segments = recording.isLattice() ? List.of() : second.cut(recording);
      if (segments.stream().anyMatch(Segment::isTidied)
          && !tokensOf(segments).equals(tokensOf(first.cut(recording)))) {
        Vocabulary ids = new Vocabulary();
        changes.add(
            new WordChanges.Before(
                    compared(references.asWritten(whole.reference()), ids),
                    compared(tokensOf(first.cut(recording)), ids))
                .to(compared(tokensOf(segments), ids)));
      }
    }
    return changes;
  }

  private static List<String> tokensOf(List<Segment> segments) {
    return segments.stream()
        .flatMap(
            segment ->
                segment.recording().words().words(BestWords.of(segment.utterance())).stream())
        .toList();
  }

  /** Counts how the references of some of its segments' recordings are written. */
  void countHabits(List<Example> samples, HabitCounter counter) {
    IdentityHashMap<Recording, String> groups = new IdentityHashMap<>();
    samples.forEach(
        sample -> groups.put(sample.transcribed().segment().recording(), sample.group()));
    for (Transcribed whole : wholes) {
      Recording recording = whole.segment().recording();
      String group = groups.get(recording);
      if (group != null) {
        counter.add(
            recording.words().words(BestWords.of(recording)),
            references.asWritten(whole.reference()),
            group);
      }
    }
  }

  private int[] compared(List<String> tokens, Vocabulary ids) {
    return tokens.stream()
        .flatMap(token -> references.counter().compared(token).stream())
        .mapToInt(ids::add)
        .toArray();
  }
}
