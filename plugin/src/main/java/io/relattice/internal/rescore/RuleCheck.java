package io.relattice.internal.rescore;

import io.relattice.internal.corrections.CorrectionModel;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.log.Failures;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Tally;
import io.relattice.internal.names.NameModel;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.rules.Rewrites;
import io.relattice.internal.rules.Rule;
import io.relattice.internal.words.Normalization;
import io.relattice.lattice.Vocabulary;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Counts how often rules fire, and names those of a person's list that never can. */
final class RuleCheck {
  private final LoadedPass pass;
  private final Normalization normalization;
  private final Set<Rule> fired = Collections.newSetFromMap(new IdentityHashMap<>());
  private long firings;
  private long names;

  /** {@code normalization} gives the words that rules apply to. */
  RuleCheck(LoadedPass pass, Normalization normalization) {
    this.pass = pass;
    this.normalization = normalization;
  }

  void add(List<FiredRule> more) {
    for (FiredRule rule : more) {
      if (rule.isName()) {
        names++;
      } else {
        fired.add(rule.rule());
        firings++;
      }
    }
  }

  /** A part of the summary line; empty without a list of names. */
  String describeNames() {
    return pass.models().stream().anyMatch(model -> model.model() instanceof NameModel)
        ? "wrote " + Decimals.counted(names, "listed name")
        : "";
  }

  /** Gives the warnings, and returns a part of the summary line; empty without rules. */
  String finish(Log log) {
    Tally idle = new Tally();
    long typed = 0;
    boolean hasRules = false;
    for (WeightedModel model : pass.models()) {
      Rewrites rewrites = RewriteStage.rewritesOf(model).orElse(null);
      if (rewrites != null) {
        hasRules = true;
        typed += check(model, rewrites, idle, log);
      }
    }
    return !hasRules
        ? ""
        : "rules fired "
            + Decimals.counted(firings, "time")
            + (idle.isEmpty()
                ? ""
                : ", and "
                    + Decimals.grouped(idle.count())
                    + " of the "
                    + Decimals.grouped(typed)
                    + " listed never did ("
                    + idle.examples()
                    + ")");
  }

  /** Returns the number of its rules that a person wrote. */
  private long check(WeightedModel model, Rewrites rewrites, Tally idle, Log log) {
    Vocabulary words = rewrites.rules().words();
    Map<String, Tally> byReason = new LinkedHashMap<>();
    Set<IntList> sources = new HashSet<>();
    long typed = 0;
    for (int index = 0; index < rewrites.rules().rules().size(); index++) {
      Rule rule = rewrites.rules().rules().get(index);
      if (!rule.isCounted()) {
        typed++;
        boolean isFirst = sources.add(IntArrayList.wrap(rule.source()));
        if (!fired.contains(rule)) {
          String spelled = Failures.quote(rule.spell(words));
          idle.add(spelled);
          whyNever(rule, words, model.weight() * rewrites.ruleWeight(index), isFirst)
              .ifPresent(
                  reason -> byReason.computeIfAbsent(reason, unused -> new Tally()).add(spelled));
        }
      }
    }
    byReason.forEach(
        (reason, rules) ->
            rules.warn(log, "rule", "of " + model.name() + " can never fire, as " + reason));
    return typed;
  }

  private Optional<String> whyNever(Rule rule, Vocabulary words, double cost, boolean isFirst) {
    List<String> source = words.words(Rule.withoutMarks(rule.source()));
    // Another model, or a boost, may prefer what a dear rule offers.
    boolean isAlone =
        pass.models().size() == 1
            && pass.models().get(0).model() instanceof CorrectionModel own
            && own.ngramCount() == 0;
    if (Arrays.equals(rule.source(), rule.target())) {
      return Optional.of("both sides are the same");
    } else if (source.stream().anyMatch(ReadOptions.DEFAULT_FILLERS::contains)) {
      return Optional.of("fillers such as <sil> are dropped when the input is read");
    } else if (source.stream().anyMatch(word -> normalization.words(word).isEmpty())
        && (source.stream().allMatch(word -> TypedRules.looseWords(word).isEmpty())
            || !normalization.ignored().isEmpty())) {
      return Optional.of("its words are dropped by " + normalization);
    } else if (cost >= 0 && isAlone) {
      return Optional.of(
          "the number at the start of the line is read as a cost; if it is a word, put the weight"
              + " -4 before it");
    }
    return isFirst || !isAlone
        ? Optional.empty()
        : Optional.of("an earlier rule has the same words before the arrow");
  }
}
