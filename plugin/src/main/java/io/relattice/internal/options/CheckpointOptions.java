package io.relattice.internal.options;

import io.relattice.error.UsageException;
import io.relattice.internal.archive.Specifier;
import io.relattice.internal.files.OutputFile;
import io.relattice.internal.modelfile.Checkpoint;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.internal.settings.Storage;
import io.relattice.io.Output;
import java.nio.file.Path;

/** Where a long training run keeps its progress, and whether it continues an earlier one. */
public final class CheckpointOptions {
  private static final Setting<Boolean> RESUME =
      Setting.flag("resume", "Continue the same command from its checkpoint.");
  private static final Setting<Path> CHECKPOINT =
      Setting.path(
          "checkpoint",
          "DIR",
          "Where progress is kept until the model is written (default: MODEL.checkpoint).");
  public static final Section SECTION = Section.of("Checkpoints", RESUME, CHECKPOINT);

  private CheckpointOptions() {}

  /** The checkpoint of a model; {@code fingerprint} stands for its input and options. */
  public static Checkpoint open(Run run, Output out, long fingerprint) {
    Specifier model = Storage.specifier(out);
    // A stream, pipe, device or remote file has no place beside it.
    if (!run.has(CHECKPOINT)
        && (run.get(Run.STORAGE).isRemote(out.name())
            || model.isStandardStream()
            || model.isOutputPipe()
            || OutputFile.isWrittenDirectly(model.path()))) {
      if (run.get(RESUME)) {
        throw new UsageException(
            "--resume needs --checkpoint when the model is not written to a local file");
      }
      return Checkpoint.NONE;
    }
    return Checkpoint.open(
        run.has(CHECKPOINT) ? run.get(CHECKPOINT) : Path.of(model.path() + ".checkpoint"),
        fingerprint,
        run.get(RESUME),
        run.log());
  }
}
