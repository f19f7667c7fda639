package io.relattice.internal.jobs;

import io.relattice.error.RelatticeException;
import io.relattice.internal.capability.Sampleable;
import io.relattice.internal.models.ModelLoader;
import io.relattice.internal.options.LoadingOptions;
import io.relattice.internal.options.SamplerOptions;
import io.relattice.internal.settings.Job;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.io.Options;
import io.relattice.io.Output;
import io.relattice.io.Summary;
import java.nio.file.Path;
import java.util.List;

/** Draws sentences from a model. */
public final class SampleJob extends Job {
  private static final Setting<Path> MODEL =
      Setting.path("model", "FILE", "A TRF or WSME model.").required();
  private static final Setting<Integer> COUNT =
      Setting.count("count", "N", "Sentences to print (default: 10).")
          .orElse(10)
          .withLetter('n')
          .inShortHelp();
  private static final Setting<Output> OUTPUT =
      Setting.output("output", "OUT", "Write here, not to standard output.").withLetter('o');

  public static final List<Section> SETTINGS =
      List.of(
          Section.of(
              "Sampling", MODEL, COUNT, OUTPUT, SamplerOptions.SAMPLER, SamplerOptions.BUDGET),
          LoadingOptions.SECTION);

  public SampleJob(Options options) {
    super(options, SETTINGS);
  }

  @Override
  protected Summary work() {
    ModelLoader.Loaded loaded = LoadingOptions.load(run, run.get(MODEL));
    if (!(loaded.model() instanceof Sampleable model)) {
      throw new RelatticeException(
          run.get(MODEL) + ": a model of kind " + loaded.kind() + " cannot be sampled");
    }
    run.write(
        run.get(OUTPUT),
        output ->
            SamplerOptions.applyTo(run, model)
                .sample(
                    run.get(COUNT),
                    run.seed(),
                    run.threads(),
                    run.log(),
                    words -> output.println(String.join(" ", words))));
    return run.summary("");
  }
}
