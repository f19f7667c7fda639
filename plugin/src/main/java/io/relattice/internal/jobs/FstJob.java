package io.relattice.internal.jobs;

import io.relattice.error.UsageException;
import io.relattice.internal.binding.Binding;
import io.relattice.internal.binding.Budget;
import io.relattice.internal.binding.ForeignReader;
import io.relattice.internal.binding.ForeignWriter;
import io.relattice.internal.binding.NativeFst;
import io.relattice.internal.files.OutputFile;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.openfst.FlatFst;
import io.relattice.internal.openfst.FstBinaryWriter;
import io.relattice.internal.openfst.FstHeader;
import io.relattice.internal.openfst.FstTextWriter;
import io.relattice.internal.settings.Job;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.internal.settings.Storage;
import io.relattice.io.Input;
import io.relattice.io.Options;
import io.relattice.io.Output;
import io.relattice.io.Summary;
import java.util.List;

/** Prepares or converts an OpenFst machine. */
public final class FstJob extends Job {
  private static final Setting<Input> FST =
      Setting.input("fst", "FST", "A binary FST of any type, AT&T text, or -.")
          .positional()
          .required()
          .holding("fst");
  private static final Setting<Output> OUTPUT =
      Setting.output("output", "OUT", "A file or -. A name ending in .txt gets AT&T text.")
          .withLetter('o')
          .required()
          .holding("fst");
  private static final Setting<Integer> MAX_MEMORY =
      Setting.count("max-memory", "MB", "Memory for each operation (default: 2048).")
          .orElse((int) Budget.DEFAULT.megabytes());
  private static final Setting<Integer> MAX_SECONDS =
      Setting.count("max-seconds", "S", "Processor time for each operation (default: 300).")
          .orElse((int) Budget.DEFAULT.seconds());
  private static final Setting<Input> COMPOSE =
      Setting.input("compose", "FST", "Compose with this machine on the right.")
          .inShortHelp()
          .holding("fst");
  private static final Setting<Boolean> REMOVE_EPSILONS =
      Setting.flag("remove-epsilons", "Remove arcs without labels.").inShortHelp();
  private static final Setting<Boolean> DETERMINIZE =
      Setting.flag("determinize", "Leave one arc for each input label in a state.").inShortHelp();
  private static final Setting<Boolean> MINIMIZE =
      Setting.flag("minimize", "Merge the equivalent states of a deterministic machine.")
          .inShortHelp();
  private static final Section OPERATIONS =
      Section.of("Operations", COMPOSE, REMOVE_EPSILONS, DETERMINIZE, MINIMIZE);

  public static final List<Section> SETTINGS =
      List.of(
          OPERATIONS,
          Section.of("Output", FST, OUTPUT, LatticeOutputOptions.FST_TYPE),
          Section.of("Limits", MAX_MEMORY, MAX_SECONDS));

  public FstJob(Options options) {
    super(options, SETTINGS);
  }

  @Override
  protected Summary work() {
    List<Run.Given<?>> steps =
        run.given().stream()
            .filter(given -> OPERATIONS.settings().contains(given.setting()))
            .toList();
    boolean text = Storage.specifier(run.get(OUTPUT)).hasExtension(".txt", ".att");
    if (text && !run.get(LatticeOutputOptions.FST_TYPE).equals(FstHeader.VECTOR)) {
      throw new UsageException(
          "--fst-type applies to binary output, and " + run.get(OUTPUT) + " would be text");
    } else if (!steps.isEmpty()) {
      Binding.require("relattice fst");
    }
    try (OutputFile file = run.create(run.get(OUTPUT))) {
      FlatFst input = read(run.get(FST));
      FlatFst fst = input;
      for (Run.Given<?> step : steps) {
        fst = apply(step, fst);
      }
      if (text) {
        FstTextWriter.write(fst, file.output());
      } else {
        file.output()
            .writeBytes(
                ForeignWriter.convert(
                    FstBinaryWriter.toBytes(fst), run.get(LatticeOutputOptions.FST_TYPE)));
      }
      file.commit();
      return run.summary("read " + size(input) + "; wrote " + size(fst));
    }
  }

  private FlatFst apply(Run.Given<?> step, FlatFst fst) {
    Budget budget = new Budget(run.get(MAX_MEMORY), run.get(MAX_SECONDS));
    try (NativeFst left = NativeFst.of(fst);
        NativeFst right = step.value() instanceof Input other ? NativeFst.of(read(other)) : null;
        NativeFst result =
            right == null ? left.apply(operation(step), budget) : left.compose(right, budget)) {
      return result.toFlat();
    }
  }

  private static NativeFst.Operation operation(Run.Given<?> step) {
    if (step.value().equals(false)) {
      throw new UsageException("an operation cannot be turned off with =false");
    }
    return step.setting() == REMOVE_EPSILONS
        ? NativeFst.Operation.REMOVE_EPSILONS
        : step.setting() == DETERMINIZE
            ? NativeFst.Operation.DETERMINIZE
            : NativeFst.Operation.MINIMIZE;
  }

  private FlatFst read(Input argument) {
    try (ByteInput input = run.open(argument)) {
      return ForeignReader.readOnly(input);
    }
  }

  private static String size(FlatFst fst) {
    return Decimals.counted(fst.stateCount(), "state")
        + " and "
        + Decimals.counted(fst.arcCount(), "arc");
  }
}
