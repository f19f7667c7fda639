package io.relattice.internal.learn;

import io.relattice.internal.align.ErrorCounts;
import io.relattice.internal.combine.LearnedVotes;
import io.relattice.internal.description.Additions;
import io.relattice.internal.description.PassDescription;
import io.relattice.internal.habits.SpeechProfile;
import io.relattice.internal.habits.WritingHabits;
import io.relattice.internal.names.NameWeights;
import io.relattice.internal.numerics.Decimals;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What learning came to.
 *
 * @param chosen the models and their weights
 * @param plan the data and the plan, in words
 * @param speech what the training speech looked like, if there was enough of it
 */
public record Outcome(
    Chosen chosen,
    String plan,
    WritingHabits writing,
    Optional<SpeechProfile> speech,
    Optional<LearnedVotes> votes) {
  /**
   * The models that held-out speech chose.
   *
   * @param weights with the files of its models, wherever they lie
   * @param components those of its models that were trained here, by their files
   * @param whyNoModel empty unless no model or weight helps
   */
  record Chosen(
      PassDescription weights,
      Map<String, Component> components,
      List<Trial> trials,
      Optional<TestResult> test,
      String whyNoModel,
      Optional<NameWeights> names) {}

  /** A system that changes nothing, for data that cannot be learned from. */
  static Outcome nothing(PassDescription given, String plan, String why) {
    return new Outcome(
        new Chosen(
            given.withoutSecondPass().with(Additions.NONE),
            Map.of(),
            List.of(),
            Optional.empty(),
            why,
            Optional.empty()),
        plan,
        WritingHabits.NONE,
        Optional.empty(),
        Optional.empty());
  }

  /** The same for several recognizers, whose trials came first. */
  Outcome with(LearnedVotes learned, List<Trial> trials) {
    return new Outcome(
        new Chosen(
            chosen.weights,
            chosen.components,
            Stream.concat(trials.stream(), chosen.trials.stream()).toList(),
            chosen.test,
            chosen.whyNoModel,
            chosen.names),
        plan,
        writing,
        speech,
        Optional.of(learned));
  }

  private boolean changesWords() {
    return chosen.whyNoModel.isEmpty()
        || !chosen.weights.models().isEmpty()
        || !chosen.weights.additions().tidying().isNone()
        || chosen.names.isPresent()
        || votes.flatMap(LearnedVotes::model).isPresent();
  }

  private boolean helps() {
    return changesWords() || !writing.isEmpty();
  }

  /** What to expect, in a few lines. */
  public String verdict() {
    String start =
        !helps()
            ? "Nothing helps, so this system changes nothing: "
            : !chosen.weights.models().isEmpty()
                ? "The n-gram model steers the search with its usual weights, and nothing more"
                    + " helps: "
                : changesWords()
                    ? "No trained model helps beyond that: "
                    : "This system changes no word: ";
    return (chosen.whyNoModel.isEmpty() ? "" : start + chosen.whyNoModel + ".\n")
        + chosen.test.map(test -> test.describe(changesWords())).orElse("")
        + writing.describe()
        + votes.map(Outcome::describe).orElse("");
  }

  private static String describe(LearnedVotes votes) {
    return votes.model().isPresent()
        ? "To decode, give the recognizers in this order: "
            + String.join(" --with ", votes.inputs())
            + ".\n"
        : "The other recognizers did not surely help "
            + votes.inputs().get(0)
            + ", so the system takes their words only for a recording in which that one has"
            + " none.\n";
  }

  /** A line for each trial. */
  public String gains() {
    if (chosen.trials.isEmpty()) {
      return "";
    }
    int width = chosen.trials.stream().mapToInt(trial -> trial.what().length()).max().orElse(0);
    StringBuilder table =
        new StringBuilder(
            "What was tried, and by how many points it changed the error rate on held-out"
                + " speech:\n");
    for (Trial trial : chosen.trials) {
      String points =
          Decimals.signed(-ErrorCounts.percent(trial.saved(), Math.max(1, trial.words())), 2);
      table
          .append("  ")
          .append(trial.what())
          .append(" ".repeat(width - trial.what().length() + Math.max(1, 8 - points.length())))
          .append(points)
          .append(trial.isDetail() ? "\n" : trial.kept() ? "  kept\n" : "  left out\n");
    }
    return table.toString();
  }

  public Map<String, Object> facts() {
    Map<String, Object> facts = chosen.test.map(TestResult::facts).orElseGet(LinkedHashMap::new);
    facts.put("helps", helps());
    facts.put("unit", chosen.weights.normalization().characters() ? "character" : "word");
    facts.put(
        "steps",
        chosen.trials.stream()
            .map(
                trial ->
                    new TreeMap<>(
                        Map.of(
                            "step",
                            trial.what().strip(),
                            "errors_saved",
                            trial.saved(),
                            "kept",
                            trial.kept())))
            .toList());
    return facts;
  }
}
