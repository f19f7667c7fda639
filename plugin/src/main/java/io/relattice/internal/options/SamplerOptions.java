package io.relattice.internal.options;

import io.relattice.error.UsageException;
import io.relattice.internal.capability.Sampleable;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Setting;
import io.relattice.internal.wsme.Sampler;
import io.relattice.internal.wsme.WholeSentenceModel;
import java.util.List;
import java.util.Optional;

/** How sentences are drawn from a whole-sentence maximum entropy model. */
public final class SamplerOptions {
  public static final Setting<Sampler> SAMPLER =
      Setting.choice(
          "sampler",
          "NAME",
          "For a WSME model: imh (Metropolis-Hastings; the default in training) or perfect"
              + " (coupling from the past).",
          List.of(Sampler.values()));
  public static final Setting<Integer> BUDGET =
      Setting.count(
          "budget",
          "N",
          "Most steps that a perfect sample may go back (default: "
              + Sampler.DEFAULT_BUDGET
              + ").");

  private SamplerOptions() {}

  public static Optional<Sampler> sampler(Run run) {
    return run.find(SAMPLER);
  }

  public static int budget(Run run) {
    return run.find(BUDGET).orElse(Sampler.DEFAULT_BUDGET);
  }

  /** The model, sampled as these options say. */
  public static Sampleable applyTo(Run run, Sampleable model) {
    if (model instanceof WholeSentenceModel wsme) {
      return wsme.sampling(sampler(run), budget(run));
    } else if (run.has(SAMPLER) || run.has(BUDGET)) {
      throw new UsageException("--sampler and --budget are for WSME models only");
    }
    return model;
  }
}
