package io.relattice.internal.options;

import io.relattice.error.RelatticeException;
import io.relattice.error.UsageException;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.internal.trainingdata.BlockCache;
import io.relattice.io.Input;
import java.nio.file.Files;
import java.nio.file.Path;

/** The transcribed lattices that a model is trained and judged on. */
public final class CorrectionOptions {
  public static final Setting<Input> LATTICES =
      Setting.inputs("lattices", "IN", LatticeOptions.HELP).required();
  public static final Setting<Input> DEV_LATTICES =
      Setting.inputs(
              "dev-lattices",
              "IN",
              "Held-out lattices to choose settings on (default: a tenth of --lattices, which the"
                  + " final model is then trained on too).")
          .inShortHelp();
  public static final Setting<Input> DEV_REFS =
      Setting.input("dev-refs", "TEXT", "Their references.").inShortHelp();
  public static final Setting<Boolean> REWRITES =
      Setting.flag(
              "rewrites",
              "Also learn rules that put in words that the recognizer did not propose. They stay"
                  + " only if they help on held-out data.")
          .inShortHelp();
  private static final Setting<Path> CACHE_DIR =
      Setting.path(
              "cache-dir",
              "DIR",
              "Where lattices go that do not fit in the heap (default: the temporary directory).")
          .orElse(Path.of(System.getProperty("java.io.tmpdir")));
  public static final Section SECTION =
      Section.of(
              "Data", LATTICES, ReferenceOptions.REFS, DEV_LATTICES, DEV_REFS, REWRITES, CACHE_DIR)
          .and(ReferenceOptions.SCORING);

  private CorrectionOptions() {}

  public static BlockCache openCache(Run run) {
    if (!Files.isDirectory(run.get(CACHE_DIR))) {
      throw new RelatticeException(
          run.get(CACHE_DIR) + ": is no directory; give one with --cache-dir");
    }
    return new BlockCache(BlockCache.defaultHeapBytes(), run.get(CACHE_DIR), run.log());
  }

  /** Fails unless held-out lattices come with their references. */
  public static void requireBothOrNeither(Run run, Setting<Input> devLattices) {
    if (run.has(devLattices) != run.has(DEV_REFS)) {
      throw new UsageException("--dev-lattices and --dev-refs go together");
    }
  }
}
