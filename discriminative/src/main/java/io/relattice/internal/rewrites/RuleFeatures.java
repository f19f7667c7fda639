package io.relattice.internal.rewrites;

import io.relattice.internal.corrections.NgramWeights;
import io.relattice.internal.rules.ArcFeatures;
import io.relattice.internal.rules.PathFeature;
import io.relattice.internal.rules.Rewrites;
import io.relattice.internal.rules.Rule;
import io.relattice.internal.rules.RuleSet;
import io.relattice.lattice.Vocabulary;
import java.util.Arrays;

/**
 * Counted rules as trainers see them. A rule starts out at the cost of its probability, and
 * training adds weights for: the {@link PathFeature}; traits that all rules have, such as that
 * cost; the rule itself; and its edit, which it shares with the same change in other contexts.
 * Thread-safe.
 */
public final class RuleFeatures {
  private static final int TRAITS = 7;

  /** The last so many traits are made of a rule's counts. */
  public static final int COUNTED_TRAITS = 4;

  /** The features that many arcs have come first, and need no strong prior. */
  public static final int SHARED_COUNT = PathFeature.COUNT + TRAITS;

  /** The rules for one fold, with the features of each as a row. */
  record Fold(Rewrites rewrites, ArcFeatures byRule) {
    /** Adds a row of a lattice that these rules rewrote to a table of training features. */
    void translate(ArcFeatures from, int row, ArcFeatures to) {
      for (int cell = from.firstCell(row); cell < from.firstCell(row + 1); cell++) {
        int feature = from.feature(cell);
        if (feature < PathFeature.COUNT) {
          to.add(feature, from.value(cell));
        } else {
          to.addRow(byRule, feature - PathFeature.COUNT + 1);
        }
      }
    }
  }

  private final RuleCounts counts;
  private final double costPerNat;
  private final int[] edits;
  private final int featureCount;
  private final Fold[] folds;

  /** Adds the rules' new words to {@code latticeWords}. */
  public RuleFeatures(RuleCounts counts, Vocabulary latticeWords) {
    this.counts = counts;
    costPerNat = counts.scale().costPerNat();
    edits = Rule.numberEdits(counts.candidates());
    featureCount = SHARED_COUNT + edits.length + Arrays.stream(edits).max().orElse(-1) + 1;
    Vocabulary words = counts.newVocabulary();
    folds = new Fold[RuleCounter.FOLDS + 1];
    for (int fold = RuleCounts.NO_FOLD; fold < RuleCounter.FOLDS; fold++) {
      folds[fold + 1] = describe(counts.without(fold, words));
      folds[fold + 1].rewrites.rules().addTargetsTo(latticeWords);
    }
  }

  public RuleCounts counts() {
    return counts;
  }

  public double costPerNat() {
    return costPerNat;
  }

  public int featureCount() {
    return featureCount;
  }

  public int ruleCount() {
    return folds[0].rewrites.rules().rules().size();
  }

  /** The rules of all folds, with what was learned. */
  public Rewrites trained(NgramWeights learned) {
    Fold all = folds[0];
    double[] arcWeights = learned.arcWeights();
    double[] weights = Arrays.copyOf(arcWeights, PathFeature.COUNT + ruleCount());
    for (int rule = 0; rule < ruleCount(); rule++) {
      weights[PathFeature.COUNT + rule] =
          learned.alpha0() * costPerNat * all.rewrites.ruleWeight(rule)
              + all.byRule.dot(rule + 1, arcWeights);
    }
    return new Rewrites(
        all.rewrites.rules(), weights, learned.alpha0(), counts.scale(), counts.beam());
  }

  Fold all() {
    return folds[0];
  }

  /** The rules that have not seen the utterance. */
  Fold forUtterance(String id) {
    return folds[counts.foldOf(id) + 1];
  }

  private Fold describe(RuleCounts.Selection selection) {
    RuleSet rules = selection.rules();
    double[] weights = new double[PathFeature.COUNT + rules.rules().size()];
    ArcFeatures table = new ArcFeatures();
    for (int index = 0; index < rules.rules().size(); index++) {
      Rule rule = rules.rules().get(index);
      weights[PathFeature.COUNT + index] = rules.cost(index);
      int context = rule.leftContext() + rule.rightContext();
      double[] traits = {
        1,
        context == 0 ? 1 : 0,
        context > 1 ? 1 : 0,
        rules.cost(index) / 4,
        1.0 / selection.utterances()[index],
        1 / (1 + rule.sourceCount()),
        rule.probability(),
      };
      for (int trait = 0; trait < TRAITS; trait++) {
        table.add(PathFeature.COUNT + trait, traits[trait]);
      }
      int candidate = selection.candidates()[index];
      table.add(SHARED_COUNT + candidate, 1);
      table.add(SHARED_COUNT + edits.length + edits[candidate], 1);
      table.endRow();
    }
    return new Fold(
        new Rewrites(rules, weights, 1 / costPerNat, counts.scale(), counts.beam()), table);
  }
}
