package io.relattice.internal.jobs;

import io.relattice.internal.archive.RecordingInput;
import io.relattice.internal.filter.Filtering;
import io.relattice.internal.filter.OperationChain;
import io.relattice.internal.options.FilterOperations;
import io.relattice.internal.options.LatticeOptions;
import io.relattice.internal.rescore.LoadedPass;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.internal.settings.Job;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.internal.settings.Values;
import io.relattice.internal.transform.Determinize;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.Utterance;
import io.relattice.io.Options;
import io.relattice.io.Summary;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes lattices through operations, and writes them. */
public final class FilterJob extends Job {
  private static final Setting<Double> ACOUSTIC_SCALE =
      Setting.notNegative(
              "acoustic-scale",
              "X",
              "Weight of acoustic costs where paths are compared; it does not change them (default:"
                  + " what the lattice's header implies, else 0.1).")
          .inShortHelp()
          .warningIf(Values::acousticScaleWarning);
  private static final Setting<Integer> MAX_WORK =
      Setting.count(
              "max-work",
              "N",
              "Prune a lattice if --determinize or --grammar would follow more than N arcs"
                  + " (default: "
                  + Determinize.DEFAULT_MAX_WORK
                  + ").")
          .orElse(Determinize.DEFAULT_MAX_WORK);

  public static final List<Section> SETTINGS =
      List.of(
          FilterOperations.SECTION.and(LatticeOptions.IN),
          Section.of("Comparing paths", ACOUSTIC_SCALE, MAX_WORK),
          LatticeOutputOptions.SECTION,
          LatticeOptions.READING);

  public FilterJob(Options options) {
    super(options, SETTINGS);
  }

  @Override
  protected Summary work() {
    try (RecordingInput input = LatticeOptions.open(run, LatticeOptions.IN, true)) {
      OperationChain filter = FilterOperations.build(run, run.get(MAX_WORK));
      SecondPass pass =
          new SecondPass(LoadedPass.firstPass(run.findDouble(ACOUSTIC_SCALE), 0), run.words());
      record Filtered(Filtering done, LatticeOutputOptions.@Nullable Encoded encoded) {}
      String summary =
          new LatticeOutputOptions(run)
              .write(
                  input,
                  output ->
                      LatticeOptions.over(run, pass, "filtering", input)
                          .overWhole(
                              input,
                              rescoring -> {
                                CostScales scales = rescoring.outputScales();
                                Filtering done = filter.apply(rescoring.utterance(), scales);
                                Utterance result =
                                    rescoring.utterance().withLattice(done.lattice());
                                return new Filtered(
                                    done, done.isSelected() ? output.encode(result, scales) : null);
                              },
                              filtered -> {
                                filter.count(filtered.done);
                                if (filtered.encoded != null) {
                                  output.write(filtered.encoded);
                                }
                              }));
      return run.summary(summary + "; " + filter.finish(run.log()));
    }
  }
}
