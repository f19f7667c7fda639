package io.relattice.internal.options;

import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Storage;
import io.relattice.internal.training.TrainingReader;
import io.relattice.internal.trainingdata.BlockCache;
import java.util.List;

/** Where a run finds its files and keeps its training lattices. The defaults are this machine's. */
public interface Platform extends Storage {
  Platform LOCAL = new Platform() {};

  static Platform of(Run run) {
    return run.get(Run.STORAGE) instanceof Platform platform ? platform : LOCAL;
  }

  /** What training a CRF takes here beyond its usual settings. */
  default List<Section> settings() {
    return List.of();
  }

  /** Reads and prepares the lattices of a training run. */
  default TrainingReader.Loaded load(CorrectionInputs inputs, BlockCache cache) {
    return inputs.readAll(cache);
  }

  /** How the user asks for a heap of this size. */
  default String heapOption(long gigabytes) {
    return "RELATTICE_OPTS=-Xmx" + gigabytes + "g";
  }
}
