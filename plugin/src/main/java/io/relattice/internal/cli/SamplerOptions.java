package io.relattice.internal.cli;

import io.relattice.internal.capability.Sampleable;
import io.relattice.internal.wsme.Sampler;
import io.relattice.internal.wsme.WholeSentenceModel;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How sentences are drawn from a whole-sentence maximum entropy model. */
final class SamplerOptions {
  @Option(
      names = "--sampler",
      paramLabel = "NAME",
      description =
          "For a WSME model: imh (Metropolis-Hastings; the default in training) or perfect"
              + " (coupling from the past).")
  private @Nullable Sampler sampler;

  @Option(
      names = "--budget",
      paramLabel = "N",
      converter = Numbers.Count.class,
      description =
          "Most steps that a perfect sample may go back (default: " + Sampler.DEFAULT_BUDGET + ").")
  private @Nullable Integer budget;

  Optional<Sampler> sampler() {
    return Optional.ofNullable(sampler);
  }

  int budget() {
    return Objects.requireNonNullElse(budget, Sampler.DEFAULT_BUDGET);
  }

  /** The model, sampled as these options say. */
  Sampleable applyTo(Sampleable model) {
    if (model instanceof WholeSentenceModel wsme) {
      return wsme.sampling(sampler(), budget());
    } else if (sampler != null || budget != null) {
      throw new UsageException("--sampler and --budget are for WSME models only");
    }
    return model;
  }
}
