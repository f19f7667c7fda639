package io.relattice.internal.archive;

import io.relattice.error.RelatticeException;
import io.relattice.internal.files.OutputFile;
import io.relattice.internal.files.Shell;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.FileNames;
import io.relattice.internal.log.Failures;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/**
 * An IN or OUT argument: a path, {@code -}, or a Kaldi specifier such as {@code ark,t:|gzip -c>x}.
 *
 * @param flags what stands before the colon, such as {@code ark} and {@code t}; empty for a path
 * @param location the rest
 */
public record Specifier(List<String> flags, String location) {

  private static final Set<String> KALDI_FLAGS =
      Set.of("ark", "scp", "t", "b", "f", "nf", "p", "np", "o", "no", "s", "ns", "cs", "ncs", "bg");

  public static Specifier parse(String argument) {
    int colon = argument.indexOf(':');
    if (colon > 0) {
      List<String> flags = List.of(argument.substring(0, colon).split(",", -1));
      if (KALDI_FLAGS.containsAll(flags) && (flags.contains("ark") || flags.contains("scp"))) {
        return new Specifier(flags, argument.substring(colon + 1).strip());
      }
    }
    return new Specifier(List.of(), argument);
  }

  public boolean isKaldi() {
    return !flags.isEmpty();
  }

  public boolean isStandardStream() {
    return location.equals("-") || (isKaldi() && location.isEmpty());
  }

  /** Whether it is a command to read from. Only an explicit specifier is: a path never runs. */
  public boolean isInputPipe() {
    return isKaldi() && location.endsWith("|");
  }

  /** Whether it is a command to write to. */
  public boolean isOutputPipe() {
    return isKaldi() && location.startsWith("|");
  }

  /** Whether the name ends in one of these, in any case, and perhaps in {@code .gz} after it. */
  public boolean hasExtension(String... extensions) {
    return FileNames.hasExtension(location, extensions);
  }

  public Path path() {
    return toPath(location);
  }

  /** Opens the file, pipe or standard input. */
  public ByteInput open(InputStream standardInput, Charset encoding) {
    if (isStandardStream()) {
      return ByteInput.of(ByteInput.STANDARD_INPUT, standardInput, encoding);
    } else if (isInputPipe()) {
      return ByteInput.of(
          location, Shell.readFrom(location.substring(0, location.length() - 1)), encoding);
    }
    return ByteInput.open(path(), encoding);
  }

  /** Starts the file, pipe or standard output. */
  public OutputFile create(OutputStream standardOutput, int threads) {
    if (isStandardStream()) {
      return OutputFile.of(
          "standard output",
          org.apache.commons.io.output.CloseShieldOutputStream.wrap(standardOutput));
    } else if (isOutputPipe()) {
      return OutputFile.of(location, Shell.writeTo(location.substring(1)));
    }
    return OutputFile.create(path(), threads);
  }

  static Path toPath(String name) {
    try {
      return Path.of(name);
    } catch (InvalidPathException e) {
      throw new RelatticeException(
          Failures.quote(name) + " cannot be a file name here: " + e.getReason(), e);
    }
  }
}
