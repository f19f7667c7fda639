package io.relattice.internal.learn;

import io.relattice.internal.align.ErrorCounts;
import io.relattice.internal.format.Alternative;
import io.relattice.internal.format.ListLattices;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.Segment;
import io.relattice.internal.references.BestWords;
import io.relattice.internal.references.ErrorCounter;
import io.relattice.internal.references.Reference;
import io.relattice.internal.references.Transcribed;
import io.relattice.internal.references.TranscriptOptions;
import io.relattice.lattice.Vocabulary;
import java.util.List;
import java.util.stream.Stream;

/** Segments to learn from, made in memory. */
final class Examples {
  final Vocabulary words = new Vocabulary();
  final ErrorCounter counter = new ErrorCounter(words, TranscriptOptions.of(words));

  /** From an n-best list, whose hypotheses are in the order of their ranks. */
  Example of(String id, String truth, String... hypotheses) {
    ListLattices lists = new ListLattices(ReadOptions.of(words));
    return of(
        lists.of(
            id,
            Stream.of(hypotheses)
                .map(text -> new Alternative(lists.split(text), Double.NaN))
                .toList()),
        truth);
  }

  /** The same as a lattice. */
  Example asLattice(Example list) {
    return of(Recording.of(list.id(), list.utterance().lattice()), String.join(" ", list.words()));
  }

  private Example of(Recording recording, String truth) {
    List<String> said = List.of(truth.split(" ", -1));
    int[] reference = said.stream().mapToInt(words::add).toArray();
    int[] best = BestWords.of(recording);
    return new Example(
        new Transcribed(
            Segment.whole(recording), new Reference(recording.id(), recording.id(), reference)),
        said,
        reference,
        best,
        ErrorCounts.of(reference, best).errors());
  }
}
