package io.relattice.internal.combine;

import io.relattice.error.RelatticeException;
import io.relattice.internal.format.UtteranceIds;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.segments.NumberStyle;
import io.relattice.internal.segments.Tidying;
import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleMaps;
import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a system has learned of several recognizers. Its file has these lines, and then one with a
 * hexadecimal {@linkplain VoteFeatures feature} and its weight for each feature:
 *
 * <pre>
 * input NUMBER-STYLE JOINS-LETTERS COUNT,COUNT,... NAME
 * acoustic-scale X
 * features COUNT
 * </pre>
 *
 * @param inputs their names in training, in order
 * @param model empty if the others did not help the first, and so only fill in for it
 */
public record LearnedVotes(
    List<String> inputs,
    List<Tidying> tidyings,
    VoterHabits habits,
    OptionalDouble acousticScale,
    Optional<WeightedVotes> model) {
  private static final HexFormat HEX = HexFormat.of();
  private static final int INPUT_FIELDS = 4;

  /** The others only fill in for the first. */
  public static LearnedVotes followingFirst(List<String> inputs) {
    return new LearnedVotes(
        inputs,
        Collections.nCopies(inputs.size(), Tidying.NONE),
        new VoterHabits(inputs.size()),
        OptionalDouble.empty(),
        Optional.empty());
  }

  public void write(ByteOutput output) {
    output.println(
        "# The recognizers that this system combines, in order, and how their votes count.");
    for (int voter = 0; voter < inputs.size(); voter++) {
      output.println(
          String.join(
              " ",
              "input",
              tidyings.get(voter).numbers().toString(),
              tidyings.get(voter).joinsLetters() ? "1" : "0",
              Arrays.stream(habits.of(voter))
                  .mapToObj(Long::toString)
                  .collect(Collectors.joining(",")),
              UtteranceIds.withoutBlanks(inputs.get(voter))));
    }
    acousticScale.ifPresent(scale -> output.println("acoustic-scale " + Decimals.exact(scale)));
    Long2DoubleMap weights = model.map(WeightedVotes::weights).orElse(Long2DoubleMaps.EMPTY_MAP);
    output.println("features " + weights.size());
    weights
        .keySet()
        .longStream()
        .sorted()
        .forEach(
            feature ->
                output.println(
                    HEX.toHexDigits(feature) + " " + Decimals.exact(weights.get(feature))));
  }

  public static LearnedVotes read(ByteInput input) {
    List<String> inputs = new ArrayList<>();
    List<Tidying> tidyings = new ArrayList<>();
    List<long[]> habits = new ArrayList<>();
    OptionalDouble acousticScale = OptionalDouble.empty();
    LineReader line = new LineReader(input);
    try {
      while (line.nextNonBlank() && !line.field(0).equals("features")) {
        if (line.field(0).equals("input") && line.fieldCount() > INPUT_FIELDS) {
          tidyings.add(
              new Tidying(
                  true,
                  NumberStyle.valueOf(line.field(1).toUpperCase(Locale.ROOT)),
                  line.field(2).equals("1")));
          habits.add(
              Arrays.copyOf(
                  Stream.of(line.field(3).split(",", -1))
                      .mapToLong(Long::parseUnsignedLong)
                      .toArray(),
                  VoterHabits.CELLS));
          inputs.add(String.join(" ", line.fields(INPUT_FIELDS)));
        } else if (line.field(0).equals("acoustic-scale")) {
          acousticScale = OptionalDouble.of(number(line));
        } else if (!line.field(0).startsWith("#")) {
          throw damaged(line);
        }
      }
      if (inputs.size() < 2) {
        throw damaged(line);
      }
      Long2DoubleMap weights = readWeights(line);
      return new LearnedVotes(
          inputs,
          tidyings,
          new VoterHabits(habits.toArray(long[][]::new)),
          acousticScale,
          weights.isEmpty() ? Optional.empty() : Optional.of(new WeightedVotes(weights)));
    } catch (IllegalArgumentException e) {
      throw damaged(line);
    }
  }

  private static Long2DoubleMap readWeights(LineReader line) {
    double count = number(line);
    Long2DoubleMap weights = new Long2DoubleOpenHashMap();
    while (line.nextNonBlank()) {
      weights.put(HexFormat.fromHexDigitsToLong(line.field(0)), number(line));
    }
    if (weights.size() != count) {
      throw damaged(line);
    }
    return weights;
  }

  private static double number(LineReader line) {
    double value = line.fieldCount() == 2 ? Decimals.parse(line.field(1)) : Double.NaN;
    if (!(Math.abs(value) <= Float.MAX_VALUE)) {
      throw damaged(line);
    }
    return value;
  }

  private static RelatticeException damaged(LineReader line) {
    return line.error(
        "the file of votes is damaged or cut short; copy it again, or learn the system again");
  }
}
