package io.relattice.internal.jobs;

import io.relattice.internal.archive.RecordingInput;
import io.relattice.internal.options.CombinationOptions;
import io.relattice.internal.options.LatticeOptions;
import io.relattice.internal.options.NameOptions;
import io.relattice.internal.options.PassOptions;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.internal.rescore.Wanted;
import io.relattice.internal.settings.Job;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.io.Options;
import io.relattice.io.Summary;
import java.util.List;

/** Applies models to lattices, and writes the lattices. */
public final class RescoreJob extends Job {
  private static final Setting<Double> LATTICE_BEAM =
      Setting.notNegative(
              "lattice-beam",
              "B",
              "Write only the arcs on a path within B of the best, such as 6 (default: all).")
          .inShortHelp();

  public static final List<Section> SETTINGS =
      PassOptions.after(
          LatticeOutputOptions.SECTION.and(LATTICE_BEAM, LatticeOptions.IN),
          NameOptions.SECTION,
          CombinationOptions.SECTION);

  public RescoreJob(Options options) {
    super(options, SETTINGS);
  }

  @Override
  protected Summary work() {
    try (RecordingInput input = CombinationOptions.open(run, LatticeOptions.IN, true)) {
      SecondPass pass = PassOptions.load(run);
      double beam =
          Math.min(
              pass.settings().limits().beam(),
              run.find(LATTICE_BEAM).orElse(Double.POSITIVE_INFINITY));
      return run.summary(
          new LatticeOutputOptions(run)
              .write(
                  input,
                  output ->
                      LatticeOptions.over(run, pass, "rescoring", input)
                          .rescore(
                              input,
                              Wanted.lattice(beam),
                              (recording, rescored) ->
                                  output.encode(
                                      recording.utteranceOf(
                                          recording.id(), rescored.lattice().orElseThrow()),
                                      rescored.scales()),
                              output::write)));
    }
  }
}
