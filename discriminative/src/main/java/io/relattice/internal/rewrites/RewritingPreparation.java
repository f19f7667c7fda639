package io.relattice.internal.rewrites;

import io.relattice.internal.references.Reference;
import io.relattice.internal.rewrites.OriginalStore.Originals;
import io.relattice.internal.rules.ArcFeatures;
import io.relattice.internal.rules.Rewritten;
import io.relattice.internal.search.ExactWords;
import io.relattice.internal.search.MapArcs;
import io.relattice.internal.search.Oracle;
import io.relattice.internal.search.Prune;
import io.relattice.internal.trainingdata.ArcErrors;
import io.relattice.internal.trainingdata.BlockBuilder;
import io.relattice.internal.trainingdata.HeldOutSet;
import io.relattice.internal.trainingdata.LatticeBlock;
import io.relattice.internal.trainingdata.LogZeros;
import io.relattice.internal.trainingdata.Preparation;
import io.relattice.internal.utterance.CostScales;
import io.relattice.lattice.Lattice;
import java.util.function.BiFunction;

/**
 * Rewrites original lattices with the rules that have not seen them, and makes blocks of the
 * results. Thread-safe.
 *
 * @param models applies the models that training builds on to an utterance's rewritten lattice
 */
public record RewritingPreparation(
    RuleFeatures rules, Preparation preparation, BiFunction<Reference, Lattice, Lattice> models) {
  // An original's arcs have their scaled sums as graph costs.
  private static final CostScales SCALES = new CostScales(0, 0);

  /** A block in which each lattice is followed by its oracle lattice. */
  public LatticeBlock forTraining(Originals originals) {
    BlockBuilder builder = new BlockBuilder().withOracleLattices();
    for (int i = 0; i < originals.utterances().size(); i++) {
      Hypotheses utterance = originals.utterances().get(i);
      Lattice original = originals.lattices().toLattice(i, preparation.tokens());
      double limit = LogZeros.limit(utterance.reference().length, rules.costPerNat());
      Candidates candidates =
          new Candidates(
              utterance.source(),
              preparation.cutToNbest(Prune.toBeam(original, SCALES, limit), SCALES),
              rules.forUtterance(utterance.id()),
              builder);
      Lattice all = candidates.lattice;
      if (ArcErrors.fits(all, utterance.reference())) {
        all = ArcErrors.split(all, utterance.reference(), preparation.counter().referenceIds());
        candidates.append(all);
        candidates.append(MapArcs.of(all, arc -> arc.dropUnless(arc.acousticCost == 0)));
      } else {
        candidates.append(all);
        candidates.append(
            ExactWords.allPaths(all, oracleOf(all, utterance).path().wordIds(), SCALES));
      }
    }
    return builder.build();
  }

  /** A block to decode, and the errors of its oracle paths. */
  public HeldOutSet.RewrittenPart forHeldOut(Originals originals) {
    BlockBuilder builder = new BlockBuilder();
    long rightWords = 0;
    for (int i = 0; i < originals.utterances().size(); i++) {
      Hypotheses utterance = originals.utterances().get(i);
      Lattice original = originals.lattices().toLattice(i, preparation.tokens());
      Candidates candidates = new Candidates(utterance.source(), original, rules.all(), builder);
      rightWords += utterance.reference().length - oracleOf(candidates.lattice, utterance).errors();
      candidates.append(candidates.lattice);
    }
    return new HeldOutSet.RewrittenPart(builder.build(), rightWords);
  }

  private Oracle.Result oracleOf(Lattice lattice, Hypotheses utterance) {
    return Oracle.find(lattice, SCALES, utterance.reference(), preparation.counter().referenceIds())
        .orElseThrow();
  }

  /** One utterance's rewritten lattice, on its way into a block. */
  private final class Candidates {
    private final Lattice lattice;
    private final ArcFeatures features;
    private final RuleFeatures.Fold fold;
    private final BlockBuilder builder;
    private final int[] rowsInBlock;

    Candidates(Reference source, Lattice original, RuleFeatures.Fold fold, BlockBuilder builder) {
      Rewritten rewritten = fold.rewrites().apply(original, SCALES);
      lattice = models.apply(source, rewritten.tagged(1));
      features = rewritten.features();
      this.fold = fold;
      this.builder = builder;
      rowsInBlock = new int[features.rowCount()];
    }

    /**
     * Adds a lattice whose alignments are rows of features, and whose acoustic costs are errors.
     */
    void append(Lattice paths) {
      int[] errors = Preparation.noMarks(paths);
      int[] rows = new int[errors.length];
      for (int entry = 0; entry < rows.length; entry++) {
        errors[entry] = Math.min(LatticeBlock.MOST_ERRORS, (int) paths.acousticCost(entry));
        if (paths.alignmentLength(entry) > 0) {
          int tag = paths.alignment(entry)[0];
          if (rowsInBlock[tag] == 0) {
            fold.translate(features, tag, builder.arcFeatures());
            rowsInBlock[tag] = builder.arcFeatures().endRow();
          }
          rows[entry] = rowsInBlock[tag];
        }
      }
      builder.add(paths, SCALES, preparation.tokens(), errors, rows);
    }
  }
}
