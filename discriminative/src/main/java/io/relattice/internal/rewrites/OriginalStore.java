package io.relattice.internal.rewrites;

import io.relattice.internal.parallel.Source;
import io.relattice.internal.references.Transcribed;
import io.relattice.internal.trainingdata.BlockBuilder;
import io.relattice.internal.trainingdata.BlockStore;
import io.relattice.internal.trainingdata.LatticeBlock;
import io.relattice.internal.trainingdata.NgramTokens;
import io.relattice.internal.trainingdata.Preparation;
import io.relattice.internal.utterance.CostScales;
import io.relattice.lattice.Lattice;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Lattices as the recognizer gave them, kept until the rules are counted. */
public final class OriginalStore {
  // Rewriting makes a block tens of times as large.
  private static final int PART_ARCS = 1 << 12;

  /** One utterance whose lattice has a path. */
  public record Original(Hypotheses hypotheses, LatticeBlock lattice) {
    /** Thread-safe. */
    public static Original of(
        Transcribed sample,
        int[] reference,
        Lattice lattice,
        CostScales scales,
        NgramTokens tokens) {
      return new Original(
          Hypotheses.of(sample, reference, lattice, scales),
          Preparation.block(lattice, scales, tokens));
    }
  }

  /** A block's lattices, and the utterance of each. */
  public record Originals(LatticeBlock lattices, List<Hypotheses> utterances)
      implements Serializable {}

  private final BlockStore lattices;
  private final List<Hypotheses> utterances = new ArrayList<>();
  private final BlockBuilder pending = new BlockBuilder();
  private int pendingArcs;

  public OriginalStore(BlockStore lattices) {
    this.lattices = lattices;
  }

  public int size() {
    return utterances.size();
  }

  public void add(Original original) {
    addAll(new Originals(original.lattice, List.of(original.hypotheses)));
  }

  public void addAll(Originals originals) {
    utterances.addAll(originals.utterances);
    pending.add(originals.lattices);
    pendingArcs += originals.lattices.arcCount();
    if (pendingArcs >= PART_ARCS) {
      flush();
    }
  }

  /** Each part is small enough to be rewritten at once. */
  public Source<Originals> parts() {
    flush();
    Iterator<Supplier<LatticeBlock>> blocks = lattices.blocks().iterator();
    int[] taken = {0};
    return () -> {
      if (!blocks.hasNext()) {
        return null;
      }
      LatticeBlock block = blocks.next().get();
      int from = taken[0];
      taken[0] += block.latticeCount();
      return new Originals(block, List.copyOf(utterances.subList(from, taken[0])));
    };
  }

  /** All parts at once, on the heap. */
  public List<Originals> fetchAll() {
    Source<Originals> parts = parts();
    return Stream.generate(parts::next).takeWhile(Objects::nonNull).toList();
  }

  private void flush() {
    if (!pending.isEmpty()) {
      lattices.add(pending.build());
      pendingArcs = 0;
    }
  }
}
