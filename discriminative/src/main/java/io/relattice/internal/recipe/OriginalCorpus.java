package io.relattice.internal.recipe;

import io.relattice.internal.log.Log;
import io.relattice.internal.log.Progress;
import io.relattice.internal.parallel.OrderedPipeline;
import io.relattice.internal.parallel.Source;
import io.relattice.internal.rewrites.Hypotheses;
import io.relattice.internal.rewrites.OriginalStore;
import io.relattice.internal.rewrites.OriginalStore.Original;
import io.relattice.internal.rewrites.OriginalStore.Originals;
import io.relattice.internal.rewrites.RewritingPreparation;
import io.relattice.internal.trainingdata.BlockCache;
import io.relattice.internal.trainingdata.BlockStore;
import io.relattice.internal.trainingdata.HeldOutSet;
import io.relattice.internal.trainingdata.LatticeBlock;
import io.relattice.internal.trainingdata.NgramTokens;
import io.relattice.lattice.Lattice;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Collects what rewrites are trained from, beside a {@link LocalCorpus}: the lattices before any
 * model scored them, and their best word sequences.
 */
public final class OriginalCorpus {
  /** All that was collected, but for the lattices to train on. */
  public record Collected(List<Hypotheses> lists, BitSet splitOff, List<Originals> heldOut)
      implements Serializable {}

  private static final int SAMPLED = 1000;

  private final BlockCache cache;
  private final OriginalStore training;
  private final OriginalStore heldOut;
  // Those of the training input, in its order.
  private final List<Hypotheses> lists = new ArrayList<>();
  private final BitSet splitOff = new BitSet();

  OriginalCorpus(BlockCache cache) {
    this.cache = cache;
    training = new OriginalStore(cache.newStore());
    heldOut = new OriginalStore(cache.newStore());
  }

  public OriginalStore training() {
    return training;
  }

  public OriginalStore heldOut() {
    return heldOut;
  }

  /** Rewrites the training lattices that are on this machine, and those split off if asked to. */
  public TrainingSet rewritten(
      RewritingPreparation preparation, boolean withSplitOff, int threads, Log log) {
    BlockStore store = cache.newStore();
    Progress progress =
        new Progress(
            log,
            withSplitOff ? "rewriting all lattices" : "rewriting lattices",
            lists(withSplitOff).size());
    for (OriginalStore originals : withSplitOff ? List.of(training, heldOut) : List.of(training)) {
      OrderedPipeline.run(
          originals.parts(),
          threads,
          () -> preparation::forTraining,
          (LatticeBlock block) -> {
            store.add(block);
            progress.advance(block.latticeCount() / 2);
          });
    }
    return new LocalTrainingSet(List.of(store), cache, threads);
  }

  /** The held-out set with rewritten lattices. */
  public HeldOutSet rewritten(
      HeldOutSet plain, RewritingPreparation preparation, int threads, Log log) {
    HeldOutSet rewritten = plain.withoutLattices(cache.newStore());
    Progress progress = new Progress(log, "rewriting held-out lattices", heldOut.size());
    OrderedPipeline.run(
        heldOut.parts(),
        threads,
        () -> preparation::forHeldOut,
        (HeldOutSet.RewrittenPart part) -> {
          rewritten.add(part);
          progress.advance(part.lattices().latticeCount());
        });
    return rewritten;
  }

  /** Some lattices, evenly spread. Those held out are at hand on a cluster too. */
  public List<Lattice> sample(NgramTokens tokens) {
    OriginalStore store = heldOut.size() > 0 ? heldOut : training;
    int stride = 1 + store.size() / SAMPLED;
    List<Lattice> sample = new ArrayList<>();
    Source<Originals> parts = store.parts();
    int seen = 0;
    for (Originals part = parts.next(); part != null; part = parts.next()) {
      for (int lattice = 0; lattice < part.utterances().size(); lattice++) {
        if (seen++ % stride == 0) {
          sample.add(part.lattices().toLattice(lattice, tokens));
        }
      }
    }
    return sample;
  }

  /** What rules are counted in. */
  public List<Hypotheses> lists(boolean withSplitOff) {
    return IntStream.range(0, lists.size())
        .filter(i -> withSplitOff || !splitOff.get(i))
        .mapToObj(lists::get)
        .toList();
  }

  void add(Original original, boolean isSplitOff) {
    splitOff.set(lists.size(), isSplitOff);
    lists.add(original.hypotheses());
    (isSplitOff ? heldOut : training).add(original);
  }

  Collected collected() {
    return new Collected(lists, splitOff, heldOut.fetchAll());
  }

  void add(Collected other) {
    other.splitOff.stream().forEach(index -> splitOff.set(lists.size() + index));
    lists.addAll(other.lists);
    other.heldOut.forEach(heldOut::addAll);
  }
}
