package io.relattice.internal.names;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.log.Failures;
import io.relattice.internal.numerics.Decimals;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * How matches are weighed. Immutable.
 *
 * <pre>
 * weight FEATURE X | sound SAID HEARD COST
 * </pre>
 */
public final class NameWeights {
  public static final NameWeights DEFAULT =
      new NameWeights(
          Stream.of(MatchFeature.values()).mapToDouble(MatchFeature::usualWeight).toArray(),
          SoundCosts.DEFAULT);

  private static final double LEAST_SOUND_COST = 0.05;

  private final double[] weights;
  private final SoundCosts costs;

  NameWeights(double[] weights, SoundCosts costs) {
    this.weights = weights;
    this.costs = costs;
  }

  SoundCosts costs() {
    return costs;
  }

  double of(MatchFeature feature) {
    return weights[feature.index()];
  }

  /** Not a copy. */
  double[] all() {
    return weights;
  }

  double logOdds(double[] features) {
    double sum = 0;
    for (int i = 0; i < features.length; i++) {
      sum += weights[i] * features[i];
    }
    return sum;
  }

  public void write(ByteOutput output) {
    output.println(
        "# How matches of names are weighed, and the sounds that this recognizer confuses.");
    Stream.of(MatchFeature.values())
        .forEach(
            feature ->
                output.println("weight " + feature + " " + Decimals.format((float) of(feature))));
    new TreeMap<>(costs.learned())
        .forEach(
            (pair, cost) ->
                output.println(
                    "sound "
                        + pair.charAt(0)
                        + " "
                        + pair.charAt(1)
                        + " "
                        + Decimals.format(cost)));
  }

  public static NameWeights read(ByteInput input) {
    // A file that was learned without a feature gave it no weight.
    double[] weights = new double[DEFAULT.weights.length];
    Map<String, Float> costs = new HashMap<>();
    for (LineReader line = new LineReader(input); line.nextNonBlank(); ) {
      List<String> fields = line.fields(0);
      double number = Decimals.parse(fields.get(fields.size() - 1));
      Optional<MatchFeature> feature =
          Stream.of(MatchFeature.values())
              .filter(
                  each ->
                      fields
                          .subList(0, fields.size() - 1)
                          .equals(List.of("weight", each.toString())))
              .findFirst();
      if (feature.isPresent() && Math.abs(number) < Float.MAX_VALUE) {
        weights[feature.get().index()] = number;
      } else if (fields.size() == 4
          && fields.get(0).equals("sound")
          && (fields.get(1) + fields.get(2)).length() == 2
          && number >= LEAST_SOUND_COST) {
        costs.put(fields.get(1) + fields.get(2), (float) number);
      } else if (!fields.get(0).startsWith("#")) {
        throw line.error(
            "expected weight FEATURE X or sound SAID HEARD COST, found "
                + Failures.quote(line.line()));
      }
    }
    return new NameWeights(weights, new SoundCosts(costs));
  }
}
