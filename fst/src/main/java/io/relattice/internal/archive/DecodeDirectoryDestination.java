package io.relattice.internal.archive;

import io.relattice.error.RelatticeException;
import io.relattice.internal.files.Directories;
import io.relattice.internal.io.ByteOutput;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Tally;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A Kaldi decode directory, with a {@code lat.N.gz} for each input, and {@code num_jobs}. */
final class DecodeDirectoryDestination implements Destination {
  private final Path path;
  private final PendingDirectory directory;
  private final int[] jobOfShard;
  private final int threads;
  private int shard = -1;
  private ByteOutput output = new ByteOutput();

  DecodeDirectoryDestination(Path path, List<String> inputNames, WriteOptions options) {
    this.path = path;
    threads = options.threads();
    jobOfShard = jobs(inputNames);
    if (Files.isDirectory(path)) {
      refuseOtherShards();
      warnOfReplacedShards(inputNames, options.log());
    }
    directory = new PendingDirectory(path);
  }

  @Override
  public void write(LatticeOutput.Encoded lattice) {
    // A recording that only other recognizers have comes after the last shard.
    advanceTo(Math.min(lattice.shard(), jobOfShard.length - 1));
    output.writeBytes(lattice.bytes());
  }

  @Override
  public void commit() {
    advanceTo(jobOfShard.length - 1);
    int[] jobs = Arrays.stream(jobOfShard).distinct().sorted().toArray();
    // Scripts count from 1 to num_jobs, so it would mislead them about a part of a directory.
    if (jobs.length > 0 && jobs[0] == 1 && jobs[jobs.length - 1] == jobs.length) {
      directory.nextFile(LatticeDirectory.JOB_COUNT_FILE, 1).print(jobs.length).print('\n');
    }
    directory.commit();
  }

  @Override
  public Optional<Path> wordsFile() {
    return Optional.of(path.resolve("lat.words.txt"));
  }

  @Override
  public void close() {
    directory.close();
  }

  /** Shards keep their numbers, or are counted through if those clash. Other inputs make one. */
  private static int[] jobs(List<String> inputNames) {
    List<String> fileNames =
        inputNames.stream().map(name -> name.substring(name.lastIndexOf('/') + 1)).toList();
    if (fileNames.isEmpty()) {
      return new int[] {1};
    } else if (!fileNames.stream().allMatch(LatticeDirectory::isShard)) {
      return fileNames.stream().mapToInt(name -> 1).toArray();
    }
    int[] jobs = fileNames.stream().mapToInt(LatticeDirectory::jobOf).toArray();
    return Arrays.stream(jobs).distinct().count() == jobs.length
        ? jobs
        : IntStream.rangeClosed(1, jobs.length).toArray();
  }

  /** Scoring scripts read lat.*.gz, so a shard of an earlier run would be scored with ours. */
  private void refuseOtherShards() {
    for (String name : Directories.names(path)) {
      if (LatticeDirectory.isShard(name)
          && Arrays.stream(jobOfShard).noneMatch(job -> job == LatticeDirectory.jobOf(name))) {
        throw new RelatticeException(
            path.resolve(name)
                + " is from another run, and would be mixed with this one's lattices; remove it, or"
                + " write elsewhere");
      }
    }
  }

  /** To filter a directory in place is usual; to write over another one may be a slip. */
  private void warnOfReplacedShards(List<String> inputNames, Log log) {
    Tally replaced = new Tally();
    for (String name : Directories.names(path)) {
      if (LatticeDirectory.isShard(name)
          && inputNames.stream().noneMatch(input -> isSame(input, path.resolve(name)))) {
        replaced.add(name);
      }
    }
    replaced.warn(log, "shard", "of an earlier run in " + path + " will be replaced");
  }

  private static boolean isSame(String input, Path file) {
    try {
      return Files.isSameFile(Path.of(input), file);
    } catch (IOException | InvalidPathException noFile) {
      return false;
    }
  }

  private void advanceTo(int wanted) {
    while (shard < wanted) {
      shard++;
      if (shard == 0 || jobOfShard[shard] != jobOfShard[shard - 1]) {
        output = directory.nextFile("lat." + jobOfShard[shard] + ".gz", threads);
      }
    }
  }
}
