package io.relattice.internal.learn;

import io.relattice.internal.description.ModelArgument;
import io.relattice.internal.description.PassDescription;
import io.relattice.internal.log.Log;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.rescore.Decision;
import io.relattice.internal.rescore.LoadedPass;
import io.relattice.internal.significance.ErrorGain;
import io.relattice.internal.tune.CrossValidation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;

/**
 * Builds a system a component at a time, and keeps each only if it lowers the loss on held-out
 * speech by more than chance would. The loss is the errors, of which a broken word weighs more.
 */
final class Selection {
  /** A model that may join, with the weight at which the first lists are drawn. */
  record Candidate(String description, ModelArgument model, boolean isLanguageModel) {}

  // In standard deviations of the saved loss. A component must probably help. The whole must
  // surely,
  // as it is the best of several tries.
  private static final double COMPONENT_EVIDENCE = 1;
  private static final double SYSTEM_EVIDENCE = 2.5;

  /** What is added to the cost of each rule, in nats. */
  private static final double[] RULE_SURCHARGES = {0.5, 1, 1.5, 2, 3, 4, 6};

  private static final int SHALLOW = 20;
  private static final int DEEP = 1000;

  private final CrossValidation validation;
  private final Optional<ModelArgument> oldModel;
  private final List<String> groups;
  private final long words;
  private final CrossValidation.Tuned first;
  private final Log log;
  private final List<Trial> trials = new ArrayList<>();
  private final List<Candidate> tried = new ArrayList<>();
  private final List<Candidate> kept = new ArrayList<>();
  private CrossValidation.Tuned best;

  /** {@code words} counts those of the references. */
  Selection(
      CrossValidation validation,
      long words,
      PassDescription firstPass,
      Optional<ModelArgument> oldModel,
      Log log) {
    groups = validation.groups();
    this.validation = validation;
    this.words = words;
    this.oldModel = oldModel;
    this.log = log;
    first = validation.asGiven(firstPass, "decoding the first pass");
    best = first;
  }

  PassDescription weights() {
    return best.weights();
  }

  /** Of each segment, with those weights. */
  int[] errors() {
    return best.decoded().errors();
  }

  List<Trial> trials() {
    return List.copyOf(trials);
  }

  /** Tries the acoustic scale, the word penalty and a table's columns. */
  void tryScales() {
    consider("acoustic scale and word penalty", tune(first.weights(), "the first pass"));
  }

  void tryAdding(Candidate candidate) {
    tryInPlaceOf(List.of(), candidate);
  }

  /** Tries a candidate in place of those of some others that were kept. */
  void tryInPlaceOf(List<Candidate> rivals, Candidate candidate) {
    adopt(rivals, candidate, tune(startWith(rivals, candidate), candidate.description()));
  }

  /**
   * The same for corrections with rules, which first get the surcharge that gives the least loss.
   *
   * @param dearer gives the candidate whose rules cost so many nats more
   * @param hasAlternatives false if the recognizer's own scores choose nothing, so that no weight
   *     matters
   */
  void tryRules(List<Candidate> rivals, DoubleFunction<Candidate> dearer, boolean hasAlternatives) {
    Candidate chosen = dearer.apply(0);
    String stage = "trying " + chosen.description();
    CrossValidation.Tuned safest = validation.asGiven(startWith(rivals, chosen), stage);
    CrossValidation.Score least = safest.decoded();
    for (double surcharge : RULE_SURCHARGES) {
      Candidate next = dearer.apply(surcharge);
      CrossValidation.Tuned found = validation.asGiven(startWith(rivals, next), stage);
      log.detail(
          "rules dearer by "
              + surcharge
              + ": "
              + Decimals.counted(found.decoded().totalErrors(), "error")
              + ", "
              + Decimals.counted(found.decoded().broken(), "broken word"));
      if (ErrorGain.bySegment(found.losses(), least.losses()).exceeds(COMPONENT_EVIDENCE / 2)) {
        break;
      } else if (found.decoded().totalLoss() < least.totalLoss()
          || found.decoded().broken() < safest.decoded().broken()) {
        // Where the data cannot tell two apart, the one that breaks less is safer.
        chosen = next;
        safest = found;
      }
      least = found.decoded().totalLoss() < least.totalLoss() ? found.decoded() : least;
    }
    adopt(rivals, chosen, hasAlternatives ? tune(safest.weights(), chosen.description()) : safest);
  }

  /**
   * Tries together the language models that were left out one by one. A model may only help by
   * taking out what two others both count.
   */
  void tryTogether() {
    List<Candidate> others =
        tried.stream()
            .filter(candidate -> candidate.isLanguageModel() && !kept.contains(candidate))
            .toList();
    if (others.size() < 2 || kept.stream().noneMatch(Candidate::isLanguageModel)) {
      return;
    }
    String what = "the language models that were left out, together";
    if (consider(
        what,
        tune(
            weights()
                .with(
                    Stream.concat(
                            weights().models().stream(), others.stream().map(Candidate::model))
                        .toList()),
            what))) {
      kept.addAll(0, others);
    }
  }

