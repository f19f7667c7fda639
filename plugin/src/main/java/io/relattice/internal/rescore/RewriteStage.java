package io.relattice.internal.rescore;

import io.relattice.internal.corrections.CorrectionModel;
import io.relattice.internal.names.NameModel;
import io.relattice.internal.rules.Rewrites;
import io.relattice.internal.rules.Rewritten;
import io.relattice.internal.rules.RuleSet;
import io.relattice.internal.utterance.CostScales;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;

/**
 * The first stage of a second pass: each model that has rewrites adds its side paths, in the order
 * of the models. All models then score the rewritten words. Not thread-safe.
 */
public final class RewriteStage {

  private record Step(
      int modelIndex, double weight, RuleSet rules, boolean isOfNames, Rewritten rewritten) {}

  private final int modelCount;
  private final List<Step> steps = new ArrayList<>();
  private final List<Function<int[], Rewritten.Derivation>> derivations = new ArrayList<>();
  private final Map<IntList, Origin> origins = new HashMap<>();
  private Lattice lattice;
  private double posteriorScale = 1;

  /** Names come first, as they are matched against the recognizer's own words. */
  RewriteStage(
      List<WeightedModel> models,
      Lattice original,
      CostScales scales,
      Function<NameModel, Optional<NameModel.InRecording>> names) {
    modelCount = models.size();
    lattice = original;
    for (int i = 0; i < modelCount; i++) {
      if (models.get(i).weight() != 0 && models.get(i).model() instanceof NameModel model) {
        int index = i;
        names
            .apply(model)
            .flatMap(own -> own.rewrites(original, scales))
            .ifPresent(matches -> add(index, models.get(index).weight(), matches, true, scales));
      }
    }
    for (int i = 0; i < modelCount; i++) {
      Rewrites rewrites = rewritesOf(models.get(i)).orElse(null);
      if (rewrites != null) {
        add(i, models.get(i).weight(), rewrites, false, scales);
        posteriorScale = rewrites.isLearned() ? rewrites.alpha0() : posteriorScale;
      }
    }
  }

  private void add(
      int modelIndex, double weight, Rewrites rewrites, boolean isOfNames, CostScales scales) {
    Step step =
        new Step(modelIndex, weight, rewrites.rules(), isOfNames, rewrites.apply(lattice, scales));
    steps.add(step);
    lattice = step.rewritten.lattice(weight);
  }

  /** Gives the rules' words their ids now, so that no id depends on which thread comes first. */
  public static void numberNewWords(List<WeightedModel> models, Vocabulary words) {
    models.forEach(model -> rewritesOf(model).ifPresent(own -> own.rules().addTargetsTo(words)));
  }

  /** Those of a model that is switched on. */
  static Optional<Rewrites> rewritesOf(WeightedModel model) {
    return model.weight() != 0 && model.model() instanceof CorrectionModel corrections
        ? corrections.rewrites()
        : Optional.empty();
  }

  boolean isEmpty() {
    return steps.isEmpty();
  }

  Lattice lattice() {
    return lattice;
  }

  /**
   * Side paths are many, so they outvote the right words unless costs have the scale that training
   * found. That is therefore the default.
   */
  Decision calibrate(Decision decision) {
    return posteriorScale == 1
        ? decision
        : new Decision(Optional.empty(), OptionalDouble.of(posteriorScale)).overriddenBy(decision);
  }

  /** Traces a word sequence of {@link #lattice} back to the original. */
  Origin originOf(int[] wordIds) {
    return steps.isEmpty()
        ? Origin.of(wordIds)
        : origins.computeIfAbsent(IntArrayList.wrap(wordIds), unused -> trace(wordIds));
  }

  private Origin trace(int[] wordIds) {
    if (derivations.isEmpty()) {
      steps.forEach(step -> derivations.add(step.rewritten.derivations(step.weight)));
    }
    Origin origin = Origin.of(wordIds);
    double[] costs = new double[modelCount];
    for (int i = steps.size() - 1; i >= 0; i--) {
      Rewritten.Derivation derivation = derivations.get(i).apply(origin.wordIds());
      costs[steps.get(i).modelIndex] = derivation.cost();
      RuleSet rules = steps.get(i).rules;
      boolean isName = steps.get(i).isOfNames;
      List<FiredRule> firings =
          Arrays.stream(derivation.rules())
              .mapToObj(rule -> new FiredRule(rules.rules().get(rule), rules.words(), isName))
              .toList();
      origin =
          origin.after(
              new Origin(
                  derivation.sourceWordIds(),
                  derivation.places(),
                  derivation.starts(),
                  costs,
                  firings));
    }
    return origin;
  }
}
