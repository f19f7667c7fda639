package io.relattice.internal.options;

import io.relattice.error.UsageException;
import io.relattice.internal.crf.GaussianPrior;
import io.relattice.internal.crf.Loss;
import io.relattice.internal.log.Failures;
import io.relattice.internal.recipe.CrfSettings;
import io.relattice.internal.recipe.PerceptronSettings;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The CRF's features, objective and prior. */
public final class CrfOptions {
  public static final Setting<Path> INIT =
      Setting.path(
              "init",
              "MODEL",
              "Take the features and first weights from this model, not from a perceptron.")
          .holding(Setting.TRAINED_MODEL);
  private static final Setting<Double> MIN_COUNTS =
      Setting.notNegative(
              "min-counts",
              "X",
              "Take as features the n-grams with these expected counts, by order, and those on"
                  + " oracle paths; such as 0,0.1,0.9. The last applies to higher orders.")
          .commaSeparated();
  private static final Setting<String> OBJECTIVE =
      Setting.text(
          "objective",
          "NAME",
          "likelihood, margin or expected-errors (default: whichever of the first two wins on"
              + " held-out data).");
  private static final Setting<Double> MARGIN =
      Setting.notNegative(
          "margin",
          "X",
          "What the oracle path should win by for each word error (default: chosen on held-out"
              + " data).");
  private static final Setting<Double> SIGMA =
      Setting.positive(
              "sigma",
              "X",
              "The prior's standard deviation: one for all n-grams, or one for each order, such as"
                  + " 2,1,0.5 (default: chosen on held-out data).")
          .commaSeparated();
  private static final Setting<Integer> ITERATIONS =
      Setting.count("iterations", "N", "The most steps of L-BFGS for each setting (default: 200).")
          .orElse(CrfSettings.DEFAULT_ITERATIONS);
  public static final Section SECTION =
      Section.of("CRF", INIT, MIN_COUNTS, OBJECTIVE, MARGIN, SIGMA, ITERATIONS);

  private CrfOptions() {}

  public static CrfSettings settings(Run run) {
    if (run.has(INIT) && (!run.all(MIN_COUNTS).isEmpty() || run.has(PerceptronOptions.ORDER))) {
      throw new UsageException(
          "--init gives the features, so it does not go with --min-counts or --order");
    } else if ((run.has(INIT) || !run.all(MIN_COUNTS).isEmpty())
        && PerceptronOptions.tunesPerceptron(run)) {
      throw new UsageException(
          "--alpha0 and --passes are the perceptron's, and none is trained with --init or"
              + " --min-counts");
    }
    PerceptronSettings first = PerceptronOptions.settings(run);
    Loss.Kind loss =
        "expected-errors".equals(run.find(OBJECTIVE).orElse(""))
            ? Loss.Kind.EXPECTED_ERRORS
            : Loss.Kind.LIKELIHOOD;
    return new CrfSettings(
        first,
        thresholds(run, first.order()),
        loss,
        margins(run),
        run.all(SIGMA).isEmpty()
            ? Optional.empty()
            : Optional.of(new GaussianPrior(run.all(SIGMA))),
        run.get(ITERATIONS));
  }

  private static List<Double> thresholds(Run run, int order) {
    if (run.all(MIN_COUNTS).size() > order) {
      throw new UsageException(
          "--min-counts has "
              + run.all(MIN_COUNTS).size()
              + " thresholds, but --order is "
              + order);
    } else if (!run.all(MIN_COUNTS).equals(run.all(MIN_COUNTS).stream().sorted().toList())) {
      throw new UsageException(
          "--min-counts must not fall as the order rises: an n-gram needs its shorter parts");
    }
    return run.all(MIN_COUNTS).isEmpty()
        ? run.all(MIN_COUNTS)
        : IntStream.range(0, order)
            .mapToObj(i -> run.all(MIN_COUNTS).get(Math.min(i, run.all(MIN_COUNTS).size() - 1)))
            .toList();
  }

  private static List<Double> margins(Run run) {
    if (run.has(MARGIN) && "likelihood".equals(run.find(OBJECTIVE).orElse(""))) {
      throw new UsageException("--objective likelihood has no --margin");
    }
    List<Double> choices =
        !run.has(OBJECTIVE)
            ? CrfSettings.DEFAULT_MARGINS
            : switch (run.get(OBJECTIVE)) {
              case "margin" ->
                  CrfSettings.DEFAULT_MARGINS.stream().filter(each -> each > 0).toList();
              case "likelihood", "expected-errors" -> List.of(0.0);
              default ->
                  throw new UsageException(
                      "--objective must be likelihood, margin or expected-errors; found "
                          + Failures.quote(run.get(OBJECTIVE)));
            };
    return run.has(MARGIN) ? List.of(run.get(MARGIN)) : choices;
  }
}
