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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Builds a system a component at a time, and keeps each only if it lowers the errors of held-out
 * speech by more than chance would.
 */
final class Selection {
  /**
   * What one change did on the tuning set.
   *
   * @param saved errors; below zero if it added some
   */
  public record Trial(String what, long saved, boolean kept) {}

  /** A model that may join, with the weight at which the first lists are drawn. */
  record Candidate(String description, ModelArgument model, boolean isLanguageModel) {}

  // In standard deviations of the saved errors. A component must probably help; the whole must
  // surely.
  private static final double COMPONENT_EVIDENCE = 1;
  private static final double SYSTEM_EVIDENCE = 2;

  private static final int SHALLOW = 20;
  private static final int DEEP = 1000;

  private final CrossValidation validation;
  private final PassDescription firstPass;
  private final Optional<ModelArgument> oldModel;
  private final List<String> groups;
  private final int[] firstErrors;
  private final Log log;
  private final List<Trial> trials = new ArrayList<>();
  private final List<Candidate> kept = new ArrayList<>();
  private CrossValidation.Tuned best;

  Selection(
      CrossValidation validation,
      PassDescription firstPass,
      Optional<ModelArgument> oldModel,
      Log log) {
    groups = validation.groups();
    this.validation = validation;
    this.firstPass = firstPass;
    this.oldModel = oldModel;
    this.log = log;
    firstErrors = validation.errors(firstPass, "decoding the first pass");
    best = new CrossValidation.Tuned(firstPass, firstErrors, firstErrors);
  }

  long firstPassErrors() {
    return sum(firstErrors);
  }

  PassDescription weights() {
    return best.weights();
  }

  List<Trial> trials() {
    return List.copyOf(trials);
  }

  /** Tries the acoustic scale, the word penalty and a table's columns. */
  void tryScales() {
    consider("acoustic scale and word penalty", tune(firstPass, "the first pass"));
  }

  void tryAdding(Candidate candidate) {
    tryInPlaceOf(List.of(), candidate);
  }

  /** Tries a candidate in place of those of some others that were kept. */
  void tryInPlaceOf(List<Candidate> rivals, Candidate candidate) {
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
    PassDescription start =
        candidate.isLanguageModel() || kept.size() > replaced.size()
            ? weights().with(models)
            : weights().with(weights().acousticScale(), 0, models, weights().columns());
    if (consider(candidate.description(), tune(start, candidate.description()))) {
      kept.removeAll(replaced);
      kept.add(candidate);
    }
  }

  /** Drops the models that later ones made needless. */
  void tryDropping() {
    for (Candidate candidate : List.copyOf(kept.subList(0, Math.max(0, kept.size() - 1)))) {
      List<ModelArgument> models = new ArrayList<>(weights().models());
      models.remove(indexOf(models, candidate.model()));
      CrossValidation.Tuned without =
          tune(weights().with(models), "the rest without " + candidate.description());
      if (!saves(without.errors(), best.errors(), COMPONENT_EVIDENCE / 2)
          || saves(best.decodedErrors(), without.decodedErrors(), COMPONENT_EVIDENCE)) {
        note(
            "dropping " + candidate.description() + " again",
            best.errors(),
            without.errors(),
            true);
        best = without;
      }
    }
  }

  /**
   * Chooses the depth of the lists, and between the best path and minimum risk. Empty if the result
   * is not surely better than the first pass.
   *
   * @param hasSentenceStage whether the depth matters
   * @param mayGoDeep whether the models are quick enough for long lists
   */
  Optional<PassDescription> finish(boolean hasSentenceStage, boolean mayGoDeep) {
    PassDescription chosen = weights();
    int[] tuned = best.decodedErrors();
    int[] errors = tuned;
    Decision risk = new Decision(Optional.of(true), chosen.decision().posteriorScale());
    Map<String, PassDescription> searches = new LinkedHashMap<>();
    searches.put(
        "minimum Bayes risk", chosen.with(chosen.nbest().orElse(LoadedPass.DEFAULT_NBEST), risk));
    if (hasSentenceStage && mayGoDeep) {
      // Long lists pay mostly through the posteriors that they give.
      searches.put("minimum Bayes risk on lists of " + DEEP, chosen.with(DEEP, risk));
    }
    for (Map.Entry<String, PassDescription> search : searches.entrySet()) {
      int[] found = validation.errors(search.getValue(), "trying " + search.getKey());
      // A search fits nothing to the data, so it needs no evidence beyond the count.
      if (note(search.getKey(), errors, found, sum(found) < sum(errors))) {
        chosen = search.getValue();
        errors = found;
      }
    }
    if (hasSentenceStage && chosen.nbest().orElse(0) < DEEP) {
      PassDescription quick = chosen.with(SHALLOW, chosen.decision());
      int[] found = validation.errors(quick, "trying lists of " + SHALLOW);
      if (note("lists of only " + SHALLOW, errors, found, sum(found) <= sum(errors))) {
        chosen = quick;
        errors = found;
      }
    }
    // These decodes had weights that were fitted to them, so only their differences count.
    int[] last = errors;
    int[] expected =
        IntStream.range(0, last.length).map(i -> best.errors()[i] + last[i] - tuned[i]).toArray();
    return saves(firstErrors, expected, SYSTEM_EVIDENCE) && sum(last) < sum(firstErrors)
        ? Optional.of(chosen)
        : Optional.empty();
  }

  private CrossValidation.Tuned tune(PassDescription start, String what) {
    return validation.tune(
        start, oldModel.map(old -> indexOf(start.models(), old)).orElse(-1), "tuning " + what);
  }

  private boolean consider(String what, CrossValidation.Tuned tuned) {
    boolean helps =
        note(
            what,
            best.errors(),
            tuned.errors(),
            saves(best.errors(), tuned.errors(), COMPONENT_EVIDENCE)
                && sum(tuned.decodedErrors()) < sum(best.decodedErrors()));
    best = helps ? tuned : best;
    return helps;
  }

  private boolean note(String what, int[] before, int[] after, boolean keep) {
    long saved = sum(before) - sum(after);
    trials.add(new Trial(what, saved, keep));
    log.note(
        what
            + ": "
            + Decimals.grouped(Math.abs(saved))
            + (saved < 0 ? " more" : " fewer")
            + (Math.abs(saved) == 1 ? " error; " : " errors; ")
            + (keep ? "kept" : "left out"));
    return keep;
  }

  private boolean saves(int[] before, int[] after, double deviations) {
    return ErrorGain.of(before, after, groups).exceeds(deviations);
  }

  private static long sum(int[] errors) {
    return Arrays.stream(errors).asLongStream().sum();
  }

  private static int indexOf(List<ModelArgument> models, ModelArgument model) {
    return models.stream().map(ModelArgument::name).toList().indexOf(model.name());
  }
}
