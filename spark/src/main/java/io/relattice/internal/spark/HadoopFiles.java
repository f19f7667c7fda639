package io.relattice.internal.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.relattice.error.RelatticeException;
import io.relattice.internal.archive.LatticeDirectory;
import io.relattice.internal.archive.Specifier;
import io.relattice.internal.files.OutputFile;
import io.relattice.internal.format.Purpose;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.log.Failures;
import io.relattice.internal.log.Log;
import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.util.SerializableConfiguration;

/** Files behind Hadoop's file system API. A name without a scheme is a local one. */
final class HadoopFiles implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final Pattern URI = Pattern.compile("file:/.*|[A-Za-z][-+.A-Za-z0-9]+://.*");

  private final SerializableConfiguration configuration;

  HadoopFiles(Configuration configuration) {
    this.configuration = new SerializableConfiguration(configuration);
  }

  static boolean isUri(String name) {
    return URI.matcher(name).matches();
  }

  /** The lattice files that IN arguments stand for. */
  List<Shard> latticeFiles(List<String> arguments, Log log) {
    List<Shard> files = new ArrayList<>();
    for (String argument : arguments) {
      Specifier specifier = Specifier.parse(argument);
      if (specifier.isStandardStream()
          || specifier.isInputPipe()
          || specifier.flags().contains("scp")
          || specifier.hasExtension(".scp")) {
        throw new RelatticeException(
            Failures.quote(argument)
                + ": on Spark, lattices must be files, directories or patterns; copy them to files"
                + " with relattice filter");
      }
      try {
        for (FileStatus match : matches(specifier.location())) {
          files.addAll(
              match.isDirectory() ? latticeFilesIn(match.getPath(), log) : List.of(shardOf(match)));
        }
      } catch (IOException e) {
        throw Failures.reading(argument, e);
      }
    }
    return files;
  }

  ByteInput open(String name, Charset encoding) {
    Path file = pathOf(name);
    try {
      return ByteInput.of(name, systemOf(file).open(file), encoding);
    } catch (IOException e) {
      throw Failures.reading(name, e);
    }
  }

  /** Starts a file beside its target, to be renamed when it is whole. */
  OutputFile create(String name, int threads) {
    Path target = pathOf(name);
    try {
      FileSystem system = systemOf(target);
      if (system.exists(target) && system.getFileStatus(target).isDirectory()) {
        throw new IOException("it is a directory");
      }
      Path temporary = target.suffix("." + UUID.randomUUID() + ".tmp");
      return OutputFile.of(
          name, system.create(temporary, false), threads, new Draft(system, temporary, target));
    } catch (IOException e) {
      throw Failures.writing(name, e);
    }
  }

  private record Draft(FileSystem system, Path temporary, Path target) implements OutputFile.Draft {
    @Override
    public void publish() throws IOException {
      // Only some file systems rename over a file.
      if (!system.rename(temporary, target)
          && !(system.delete(target, false) && system.rename(temporary, target))) {
        throw new IOException("it could not be renamed from " + temporary);
      }
    }

    @Override
    public void discard() {
      IOUtils.closeQuietly(() -> system.delete(temporary, false));
    }
  }

  /** A name is a pattern only if no file has it. */
  private FileStatus[] matches(String name) throws IOException {
    Path path = pathOf(name);
    FileSystem system = systemOf(path);
    FileStatus[] found =
        system.exists(path)
            ? new FileStatus[] {system.getFileStatus(path)}
            : system.globStatus(path);
    if (found == null || found.length == 0) {
      throw new RelatticeException(name + ": no such file or directory");
    }
    return found;
  }

  private List<Shard> latticeFilesIn(Path directory, Log log) throws IOException {
    Map<String, FileStatus> files = new TreeMap<>();
    for (FileStatus file : systemOf(directory).listStatus(directory)) {
      files.put(file.getPath().getName(), file);
    }
    Function<String, FileStatus> named = name -> requireNonNull(files.get(name));
    return LatticeDirectory.choose(
            directory.toString(),
            List.copyOf(files.keySet()),
            name -> named.apply(name).isFile(),
            name -> open(named.apply(name).getPath().toString(), UTF_8),
            Purpose.DECODING,
            log)
        .stream()
        .map(named)
        .map(HadoopFiles::shardOf)
        .toList();
  }

  private static Shard shardOf(FileStatus file) {
    ByteInput.checkSize(file.getPath().toString(), file.getLen());
    return new Shard(file.getPath().toString(), file.getLen());
  }

  private static Path pathOf(String name) {
    return isUri(name) ? new Path(name) : new Path(new File(name).toURI());
  }

  /** The local one comes without its checksum files, which other tools leave stale. */
  private FileSystem systemOf(Path path) throws IOException {
    try {
      FileSystem system = path.getFileSystem(configuration.value());
      return system instanceof LocalFileSystem local ? local.getRaw() : system;
    } catch (RuntimeException e) { // Such as a connector whose jar is missing.
      throw new IOException(e.getMessage(), e);
    }
  }
}
