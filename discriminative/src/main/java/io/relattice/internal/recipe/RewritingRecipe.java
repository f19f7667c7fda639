package io.relattice.internal.recipe;

import io.relattice.internal.corrections.NgramWeights;
import io.relattice.internal.crf.FeatureSpace;
import io.relattice.internal.rewrites.RuleFeatures;
import io.relattice.internal.significance.ErrorGain;
import io.relattice.internal.trainingdata.Baseline;
import io.relattice.internal.trainingdata.HeldOutSet;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Follows a recipe with rewrites and without, and lets the held-out lattices decide. */
public final class RewritingRecipe {
  // Rules are a risk on speech unlike that of training, so a gain counts only if, less its standard
  // error, it is this share of the errors.
  private static final double LEAST_GAIN = 0.01;

  private RewritingRecipe() {}

  public static Trained train(
      CorrectionRecipe recipe, TrainingData plain, Rewritable originals, int threads) {
    RuleFeatures rules = originals.countRules(false);
    TrainingSet lattices = originals.training(rules, false);
    HeldOutSet heldOut = originals.heldOut(rules);
    CorrectionRecipe.Choice with =
        recipe.choose(new TrainingData(lattices, spaceOf(rules), heldOut, Optional.empty()));
    lattices.release();
    String verdict = "rewrites kept untested";
    if (!heldOut.isEmpty()) {
      CorrectionRecipe.Choice without = recipe.choose(plain);
      Baseline baseline = plain.heldOut().baseline();
      if (!isClearlyLower(
          heldOut.errorsByUtterance(with.weights(), threads),
          plain.heldOut().errorsByUtterance(without.weights(), threads),
          heldOut.groups())) {
        Trained trained = without.finish(plain);
        return new Trained(
            trained.weights(),
            Optional.empty(),
            trained.judged(),
            without.choices()
                + "; rewrites dropped, as they bring no clear gain ("
                + baseline.percent(with.heldOutErrors())
                + " with them)");
      }
      verdict = "rewrites kept (" + baseline.percent(without.heldOutErrors()) + " without them)";
    }
    Trained.Judged judged =
        new Trained.Judged(heldOut, with.weights(), with.heldOutErrors(), Optional.of(rules));
    NgramWeights weights = with.weights();
    if (plain.everything().isPresent()) {
      rules = originals.countRules(true);
      weights = with.repeat().apply(originals.training(rules, true), spaceOf(rules));
    }
    return new Trained(
        weights, Optional.of(rules.trained(weights)), judged, with.choices() + "; " + verdict);
  }

  private static FeatureSpace spaceOf(RuleFeatures rules) {
    return new FeatureSpace(
        rules.costPerNat(),
        RuleFeatures.SHARED_COUNT,
        rules.featureCount(),
        RuleFeatures.COUNTED_TRAITS);
  }

  private static boolean isClearlyLower(int[] errors, int[] others, List<String> groups) {
    ErrorGain gain = ErrorGain.of(others, errors, groups);
    return gain.saved() - gain.deviation() > LEAST_GAIN * Arrays.stream(others).sum();
  }
}
