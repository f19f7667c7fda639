package io.relattice.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.error.RelatticeException;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/** The {@code relattice} command: parses, runs, and turns failures into messages and exit codes. */
public final class Main {
  private static final int BAD_INPUT = 1;
  private static final int BAD_USAGE = 2;

  private Main() {}

  public static void main(String[] arguments) {
    // Spares picocli the look-up of classes that no option uses.
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
    System.setProperty("picocli.disable.closures", "true");
    System.exit(
        run(
            arguments,
            new FileInputStream(FileDescriptor.in),
            new StandardOutput(),
            new FileOutputStream(FileDescriptor.err)));
  }

  /** Runs one command line, and returns its exit status. */
  public static int run(String[] arguments, InputStream in, OutputStream out, OutputStream err) {
    return run(arguments, Platform.LOCAL, in, out, err);
  }

  /** The same on another platform. */
  public static int run(
      String[] arguments, Platform platform, InputStream in, OutputStream out, OutputStream err) {
    Console console = new Console(platform, in, out, err);
    try {
      return parseAndRun(withHelpAsOption(arguments), console);
    } catch (StandardOutput.ClosedException e) {
      return 0;
    } catch (RuntimeException | OutOfMemoryError | InternalError e) {
      console.error(explain(e, platform));
      if (Arrays.asList(arguments).contains("--debug")) {
        e.printStackTrace(console.err());
      }
      return BAD_INPUT;
    }
  }

  /** Reads {@code help train crf} as {@code train crf --help}. */
  private static String[] withHelpAsOption(String[] arguments) {
    return arguments.length > 0 && arguments[0].equals("help")
        ? Stream.concat(Arrays.stream(arguments).skip(1), Stream.of("--help"))
            .toArray(String[]::new)
        : arguments;
  }

  private static int parseAndRun(String[] arguments, Console console) {
    CommandLine command = Commands.parser(List.of(arguments));
    console.platform().addOptions(command);
    try {
      List<CommandLine> chain = command.parseArgs(arguments).asCommandLineList();
      command = chain.get(chain.size() - 1);
      PrintWriter out = new PrintWriter(console.out(), false, UTF_8);
      if (command.isUsageHelpRequested() || chain.get(0).isUsageHelpRequested()) {
        command.usage(out, CommandLine.Help.Ansi.OFF);
      } else if (command.isVersionHelpRequested()) {
        command.printVersionHelp(out);
      } else if (command.getCommand() instanceof BaseCommand runnable) {
        runnable.execute(console);
      } else {
        command.usage(console.err(), CommandLine.Help.Ansi.OFF);
        return BAD_USAGE;
      }
      out.flush();
      return 0;
    } catch (ParameterException e) {
      return badUsage(console, e.getCommandLine(), e.getMessage() + suggestion(e));
    } catch (UsageException e) {
      return badUsage(console, command, String.valueOf(e.getMessage()));
    }
  }

  private static String suggestion(ParameterException failure) {
    List<String> similar =
        failure instanceof CommandLine.UnmatchedArgumentException unmatched
            ? unmatched.getSuggestions()
            : List.of();
    return similar.isEmpty()
        ? ""
        : ". Did you mean "
            + String.join(" or ", similar.subList(0, Math.min(3, similar.size())))
            + "?";
  }

  private static int badUsage(Console console, CommandLine command, String message) {
    console.error(message + "\nSee '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return BAD_USAGE;
  }

  private static String explain(Throwable failure, Platform platform) {
    if (failure instanceof RelatticeException) {
      return String.valueOf(failure.getMessage());
    } else if (failure instanceof OutOfMemoryError) {
      long megabytes = Runtime.getRuntime().maxMemory() >> 20;
      return "out of memory in a heap of "
          + megabytes
          + " MB; give it more, as in "
          + platform.heapOption(megabytes / 512 + 1);
    }
    return "unexpected failure: " + failure + ". Run again with --debug for a stack trace";
  }
}