  /** Drops the models that later ones made needless. */
  void tryDropping() {
    for (Candidate candidate : List.copyOf(kept.subList(0, Math.max(0, kept.size() - 1)))) {
      List<ModelArgument> models = new ArrayList<>(weights().models());
      models.remove(indexOf(models, candidate.model()));
      CrossValidation.Tuned without =
          tune(weights().with(models), "the rest without " + candidate.description());
      boolean isNeedless =
          !saves(without.losses(), best.losses(), COMPONENT_EVIDENCE / 2)
              && !saves(
                  without.decoded().errors(), best.decoded().errors(), COMPONENT_EVIDENCE / 2);
      if (isNeedless
          || saves(best.decoded().errors(), without.decoded().errors(), COMPONENT_EVIDENCE)) {
        note(
            "doing without the " + candidate.description() + ", which the others make needless",
            without.decoded(),
            true);
        best = without;
      }
    }
  }

  /**
   * Chooses the depth of the lists, and between the best path and minimum risk.
   *
   * @param hasSentenceStage whether the depth matters
   * @param mayGoDeep whether the models are quick enough for long lists
   */
  void trySearches(boolean hasSentenceStage, boolean mayGoDeep) {
    PassDescription tuned = weights();
    Decision risk = new Decision(Optional.of(true), tuned.decision().posteriorScale());
    String byWords = "choosing word by word (minimum Bayes risk)";
    trySearch(byWords, tuned.with(tuned.nbest().orElse(LoadedPass.DEFAULT_NBEST), risk), false);
    if (hasSentenceStage && mayGoDeep) {
      // Long lists pay mostly through the posteriors that they give.
      trySearch(
          byWords + " among " + Decimals.grouped(DEEP) + " hypotheses",
          tuned.with(DEEP, risk),
          false);
    }
    if (hasSentenceStage && weights().nbest().orElse(0) < DEEP) {
      trySearch(
          "scoring only " + SHALLOW + " hypotheses, to be quicker",
          weights().with(SHALLOW, weights().decision()),
          true);
    }
  }

  /** Whether the weights are surely better than the first pass. */
  boolean isSure() {
    return saves(first.losses(), best.losses(), SYSTEM_EVIDENCE)
        && best.decoded().totalErrors() < first.decoded().totalErrors();
  }

  /** A search fits nothing to the data, so it needs no evidence beyond the count. */
  private void trySearch(String what, PassDescription search, boolean winsTies) {
    CrossValidation.Score found = validation.score(search, "trying " + what);
    CrossValidation.Score before = best.decoded();
    if (note(what, found, found.totalLoss() < before.totalLoss() + (winsTies ? 1 : 0))) {
      // These decodes had weights that were fitted to them, so only their differences count.
      int[] expected = best.losses().clone();
      Arrays.setAll(expected, i -> expected[i] + found.losses()[i] - before.losses()[i]);
      best = new CrossValidation.Tuned(search, expected, found);
    }
  }

  private PassDescription startWith(List<Candidate> rivals, Candidate candidate) {
    List<Candidate> replaced = kept.stream().filter(rivals::contains).toList();
    List<ModelArgument> models = new ArrayList<>(weights().models());
    replaced.forEach(rival -> models.remove(indexOf(models, rival.model())));
    ModelArgument added = candidate.model();
    if (candidate.isLanguageModel()
        && oldModel.isPresent()
        && indexOf(models, oldModel.get()) < 0) {
      // The search starts halfway between the two.
      models.add(0, oldModel.get().withWeight(-0.5));
      added = added.withWeight(0.5);
    }
    models.add(added);
    // Corrections were trained without a word penalty.
    return candidate.isLanguageModel() || kept.size() > replaced.size()
        ? weights().with(models)
        : weights().with(weights().acousticScale(), 0, models, weights().columns());
  }

  private void adopt(List<Candidate> rivals, Candidate candidate, CrossValidation.Tuned tuned) {
    tried.add(candidate);
    if (consider(candidate.description(), tuned)) {
      kept.removeAll(rivals);
      kept.add(candidate);
    }
  }

  private CrossValidation.Tuned tune(PassDescription start, String what) {
    return validation.tune(
        start, oldModel.map(old -> indexOf(start.models(), old)).orElse(-1), "tuning " + what);
  }

  private boolean consider(String what, CrossValidation.Tuned tuned) {
    boolean helps =
        note(
            what,
            tuned.decoded(),
            saves(best.losses(), tuned.losses(), COMPONENT_EVIDENCE)
                && tuned.decoded().totalLoss() < best.decoded().totalLoss());
    best = helps ? tuned : best;
    return helps;
  }

  private boolean note(String what, CrossValidation.Score after, boolean keep) {
    log.detail(what + ": " + Decimals.counted(after.broken(), "broken word") + " in all");
    long saved = best.decoded().totalErrors() - after.totalErrors();
    boolean isSafer = keep && saved < 0 && after.broken() < best.decoded().broken();
    trials.add(
        new Trial(isSafer ? what + ", which breaks fewer words" : what, saved, words, keep)
            .noted(log));
    return keep;
  }

  private boolean saves(int[] before, int[] after, double deviations) {
    return ErrorGain.of(before, after, groups).exceeds(deviations);
  }

  private static int indexOf(List<ModelArgument> models, ModelArgument model) {
    return models.stream().map(ModelArgument::name).toList().indexOf(model.name());
  }
}
