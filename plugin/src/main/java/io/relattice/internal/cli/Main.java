package io.relattice.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.relattice.error.RelatticeException;
import io.relattice.error.UsageException;
import io.relattice.internal.json.Json;
import io.relattice.internal.log.Failures;
import io.relattice.internal.log.OutOfMemoryAt;
import io.relattice.internal.options.Platform;
import io.relattice.io.Summary;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.stream.Stream;

/**
 * The {@code relattice} command: parses, calls the library once, and prints. Failures become
 * messages and exit codes.
 */
public final class Main {
  private static final int BAD_INPUT = 1;
  private static final int BAD_USAGE = 2;

  private final Platform platform;
  private final Console console;
  private String commandName = "";

  private Main(Platform platform, Console console) {
    this.platform = platform;
    this.console = console;
  }

  public static void main(String[] arguments) {
    // Spares picocli the look-up of classes that no option uses.
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
    System.setProperty("picocli.disable.closures", "true");
    System.exit(runAsProcess(arguments, Platform.LOCAL, new StandardOutput()));
  }

  /** Runs the command line of this process, with progress on its standard error. */
  public static int runAsProcess(String[] arguments, Platform platform, OutputStream out) {
    Console console =
        new Console(
            new FileInputStream(FileDescriptor.in),
            out,
            new FileOutputStream(FileDescriptor.err),
            ProgressLine.Screen.ofProcess());
    return new Main(platform, console).exitStatus(List.of(arguments));
  }

  /** Runs one command line, and returns its exit status. */
  public static int run(String[] arguments, InputStream in, OutputStream out, OutputStream err) {
    return run(arguments, Platform.LOCAL, in, out, err);
  }

  /** The same on another platform. */
  public static int run(
      String[] arguments, Platform platform, InputStream in, OutputStream out, OutputStream err) {
    return new Main(platform, new Console(in, out, err, ProgressLine.Screen.NONE))
        .exitStatus(List.of(arguments));
  }

  private int exitStatus(List<String> arguments) {
    try {
      return dispatch(withHelpAsOption(arguments));
    } catch (StandardOutput.ClosedException e) {
      return 0;
    } catch (UsageException e) {
      console.error(
          e.getMessage() + "\nSee '" + ("relattice " + commandName).strip() + " --help'.");
      return BAD_USAGE;
    } catch (RuntimeException | OutOfMemoryError | InternalError e) {
      console.error(explain(e));
      if (arguments.contains(Command.DEBUG.flag())) {
        e.printStackTrace(console.err());
      }
      return BAD_INPUT;
    } finally {
      console.stop();
    }
  }

  /** Reads {@code help train crf} as {@code train crf --help}. */
  private static List<String> withHelpAsOption(List<String> arguments) {
    return arguments.indexOf("help") == 0
        ? Stream.concat(arguments.stream().skip(1), Stream.of("--help")).toList()
        : arguments;
  }

  private int dispatch(List<String> arguments) {
    boolean training = arguments.indexOf(Commands.TRAIN) == 0;
    String group = training ? Commands.TRAIN : "";
    List<String> rest = arguments.subList(training ? 1 : 0, arguments.size());
    commandName = group;
    if (rest.isEmpty()) {
      console.err().print(Help.ofGroup(group));
      return BAD_USAGE;
    }
    String word = rest.get(0);
    String name = training ? group + " " + word : word;
    if (Commands.NAMES.contains(name)) {
      commandName = name;
      execute(Commands.named(name), rest.subList(1, rest.size()));
    } else if (List.of("-h", "--help", "--help-all").contains(word)) {
      print(Help.ofGroup(group));
    } else if (List.of("-V", "--version").contains(word)) {
      print(
          "relattice "
              + requireNonNullElse(
                  Main.class.getPackage().getImplementationVersion(), "(not packaged)")
              + "\n");
    } else {
      throw Parser.unknownCommand(group, word);
    }
    return 0;
  }

  private void execute(Command command, List<String> arguments) {
    Invocation call = new Invocation(console, platform);
    Parser.parse(command, platform, arguments, call::add);
    if (call.has(Command.HELP) || call.has(Command.HELP_ALL)) {
      print(Help.of(command, command.table(platform), call.has(Command.HELP_ALL)));
      return;
    }
    console.start(call.has(Command.QUIET), call.has(Command.VERBOSE));
    Summary summary = command.call().apply(call);
    console.stop();
    print(
        call.has(Command.JSON) && !summary.facts().isEmpty()
            ? Json.of(summary.facts()) + "\n"
            : summary.text());
    if (!summary.line().isEmpty()) {
      console.note(summary.line());
    }
  }

  private void print(String text) {
    try {
      if (!text.isEmpty()) {
        console.out().write(text.getBytes(UTF_8));
        console.out().flush();
      }
    } catch (IOException e) {
      throw Failures.writing("standard output", e);
    }
  }

  private String explain(Throwable failure) {
    if (failure instanceof RelatticeException) {
      return String.valueOf(failure.getMessage());
    } else if (failure instanceof OutOfMemoryError) {
      long megabytes = Runtime.getRuntime().maxMemory() >> 20;
      return (failure instanceof OutOfMemoryAt ? failure.getMessage() + ": " : "")
          + "out of memory in a heap of "
          + megabytes
          + " MB; give it more, as in "
          + platform.heapOption(megabytes / 512 + 1);
    }
    return "unexpected failure: " + failure + ". Run again with --debug for a stack trace";
  }
}
