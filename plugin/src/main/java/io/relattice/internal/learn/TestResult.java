package io.relattice.internal.learn;

import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.report.ErrorFacts;
import io.relattice.internal.significance.Comparison;
import io.relattice.internal.significance.GroupInterval;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/**
 * What to expect of a system on new speech, from the test set.
 *
 * @param rateMargin half of the 95% interval of its error rate, in points; NaN if it is not known
 * @param changeMargin the same for the change of the error rate
 * @param sample what the test set holds, in words
 * @param characters whether characters were counted, and not words
 */
record TestResult(
    Comparison comparison,
    double rateMargin,
    double changeMargin,
    String sample,
    boolean characters) {
  /** An interval of more points to each side says nothing. */
  private static final double TOO_WIDE = 50;

  /** The errors in a held-out segment, before and after. */
  record Errors(Example sample, long before, long after) {}

  /** {@code tuning} only tells how much speakers differ. */
  static TestResult of(
      Comparison comparison, List<Errors> test, List<Errors> tuning, boolean characters) {
    List<Errors> all = Stream.concat(test.stream(), tuning.stream()).toList();
    long words = comparison.second().total().words();
    return new TestResult(
        comparison,
        margin(all, Errors::after, words),
        margin(all, errors -> errors.after - errors.before, words),
        Example.counted(test.stream().map(Errors::sample).toList()),
        characters);
  }

  private static double margin(List<Errors> all, ToLongFunction<Errors> count, long words) {
    return GroupInterval.margin(
        all.stream()
            .map(
                errors ->
                    new GroupInterval.Count(
                        errors.sample.group(),
                        count.applyAsLong(errors),
                        errors.sample.words().size()))
            .toList(),
        words);
  }

  String describe(boolean changesWords) {
    String rate =
        "On the test set of "
            + sample
            + ", which was kept out of all training and tuning, the "
            + (characters ? "character " : "")
            + "error rate ";
    if (!changesWords) {
      return rate + "is " + percent(comparison.second().total().errorRate()) + ".\n";
    }
    String changes = comparison.wordChanges().describe();
    return rate
        + "goes from "
        + percent(comparison.first().total().errorRate())
        + " to "
        + percent(comparison.second().total().errorRate())
        + ".\n"
        + "There the system "
        + (characters ? changes.replace("word", "character") : changes)
        + ".\n"
        + (Double.isNaN(changeMargin) || changeMargin > TOO_WIDE
            ? ""
            : "On new speech of this kind, expect a change of "
                + Decimals.signed(comparison.change() - changeMargin, 2)
                + " to "
                + Decimals.signed(comparison.change() + changeMargin, 2)
                + " points, and an error rate of "
                + percent(low())
                + " to "
                + percent(high())
                + " (95% intervals).\n")
        + (comparison.change() + changeMargin < 0
            ? ""
            : "The test speech is too little to be sure of a gain, so check some results.\n");
  }

  Map<String, Object> facts() {
    Map<String, Object> facts = ErrorFacts.of(comparison.second().total());
    facts.put("wer_low", ErrorFacts.rounded(low()));
    facts.put("wer_high", ErrorFacts.rounded(high()));
    ErrorFacts.addChange(comparison, facts);
    facts.put("change_low", ErrorFacts.rounded(comparison.change() - changeMargin));
    facts.put("change_high", ErrorFacts.rounded(comparison.change() + changeMargin));
    facts.put("before", ErrorFacts.of(comparison.first().total()));
    return facts;
  }

  private double low() {
    return Math.max(0, comparison.second().total().errorRate() - rateMargin);
  }

  private double high() {
    return comparison.second().total().errorRate() + rateMargin;
  }

  private static String percent(double rate) {
    return Decimals.fixed(rate, 2) + "%";
  }
}
