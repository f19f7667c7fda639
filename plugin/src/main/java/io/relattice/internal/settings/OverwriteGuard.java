package io.relattice.internal.settings;

import io.relattice.error.UsageException;
import io.relattice.internal.archive.Specifier;
import io.relattice.internal.description.ModelArgument;
import io.relattice.internal.files.Directories;
import io.relattice.internal.files.OutputFile;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.LineReader;
import io.relattice.io.Input;
import io.relattice.io.Output;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;

/**
 * Refuses an output that would replace an input or another output, through any link or spelling of
 * the path. A file may be replaced by one that {@linkplain Setting#holding holds the same}.
 */
public final class OverwriteGuard {
  private static final Pattern SHELL_WORD =
      Pattern.compile("'([^']*)'|\"([^\"]*)\"|([^\\s|<>;&()'\"]+)");
  private static final Pattern OFFSET = Pattern.compile(":\\d+$");

  private record Target(Path file, String flag, String content) {}

  private final List<Target> outputs = new ArrayList<>();

  void check(List<Run.Given<?>> given) {
    for (Run.Given<?> each : given) {
      if (each.value() instanceof Output output) {
        for (Path file : filesOf(Storage.specifier(output))) {
          addOutput(new Target(file, each.setting().flag(), each.setting().content()));
        }
      }
    }
    for (Run.Given<?> each : given) {
      String flag = each.setting().flag();
      String content = each.setting().content();
      if (each.value() instanceof Input input) {
        protect(Storage.specifier(input), flag, content);
      } else if (each.value() instanceof Path file) {
        protect(file, flag, content);
      } else if (each.value() instanceof ModelArgument model && model.instance() == null) {
        protect(model.file(), flag, content);
      }
    }
  }

  /** Whether an output is a file that exists already. If none is, no input needs a check. */
  public boolean replacesAFile() {
    for (Target output : outputs) {
      if (Files.isRegularFile(output.file)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Fails if an output would replace this input.
   *
   * @param content what it holds; empty if nothing may replace it
   */
  public void protect(Path file, String flag, String content) {
    for (Target output : outputs) {
      if (Files.isRegularFile(file)
          && Directories.isSameFile(file, output.file)
          && (content.isEmpty() || !content.equals(output.content))) {
        throw new UsageException(
            output.flag
                + " "
                + output.file
                + " would replace "
                + file
                + ", which is read as "
                + flag
                + "; write to another file");
      }
    }
  }

  /** The same for whatever files a specifier names: itself, in a command, or as an scp file. */
  public void protect(Specifier input, String flag, String content) {
    if (!replacesAFile() || input.isStandardStream()) {
      return;
    } else if (input.isInputPipe()) {
      protectNamed(input.location(), Path.of(""), flag, content);
      return;
    }
    Path file = input.path();
    boolean script = input.flags().contains("scp") || input.hasExtension(".scp");
    protect(file, flag, script ? "" : content);
    protect(Path.of(OFFSET.matcher(input.location()).replaceFirst("")), flag, content);
    if (script && Files.isRegularFile(file)) {
      try (ByteInput bytes = ByteInput.open(file)) {
        Set<String> locations = new HashSet<>();
        for (LineReader line = new LineReader(bytes); line.nextNonBlank(); ) {
          locations.add(OFFSET.matcher(String.join(" ", line.fields(1))).replaceFirst(""));
        }
        // The index would point into a file that is no longer the same.
        locations.forEach(location -> protectNamed(location, file.resolveSibling(""), flag, ""));
      }
    }
  }

  private void protectNamed(String command, Path directory, String flag, String content) {
    for (String word : shellWords(command)) {
      for (Path file : List.of(Path.of(word), directory.resolve(word))) {
        protect(file, flag, content);
        protectMatches(file, flag, content);
      }
    }
  }

  /** For a pattern in a file's name, as in {@code lat.*.gz}. */
  private void protectMatches(Path pattern, String flag, String content) {
    String name = String.valueOf(pattern.getFileName());
    Path directory = pattern.resolveSibling("");
    if ((name.contains("*") || name.contains("?")) && Files.isDirectory(directory)) {
      Directories.names(directory).stream()
          .filter(other -> FilenameUtils.wildcardMatch(other, name))
          .forEach(other -> protect(directory.resolve(other), flag, content));
    }
  }

  private void addOutput(Target target) {
    if (OutputFile.isWrittenDirectly(target.file)) {
      return;
    }
    for (Target other : outputs) {
      if (!other.flag.equals(target.flag) && Directories.isSameFile(other.file, target.file)) {
        throw new UsageException(
            other.flag
                + " and "
                + target.flag
                + " both name "
                + target.file
                + "; give each its own file");
      }
    }
    outputs.add(target);
  }

  private static List<Path> filesOf(Specifier output) {
    if (output.isStandardStream()) {
      return List.of();
    } else if (output.isOutputPipe()) {
      int redirection = output.location().lastIndexOf('>');
      return redirection < 0
          ? List.of()
          : shellWords(output.location().substring(redirection)).stream()
              .limit(1)
              .map(Path::of)
              .toList();
    }
    return output.flags().contains("scp")
        ? Stream.of(output.location().split(",", 2)).map(Path::of).toList()
        : List.of(output.path());
  }

  private static List<String> shellWords(String command) {
    return SHELL_WORD
        .matcher(command.replace('\0', ' '))
        .results()
        .map(word -> word.group(word.group(1) != null ? 1 : word.group(2) != null ? 2 : 3))
        .toList();
  }
}
