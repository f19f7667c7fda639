package io.relattice.internal.trainingdata;

import io.relattice.internal.align.ErrorCounts;
import io.relattice.internal.references.BestWords;
import io.relattice.internal.references.ErrorCounter;
import io.relattice.internal.references.Transcribed;
import io.relattice.internal.search.LatticePath;
import io.relattice.internal.search.NBest;
import io.relattice.internal.search.Oracle;
import io.relattice.internal.search.PathUnion;
import io.relattice.internal.transform.Determinize;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.Utterance;
import io.relattice.lattice.Lattice;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;

/**
 * Turns a lattice and its reference into a training example. Thread-safe.
 *
 * @param nbest trains on that many best word sequences in place of the lattice
 * @param forCrf whether a word sequence must have only one path, and arcs their errors; the
 *     perceptron needs neither
 */
public record Preparation(
    NgramTokens tokens, ErrorCounter counter, OptionalInt nbest, boolean forCrf) {
  /**
   * An utterance as a block of one lattice, or of none if its lattice is empty.
   *
   * @param wasPruned whether paths were dropped to determinize it
   * @param lacksErrors whether it was too large to count errors on its arcs
   * @param signedGap for {@link CostGaps}
   */
  public record Example(
      LatticeBlock block,
      Baseline baseline,
      boolean wasPruned,
      boolean lacksErrors,
      float signedGap) {}

  /** Prepares a {@linkplain ErrorCounter#normalized normalized} segment. */
  public Example example(Transcribed sample, CostScales scales) {
    Utterance utterance = sample.utterance();
    int[] reference = counter.reading(sample);
    ErrorCounts before = counter.errors(reference, BestWords.of(utterance.lattice(), scales));
    if (utterance.lattice().isEmpty()) {
      return new Example(
          new BlockBuilder().build(), new Baseline(before, reference.length), false, false, 0);
    }
    Determinize.Result candidates = candidates(utterance.lattice(), scales);
    Lattice paths = candidates.lattice();
    Oracle.Result oracle =
        Oracle.find(paths, scales, reference, counter.referenceIds()).orElseThrow();
    int[] marks = arcErrors(paths, reference);
    for (int arc : oracle.path().arcIndexes()) {
      marks[arc] |= LatticeBlock.ON_ORACLE_PATH;
    }
    marks[paths.arcCount() + oracle.path().finalState()] |= LatticeBlock.ON_ORACLE_PATH;
    return new Example(
        new BlockBuilder().add(paths, scales, tokens, marks, noMarks(paths)).build(),
        new Baseline(before, oracle.errors()),
        candidates.wasPruned(),
        forCrf && !ArcErrors.fits(paths, reference),
        signedGap(NBest.of(paths, scales, 2), reference));
  }

  private float signedGap(List<LatticePath> best, int[] reference) {
    return best.size() < 2
        ? 0
        : CostGaps.signed(
            best.get(1).cost() - best.get(0).cost(),
            counter.errors(reference, best.get(0).wordIds()).errors(),
            counter.errors(reference, best.get(1).wordIds()).errors());
  }

  /** The errors of each arc and then of ending at each state, if they are needed and fit. */
  private int[] arcErrors(Lattice lattice, int[] reference) {
    if (!forCrf || !ArcErrors.fits(lattice, reference)) {
      return noMarks(lattice);
    }
    int[] errors = ArcErrors.of(lattice, reference, counter.referenceIds());
    Arrays.setAll(errors, i -> Math.min(errors[i], LatticeBlock.MOST_ERRORS));
    return errors;
  }

  /** The lattice, or the tree of its best word sequences if training is on those. */
  public Lattice cutToNbest(Lattice lattice, CostScales scales) {
    if (nbest.isEmpty()) {
      return lattice;
    }
    List<LatticePath> best = NBest.of(lattice, scales, nbest.getAsInt());
    return PathUnion.of(lattice, best, new double[best.size()]);
  }

  private Determinize.Result candidates(Lattice lattice, CostScales scales) {
    return forCrf && nbest.isEmpty()
        ? Determinize.of(lattice, scales, Determinize.DEFAULT_MAX_WORK)
        : new Determinize.Result(cutToNbest(lattice, scales), false);
  }

  /** A block of a lattice that has a path, without marks. */
  public static LatticeBlock block(Lattice lattice, CostScales scales, NgramTokens tokens) {
    int[] none = noMarks(lattice);
    return new BlockBuilder().add(lattice, scales, tokens, none, none).build();
  }

  public static int[] noMarks(Lattice lattice) {
    return new int[lattice.arcCount() + lattice.stateCount()];
  }
}
