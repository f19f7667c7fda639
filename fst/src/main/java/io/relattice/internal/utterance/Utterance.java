package io.relattice.internal.utterance;

import io.relattice.lattice.Lattice;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * What the second pass works on: the lattice of a segment, or of a whole recording.
 *
 * @param acousticScale the scale that the lattice's own file implies, if any
 * @param shard the index of the file, pipe or stream that it came from
 * @param list the n-best list that the lattice was made from, if it was
 * @param frameSeconds the length of a frame of its alignments
 */
public record Utterance(
    String id,
    Lattice lattice,
    OptionalDouble acousticScale,
    int shard,
    @Nullable NbestList list,
    double frameSeconds) {
  public static final double DEFAULT_FRAME_SECONDS = 0.01;

  public Utterance(String id, Lattice lattice) {
    this(id, lattice, OptionalDouble.empty(), 0, null, DEFAULT_FRAME_SECONDS);
  }

  /** The length of a frame that the user gave, or if that is NaN its own. */
  public double frameSecondsUnless(double given) {
    return Double.isNaN(given) ? frameSeconds : given;
  }

  /** The scales that apply if the user gives none. */
  public CostScales ownScales() {
    return new CostScales(acousticScale.orElse(CostScales.DEFAULT_ACOUSTIC_SCALE), 0);
  }

  public Utterance withLattice(Lattice other) {
    return new Utterance(id, other, acousticScale, shard, null, frameSeconds);
  }
}
