package io.relattice.internal.archive;

import io.relattice.lattice.Lattice;
import java.util.OptionalDouble;

/**
 * A lattice as it was read.
 *
 * @param acousticScale the scale that the lattice's own file implies, if any
 * @param shard the index of its input among {@link LatticeInput#shardNames}
 */
public record Utterance(String id, Lattice lattice, OptionalDouble acousticScale, int shard) {
  public Utterance(String id, Lattice lattice) {
    this(id, lattice, OptionalDouble.empty(), 0);
  }

  public Utterance withLattice(Lattice other) {
    return new Utterance(id, other, acousticScale, shard);
  }

  Utterance inShard(int index) {
    return new Utterance(id, lattice, acousticScale, index);
  }
}
