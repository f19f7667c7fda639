package io.relattice.internal.references;

import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.Segment;
import io.relattice.internal.recording.SourceSegment;
import io.relattice.internal.search.BestPath;
import io.relattice.internal.search.LatticePath;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.Utterance;
import io.relattice.lattice.Lattice;
import java.util.Arrays;
import java.util.List;

/** The words that {@code decode} prints without a model. */
public final class BestWords {
  private BestWords() {}

  /** It builds no lattice where there is no choice. */
  public static int[] of(Recording recording) {
    List<SourceSegment> segments = recording.segments();
    if (segments.size() == 1 && isCertain(segments.get(0))) {
      return segments.get(0).firstWordIds();
    } else if (recording.isLattice() || !segments.stream().allMatch(BestWords::isCertain)) {
      return of(recording.utterance());
    }
    return segments.stream()
        .flatMapToInt(segment -> Arrays.stream(segment.firstWordIds()))
        .toArray();
  }

  /** What the recognizer gave for a segment, with any loops. */
  public static int[] heard(Segment segment) {
    return segment.heardWordIds() != null
        ? segment.heardWordIds()
        : segment.recording().isLattice() && !segment.isAltered()
            ? of(segment.utterance())
            : segment.recording().heardWordIds();
  }

  public static int[] of(Utterance utterance) {
    return of(utterance.lattice(), utterance.ownScales());
  }

  /** None if the lattice is empty. */
  public static int[] of(Lattice lattice, CostScales scales) {
    return BestPath.of(lattice, scales).map(LatticePath::wordIds).orElse(new int[0]);
  }

  private static boolean isCertain(SourceSegment segment) {
    return segment.isLone()
        && segment.hypotheses().columns().isEmpty()
        && Double.isFinite(segment.hypotheses().rows().get(0).graphCost());
  }
}
