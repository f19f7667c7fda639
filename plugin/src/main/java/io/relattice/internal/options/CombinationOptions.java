package io.relattice.internal.options;

import io.relattice.error.UsageException;
import io.relattice.internal.archive.Partners;
import io.relattice.internal.archive.RecordingInput;
import io.relattice.internal.format.InputLayout;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.internal.settings.Storage;
import io.relattice.io.Input;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The other recognizers that vote with the input. */
public final class CombinationOptions {
  /** Features name recognizers by the bits of a long. */
  private static final int MOST_INPUTS = 26;

  public static final Setting<Input> WITH =
      Setting.input(
              "with",
              "IN[:WEIGHT]",
              "What another recognizer wrote for the same recordings, to combine with the input;"
                  + " repeat it for more. The weight of its votes defaults to 1.")
          .holding(Setting.LATTICES)
          .inShortHelp();

  public static final Section SECTION = Section.of("Several recognizers", WITH);

  private CombinationOptions() {}

  /** Opens the inputs of a setting, whose recordings then come with those of {@link #WITH}. */
  public static RecordingInput open(Run run, Setting<Input> setting, boolean alignments) {
    RecordingInput input = LatticeOptions.open(run, setting, alignments);
    if (run.has(WITH)) {

      ReadOptions options = LatticeOptions.readOptions(run, run.words(), alignments, run.log());
      List<Input> all = new ArrayList<>(List.of(run.all(setting).get(0)));
      all.addAll(run.all(WITH));
      for (Partners.Other other : combine(input, all, options)) {
        LatticeOptions.protect(run, other.input(), WITH);
      }
    }
    return input;
  }

  /** Combines the open first one of some inputs with the others, and returns those. */
  public static List<Partners.Other> combine(
      RecordingInput first, List<Input> all, ReadOptions options) {
    if (all.size() > MOST_INPUTS) {
      throw new UsageException("at most " + MOST_INPUTS + " recognizers can be combined");
    } else if (all.stream().filter(input -> input.isArgument() && input.name().equals("-")).count()
        > 1) {
      throw new UsageException("only one of the inputs can be standard input");
    }
    // What --from and the like say is of the first input.
    ReadOptions byContent = options.with(InputLayout.BY_CONTENT.with(options.layout().matrices()));
    List<Partners.Other> others =
        all.stream().skip(1).map(input -> other(input, byContent)).toList();
    if (!others.isEmpty()) {
      first.combineWith(new Partners(all.get(0).name(), others));
    }
    return others;
  }

  /** A colon is part of the name if such a file exists, or if no number follows it. */
  private static Partners.Other other(Input given, ReadOptions options) {
    int colon = given.name().lastIndexOf(':');
    double weight =
        colon <= 0 ? Double.NaN : Decimals.parseFraction(given.name().substring(colon + 1));
    boolean isNamed = given.isArgument() || given.file().isPresent();
    if (!isNamed
        || Double.isNaN(weight)
        || new File(Storage.specifier(given).location()).exists()) {
      return new Partners.Other(given.name(), 1, LatticeOptions.open(List.of(given), options));
    } else if (weight <= 0) {
      throw new UsageException("the weight in --with " + given.name() + " must be above 0");
    }
    String name = given.name().substring(0, colon);
    Input input =
        given.isArgument()
            ? Input.argument(name, given.stream().orElseThrow())
            : Input.of(Path.of(name));
    return new Partners.Other(name, weight, LatticeOptions.open(List.of(input), options));
  }
}
