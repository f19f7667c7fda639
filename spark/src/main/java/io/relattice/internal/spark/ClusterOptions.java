package io.relattice.internal.spark;

import static java.util.Objects.requireNonNull;

import io.relattice.internal.cli.Numbers;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** What the job takes beyond the options of {@code train crf}. */
final class ClusterOptions {
  private static final int MOST_BY_DEFAULT = 256;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      converter = Numbers.Count.class,
      description =
          "Tasks in each pass over the lattices; give the cluster's number of cores (default: one"
              + " for each file, up to 256).")
  private int partitions = MOST_BY_DEFAULT;

  void addTo(CommandLine root) {
    CommandLine train = requireNonNull(root.getSubcommands().get("train"));
    requireNonNull(train.getSubcommands().get("crf")).addMixin("cluster", this);
  }

  /** It never depends on the cluster, because the perceptron's result depends on it. */
  int partitionsFor(int files) {
    return Math.min(partitions, files);
  }
}
