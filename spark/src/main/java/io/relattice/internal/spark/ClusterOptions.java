package io.relattice.internal.spark;

import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import java.util.List;

/** What the job takes beyond the settings of {@code train crf}. */
final class ClusterOptions {
  private static final Setting<Integer> PARTITIONS =
      Setting.count(
              "partitions",
              "N",
              "Tasks in each pass over the lattices; give the cluster's number of cores (default:"
                  + " one for each file, up to 256).")
          .orElse(256)
          .inShortHelp();
  static final List<Section> SETTINGS = List.of(Section.of("Cluster", PARTITIONS));

  private ClusterOptions() {}

  /** It never depends on the cluster, because the perceptron's result depends on it. */
  static int partitionsFor(Run run, int files) {
    return Math.min(run.get(PARTITIONS), files);
  }
}
