package io.relattice.internal.cli;

import io.relattice.error.RelatticeException;
import io.relattice.internal.capability.Sampleable;
import io.relattice.internal.models.ModelLoader;
import io.relattice.lattice.Vocabulary;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "sample",
    description = "Print random sentences from a model.",
    footer = "  relattice sample --model news.trf -n 20")
final class SampleCommand extends BaseCommand {
  @Option(
      names = "--model",
      paramLabel = "FILE",
      required = true,
      description = "A TRF or WSME model.")
  private Path file = Path.of("");

  @Option(
      names = {"-n", "--count"},
      paramLabel = "N",
      converter = Numbers.Count.class,
      description = "Sentences to print (default: 10).")
  private int count = 10;

  @Mixin private SamplerOptions sampling = new SamplerOptions();
  @Mixin private LoadingOptions loading = new LoadingOptions();

  @Override
  String run() {
    ModelLoader.Loaded loaded = loading.load(this, file, new Vocabulary());
    if (!(loaded.model() instanceof Sampleable model)) {
      throw new RelatticeException(
          file + ": a model of kind " + loaded.kind() + " cannot be sampled");
    }
    write(
        "-",
        output ->
            sampling
                .applyTo(model)
                .sample(
                    count,
                    seed,
                    threads(),
                    console(),
                    words -> output.println(String.join(" ", words))));
    return "";
  }
}
