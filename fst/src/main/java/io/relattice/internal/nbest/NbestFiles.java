package io.relattice.internal.nbest;

import io.relattice.internal.files.Directories;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.log.Tally;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the n-best lists that are spread over several files. */
public final class NbestFiles {
  private static final Pattern JOB_FOLDER = Pattern.compile("(output|archives)\\.\\d{1,9}");
  private static final Pattern NUMBER = Pattern.compile("\\d{1,9}");

  private NbestFiles() {}

  /** A way to read each job's lists at this file or directory, by name; none if it has no lists. */
  public static Map<String, Supplier<RecordingReader>> at(Path path, ReadOptions options) {
    Map<String, Supplier<RecordingReader>> jobs = new LinkedHashMap<>();
    if (!Files.isDirectory(path)) {
      KaldiLinearFiles.around(path)
          .ifPresent(files -> jobs.put(path.toString(), () -> files.read(options)));
      return jobs;
    }
    List<Path> children = children(path);
    List<Path> ranks =
        named(
            isNamed(path, EspnetFolders.RANK_FOLDER) ? List.of(path) : children,
            EspnetFolders.RANK_FOLDER);
    if (!ranks.isEmpty()) {
      jobs.put(path.toString(), () -> EspnetFolders.read(path.toString(), ranks, options));
      return jobs;
    }
    Map<Path, KaldiLinearFiles> sets = new LinkedHashMap<>();
    children.stream()
        .flatMap(child -> KaldiLinearFiles.around(child).stream())
        .forEach(
            files ->
                sets.merge(
                    files.graphCosts(),
                    files,
                    (one, other) -> other.preference() < one.preference() ? other : one));
    sets.values().forEach(files -> jobs.put(files.words().toString(), () -> files.read(options)));
    if (jobs.isEmpty()) {
      Path logs = path.resolve("logdir");
      addJobs(
          named(Files.isDirectory(logs) ? children(logs) : children, JOB_FOLDER), options, jobs);
    }
    return jobs;
  }

  static Optional<Path> plainOrGzipped(Path file) {
    return Stream.of(file, Path.of(file + ".gz")).filter(Files::isRegularFile).findFirst();
  }

  private static void addJobs(
      List<Path> folders, ReadOptions options, Map<String, Supplier<RecordingReader>> jobs) {
    Tally without = new Tally();
    for (Path folder : folders) {
      Map<String, Supplier<RecordingReader>> found = at(folder, options);
      if (found.isEmpty()) {
        without.add(folder.toString());
      }
      jobs.putAll(found);
    }
    if (!jobs.isEmpty()) {
      without.warn(options.log(), "job folder", "without n-best lists");
    }
  }

  /** In the order of the first number in their names. */
  private static List<Path> children(Path directory) {
    return Directories.names(directory).stream()
        .sorted(
            Comparator.comparingInt(
                name ->
                    NUMBER
                        .matcher(name)
                        .results()
                        .findFirst()
                        .map(number -> Integer.parseInt(number.group()))
                        .orElse(0)))
        .map(directory::resolve)
        .toList();
  }

  private static List<Path> named(List<Path> paths, Pattern pattern) {
    return paths.stream()
        .filter(path -> isNamed(path, pattern) && Files.isDirectory(path))
        .toList();
  }

  private static boolean isNamed(Path path, Pattern pattern) {
    return pattern.matcher(String.valueOf(path.getFileName())).matches();
  }
}
