package io.relattice.internal.cli;

import io.relattice.internal.archive.Specifier;
import io.relattice.internal.io.OutputFile;
import io.relattice.internal.modelfile.Checkpoint;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a long training run keeps its progress, and whether it continues an earlier one. */
final class CheckpointOptions {
  @Option(names = "--resume", description = "Continue the same command from its checkpoint.")
  private boolean resume;

  @Option(
      names = "--checkpoint",
      paramLabel = "DIR",
      description =
          "Where progress is kept until the model is written (default: MODEL.checkpoint).")
  private @Nullable Path directory;

  /**
   * A checkpoint that is deleted once the command's model is in place; {@code fingerprint} stands
   * for its input and options.
   */
  Checkpoint open(TrainCommand command, long fingerprint) {
    Specifier model = Specifier.parse(command.out);
    // A stream, pipe, device or remote file has no place beside it.
    if (directory == null
        && (command.console().platform().isRemote(command.out)
            || model.isStandardStream()
            || model.isOutputPipe()
            || OutputFile.isWrittenDirectly(model.path()))) {
      if (resume) {
        throw new UsageException(
            "--resume needs --checkpoint when the model is not written to a local file");
      }
      return Checkpoint.NONE;
    }
    Checkpoint checkpoint =
        Checkpoint.open(
            directory != null ? directory : Path.of(model.path() + ".checkpoint"),
            fingerprint,
            resume,
            command.console());
    command.afterWriting(checkpoint::delete);
    return checkpoint;
  }
}
