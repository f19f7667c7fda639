package io.relattice.internal.cli;

import io.relattice.error.RelatticeException;
import io.relattice.internal.archive.Specifier;
import io.relattice.internal.corrections.CorrectionModel;
import io.relattice.internal.corrections.NgramWeights;
import io.relattice.internal.examples.BlockCache;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.io.OutputFile;
import io.relattice.internal.recipe.Checkpoint;
import io.relattice.internal.recipe.CrfRecipe;
import io.relattice.internal.recipe.CrfSettings;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "crf",
    description =
        "Learn n-gram corrections from transcribed lattices: a perceptron, and then a conditional"
            + " random field on its features.",
    footer =
        "  relattice train crf --words words.txt --lattices decode_train --refs text -o crf.rlm")
final class TrainCrfCommand extends LatticeTrainCommand {
  @Mixin private CrfOptions crf = new CrfOptions();

  @Option(names = "--resume", description = "Continue the same command from its checkpoint.")
  private boolean resume;

  @Option(
      names = "--checkpoint",
      paramLabel = "DIR",
      description =
          "Where progress is kept until the model is written (default: MODEL.checkpoint).")
  private @Nullable Path checkpointDirectory;

  private Checkpoint checkpoint = Checkpoint.NONE;

  @Override
  String train(ByteOutput output) {
    CrfSettings settings = crf.settings(perceptron);
    Optional<Path> directory = checkpointDirectory();
    Optional<CorrectionModel> init = Optional.ofNullable(crf.init).map(this::loadInit);
    try (BlockCache cache = input.openCache(this)) {
      TrainingInput.Loaded loaded =
          input.load(
              this,
              cache,
              true,
              init.map(CorrectionModel::acousticScale).orElse(OptionalDouble.empty()));
      Optional<NgramWeights> start =
          init.map(
              model ->
                  model
                      .weights()
                      .compact(token -> loaded.tokens().tokenOf(model.words().word(token))));
      long fingerprint =
          31 * (31 * loaded.fingerprint() + settings.toString().hashCode())
              + start.map(NgramWeights::fingerprint).orElse(0L);
      checkpoint =
          directory
              .map(path -> Checkpoint.open(path, fingerprint, resume, console()))
              .orElse(Checkpoint.NONE);
      CrfRecipe recipe = new CrfRecipe(settings, loaded.data(), checkpoint, threads(), console());
      return finish(loaded, start.map(recipe::trainFrom).orElseGet(recipe::train), output);
    }
  }

  @Override
  void afterWriting() {
    checkpoint.delete();
  }

  /** A stream, pipe or device has no place beside it. */
  private Optional<Path> checkpointDirectory() {
    Specifier model = Specifier.parse(out);
    boolean file =
        !model.isStandardStream()
            && !model.isOutputPipe()
            && !OutputFile.isWrittenDirectly(model.path());
    if (checkpointDirectory == null && !file && resume) {
      throw new UsageException(
          "--resume needs --checkpoint when the model is not written to a file");
    }
    return checkpointDirectory == null && file
        ? Optional.of(Path.of(model.path() + ".checkpoint"))
        : Optional.ofNullable(checkpointDirectory);
  }

  private CorrectionModel loadInit(Path file) {
    if (input.loadModel(this, file) instanceof CorrectionModel model) {
      return model;
    }
    throw new RelatticeException(
        file
            + ": --init needs a perceptron or CRF model, or a list of n-gram weights; to train on"
            + " top of another model, give it as --model");
  }
}
