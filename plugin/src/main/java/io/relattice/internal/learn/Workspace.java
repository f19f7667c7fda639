package io.relattice.internal.learn;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.error.RelatticeException;
import io.relattice.error.UsageException;
import io.relattice.internal.description.SystemFile;
import io.relattice.internal.description.SystemFiles;
import io.relattice.internal.files.Directories;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.log.Failures;
import io.relattice.internal.log.Log;
import io.relattice.lattice.Lattice;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * The hidden directory beside the output in which a system is made. It outlives a run that was
 * killed, so that the next one finds its models. The output appears when the system is whole.
 */
public final class Workspace implements AutoCloseable {
  private static final String CHECKSUM = ".checksum";

  private static final String CONTENTS = ".contents";
  private static final String MODELS_PREFIX = "models-";

  private final Path target;
  private final Path root;
  private final FileChannel lock;
  private Path models;

  /** Fails if the output is something that {@code learn} did not write. */
  public Workspace(Path output) {
    try {
      target = Files.exists(output) ? output.toRealPath() : output.toAbsolutePath().normalize();
      requireReplaceable(output);
      root =
          Files.createDirectories(target.resolveSibling("." + target.getFileName() + ".learning"));
      models = root.resolve(MODELS_PREFIX);
      lock =
          FileChannel.open(
              root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (!tryLock()) {
        lock.close();
        throw new RelatticeException("cannot write " + output + ": another run is learning it");
      }
    } catch (IOException e) {
      throw Failures.writing(output, e);
    }
  }

  /** Keeps the models of an earlier run only if it had this fingerprint, and counts them. */
  long resume(long fingerprint) {
    models = root.resolve(MODELS_PREFIX + Long.toHexString(fingerprint));
    Directories.names(root).stream()
        .filter(name -> name.startsWith(MODELS_PREFIX))
        .map(root::resolve)
        .filter(other -> !other.equals(models))
        .forEach(Workspace::delete);
    return modelCount(create(models));
  }

  Path model(String name) {
    return models.resolve(name);
  }

  /** Whether the file is one of its own. */
  boolean holds(@Nullable Path file) {
    return file != null && file.startsWith(root);
  }

  Path scratch(String name) {
    return root.resolve(name);
  }

  /** An empty directory to put the system together in. */
  Path startSystem() {
    delete(scratch("system"));
    return create(scratch("system").resolve(SystemFiles.MODELS)).resolveSibling("");
  }

  /** Gives the system the output's name. Files that the user kept in an earlier one move over. */
  void publish(Path system, Log log) {
    try {
      requireReplaceable(target);
      Files.writeString(system.resolve(CHECKSUM), checksum(system));
      listContents(system);
      Path earlier = scratch("earlier");
      if (Files.exists(target)) {
        Set<Path> own = new HashSet<>(ownFiles());
        for (Path edited : editedFiles()) {
          own.remove(edited);
          log.warn(
              edited
                  + " was changed since it was learned, and the new system does not have those"
                  + " changes; they are kept in "
                  + freeName(system.resolve(target.relativize(edited)), edited).getFileName());
        }
        try (Stream<Path> files = Files.walk(target)) {
          for (Path file : files.filter(each -> !own.contains(each)).toList()) {
            carryOver(file, system.resolve(target.relativize(file)));
          }
        }
        delete(earlier);
        Files.move(target, earlier, StandardCopyOption.ATOMIC_MOVE);
      }
      Files.move(system, target, StandardCopyOption.ATOMIC_MOVE);
      delete(models);
    } catch (IOException e) {
      throw Failures.writing(target, e);
    }
  }

  /** Leaves nothing behind, unless there are models that another run can use. */
  @Override
  public void close() {
    IOUtils.closeQuietly(lock);
    List<Path> inside = Directories.names(root).stream().map(root::resolve).toList();
    List<Path> kept =
        inside.stream()
            .filter(
                path ->
                    String.valueOf(path.getFileName()).startsWith(MODELS_PREFIX)
                        && modelCount(path) > 0)
            .toList();
    (kept.isEmpty() ? List.of(root) : inside.stream().filter(path -> !kept.contains(path)).toList())
        .forEach(Workspace::delete);
  }

  /** Fails if an input is one of the earlier system's files, which go when the new one is whole. */
  public void protect(Path input) {
    try {
      if (Files.exists(input) && ownFiles().contains(input.toRealPath())) {
        throw new UsageException(
            input + " would go with the system that -o replaces; copy it elsewhere first");
      }
    } catch (IOException e) {
      throw Failures.reading(input, e);
    }
  }

  /** What the earlier run wrote. */
  private Set<Path> ownFiles() throws IOException {
    Path list = target.resolve(CONTENTS);
    return Files.exists(list)
        ? Files.readAllLines(list).stream().map(target::resolve).collect(Collectors.toSet())
        : Set.of();
  }

  /**
   * The texts of the earlier system that the user has changed. One without a checksum tells by
   * their times.
   */
  private List<Path> editedFiles() throws IOException {
    Path list = target.resolve(CONTENTS);
    Path stored = target.resolve(CHECKSUM);
    List<Path> edited = new ArrayList<>();
    for (Path file : editable(target)) {
      if (Files.exists(stored)
          ? !Files.readAllLines(stored).contains(checksumLine(file))
          : Files.exists(list)
              && Files.getLastModifiedTime(file).compareTo(Files.getLastModifiedTime(list)) > 0) {
        edited.add(file);
      }
    }
    return edited;
  }

  private static List<Path> editable(Path system) {
    return Stream.concat(
            Stream.of(SystemFiles.WEIGHTS),
            Stream.of(SystemFile.values()).map(SystemFile::fileName))
        .map(system::resolve)
        .filter(Files::isRegularFile)
        .toList();
  }

  private static String checksum(Path system) throws IOException {
    StringBuilder lines = new StringBuilder();
    for (Path file : editable(system)) {
      lines.append(checksumLine(file)).append('\n');
    }
    return lines.toString();
  }

  private static String checksumLine(Path file) throws IOException {
    return Long.toHexString(FileUtils.checksumCRC32(file.toFile())) + " " + file.getFileName();
  }

  /** Changes with any word or cost. */
  static long fingerprint(Lattice lattice) {
    long hash = 0;
    for (int arc = 0; arc < lattice.arcCount(); arc++) {
      hash =
          31 * (31 * hash + lattice.vocabulary().word(lattice.wordId(arc)).hashCode())
              + Float.hashCode(lattice.graphCost(arc) + lattice.acousticCost(arc));
    }
    for (int state = 0; state < lattice.stateCount(); state++) {
      hash =
          31 * hash
              + Float.hashCode(lattice.finalGraphCost(state) + lattice.finalAcousticCost(state));
    }
    return hash;
  }

  private static void listContents(Path system) throws IOException {
    Path list = Files.createFile(system.resolve(CONTENTS));
    try (Stream<Path> files = Files.walk(system)) {
      Files.write(list, files.map(file -> system.relativize(file).toString()).sorted().toList());
    }
  }

  /**
   * The place in the new system for a file of the earlier one. It takes no name that another has
   * there.
   */
  private static Path freeName(Path copy, Path file) {
    Path free = copy;
    for (int number = 1;
        Files.exists(free) || (number > 1 && Files.exists(file.resolveSibling(free.getFileName())));
        number++) {
      free =
          copy.resolveSibling(copy.getFileName() + ".earlier" + (number == 1 ? "" : "-" + number));
    }
    return free;
  }

  private static void carryOver(Path file, Path copy) throws IOException {
    if (Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS)) {
      Files.createDirectories(copy);
      return;
    }
    Files.copy(
        file, freeName(copy, file), LinkOption.NOFOLLOW_LINKS, StandardCopyOption.COPY_ATTRIBUTES);
  }

  private void requireReplaceable(Path output) {
    if (!Files.exists(target)
        || (Files.isDirectory(target)
            && (Directories.names(target).isEmpty() || isLearned(target)))) {
      return;
    }
    throw new UsageException(
        output + " exists, and is no directory that learn wrote; give -o a new name");
  }

  private static boolean isLearned(Path directory) {
    Path weights = directory.resolve(SystemFiles.WEIGHTS);
    if (!Files.isRegularFile(weights)) {
      return false;
    }
    try (ByteInput input = ByteInput.open(weights)) {
      return new String(input.head(SystemFiles.MARK.length()), UTF_8).equals(SystemFiles.MARK);
    }
  }

  private boolean tryLock() throws IOException {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException inThisProcess) {
      return false;
    }
  }

  private static long modelCount(Path directory) {
    return Directories.names(directory).stream()
        .filter(name -> name.endsWith(".rlm") && !name.startsWith("."))
        .count();
  }

  private static Path create(Path directory) {
    try {
      return Files.createDirectories(directory);
    } catch (IOException e) {
      throw Failures.writing(directory, e);
    }
  }

  private static void delete(Path path) {
    FileUtils.deleteQuietly(path.toFile());
  }
}
