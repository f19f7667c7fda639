package io.relattice.internal.learn;

import io.relattice.internal.align.ErrorCounts;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.report.ErrorFacts;
import io.relattice.internal.significance.Bootstrap;
import io.relattice.internal.significance.Comparison;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What to expect of a system on new speech, from the test set.
 *
 * @param margin half of the 95% interval of its error rate, in points; NaN from too few utterances
 */
public record TestResult(Comparison comparison, double margin) {
  private static final int FEWEST_SPEAKERS = 8;

  /** {@code test} are the segments that were compared, in that order. */
  static TestResult of(Comparison comparison, List<Example> test) {
    List<ErrorCounts> segments = comparison.second().byUtterance();
    Map<String, ErrorCounts> speakers = new LinkedHashMap<>();
    for (int i = 0; i < segments.size() && segments.size() == test.size(); i++) {
      speakers.merge(test.get(i).group(), segments.get(i), ErrorCounts::plus);
    }
    // Speakers differ more than their utterances do, so they are what a new sample draws.
    List<ErrorCounts> units =
        speakers.size() >= FEWEST_SPEAKERS ? List.copyOf(speakers.values()) : segments;
    ErrorCounts total = comparison.second().total();
    double rate = total.errorRate() / 100;
    double squares =
        units.stream().mapToDouble(unit -> Math.pow(unit.errors() - rate * unit.words(), 2)).sum();
    int freedom = units.size() - 1;
    // Student's 97.5% point, to within 3% from five degrees of freedom on.
    double quantile = 1.96 + 2.7 / freedom;
    return new TestResult(
        comparison,
        units.size() < Bootstrap.FEWEST_UTTERANCES
            ? Double.NaN
            : 100 * quantile * Math.sqrt(squares * units.size() / freedom) / total.words());
  }

  String describe() {
    ErrorCounts learned = comparison.second().total();
    return "On "
        + Decimals.counted(learned.sentences(), "utterance")
        + " that chose nothing, the error rate goes from "
        + percent(comparison.first().total().errorRate())
        + " to "
        + percent(learned.errorRate())
        + (Double.isNaN(margin)
            ? ""
            : " (95% interval " + percent(low()) + " to " + percent(high()) + ")")
        + ".\n"
        + comparison.describeChange()
        + ".\n";
  }

  Map<String, Object> facts() {
    Map<String, Object> facts = ErrorFacts.of(comparison.second().total());
    facts.put("wer_low", ErrorFacts.rounded(low()));
    facts.put("wer_high", ErrorFacts.rounded(high()));
    ErrorFacts.addChange(comparison, facts);
    facts.put("before", ErrorFacts.of(comparison.first().total()));
    return facts;
  }

  private double low() {
    return Math.max(0, comparison.second().total().errorRate() - margin);
  }

  private double high() {
    return comparison.second().total().errorRate() + margin;
  }

  private static String percent(double rate) {
    return Decimals.fixed(rate, 2) + "%";
  }
}
