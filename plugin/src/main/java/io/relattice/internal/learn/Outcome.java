package io.relattice.internal.learn;

import io.relattice.internal.align.ErrorCounts;
import io.relattice.internal.description.PassDescription;
import io.relattice.internal.numerics.Decimals;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * What learning came to.
 *
 * @param weights with the files of its models, wherever they lie
 * @param components those of its models that were trained here, by their files
 * @param plan the data and the plan, in words
 * @param tuningWords the words that the trials were judged on
 * @param whyUnchanged empty unless the system changes nothing
 */
public record Outcome(
    PassDescription weights,
    Map<String, Component> components,
    String plan,
    List<Selection.Trial> trials,
    long tuningWords,
    Optional<TestResult> test,
    String whyUnchanged) {
  /** What to expect, in a few lines. */
  public String verdict() {
    return (whyUnchanged.isEmpty()
            ? ""
            : "Nothing helps, so this system changes nothing: " + whyUnchanged + ".\n")
        + test.map(TestResult::describe).orElse("");
  }

  /** A line for each trial. */
  public String gains() {
    if (trials.isEmpty()) {
      return "";
    }
    int width = trials.stream().mapToInt(trial -> trial.what().length()).max().orElse(0);
    StringBuilder table =
        new StringBuilder(
            "Each step's change of the error rate on "
                + Decimals.counted(tuningWords, "held-out word")
                + ":\n");
    for (Selection.Trial trial : trials) {
      double change = -ErrorCounts.percent(trial.saved(), Math.max(1, tuningWords));
      String points = Decimals.signed(change, 2);
      table
          .append("  ")
          .append(trial.what())
          .append(" ".repeat(width - trial.what().length() + Math.max(1, 8 - points.length())))
          .append(points)
          .append(trial.kept() && whyUnchanged.isEmpty() ? "  kept\n" : "\n");
    }
    return table.toString();
  }

  public Map<String, Object> facts() {
    Map<String, Object> facts = test.map(TestResult::facts).orElseGet(LinkedHashMap::new);
    facts.put("helps", whyUnchanged.isEmpty());
    facts.put(
        "steps",
        trials.stream()
            .map(
                trial ->
                    new TreeMap<>(
                        Map.of(
                            "step",
                            trial.what(),
                            "errors_saved",
                            trial.saved(),
                            "kept",
                            trial.kept())))
            .toList());
    return facts;
  }
}
