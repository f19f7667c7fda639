package io.relattice.internal.spark;

import java.util.ArrayList;
import java.util.List;

/** A lattice file, by a name that holds on any machine. */
record Shard(String name, long bytes) {
  // Enough to fill blocks, and to keep a directory with a file for each lattice to few broadcasts.
  static final long BATCH_BYTES = 8 << 20;

  static List<String> names(List<Shard> shards) {
    return shards.stream().map(Shard::name).toList();
  }

  /** Cuts shards into runs of about equal size, none of them empty. There must be enough shards. */
  static List<List<Shard>> divide(List<Shard> shards, int count) {
    double share = shards.stream().mapToDouble(Shard::bytes).sum() / count;
    List<List<Shard>> runs = new ArrayList<>();
    double taken = 0;
    int end = 0;
    for (int run = 1; run < count; run++) {
      int start = end;
      do {
        taken += shards.get(end++).bytes;
      } while (shards.size() - end > count - run
          && taken + shards.get(end).bytes / 2.0 <= run * share);
      runs.add(shards.subList(start, end));
    }
    runs.add(shards.subList(end, shards.size()));
    return runs;
  }

  /** The names of a partition's files, grouped as an executor prepares and caches them. */
  static List<List<String>> batches(List<Shard> shards) {
    long bytes = shards.stream().mapToLong(Shard::bytes).sum();
    return divide(shards, (int) Math.min(shards.size(), 1 + bytes / BATCH_BYTES)).stream()
        .map(Shard::names)
        .toList();
  }
}
